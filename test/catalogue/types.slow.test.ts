import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { listSolvers } from '../../src/index.js';
import { scratchFolder } from '../support/scratch.js';

const START = `
  import { solve, type Problem, type Result, type SolveOptions, type Solver } from 'tensorfolio';
  import type { SolverDetails, SolverName, SolverOptions } from 'tensorfolio';
  declare const problem: Problem;
`;

/** The compiler's complaints about a user's program, under strict settings and against the built declarations. */
function complaints(program) {
  const folder = scratchFolder({ 'use.mts': START + program });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/tensorfolio'));
  const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 };
  return ts
    .getPreEmitDiagnostics(ts.createProgram([join(folder, 'use.mts')], options))
    .map(({ file, start, messageText }) => {
      const line = file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
      return `${line.trim()}: ${ts.flattenDiagnosticMessageText(messageText, ' ').slice(0, 300)}`;
    });
}

test('every built-in solver has checked options and typed details', () => {
  const each = listSolvers().map(({ name, options }) => {
    const keys = options.map((option) => `'${option.name}'`);
    return `{
      const keys: (keyof SolverOptions<'${name}'>)[] = [${keys}];
      const { details } = await solve(problem, { solver: '${name}', options: {} });
      const typed: SolverDetails<'${name}'> = details;
      // @ts-expect-error
      await solve(problem, { solver: '${name}', options: { nonsense: 1 } });
      ${name === 'auto' ? 'details.chosen.toUpperCase();' : '// @ts-expect-error\ndetails.nonsense;'}
    }`;
  });
  expect(complaints(each.join('\n'))).toEqual([]);
});

test('values are checked, and details have their own types', () => {
  const program = `
    const mps = await solve(problem, { solver: 'mps', timeLimit: 1, options: { bondDimension: [4, 8], form: 'qubit' } });
    const bonds: number[] = mps.details.bondDimensions;
    const nodes: number = (await solve(problem, { solver: 'branch-and-bound' })).details.nodes;
    await solve(problem, { solver: 'vqe', options: { ansatz: (circuit, { qubits }) => void circuit.h(qubits - 1) } });
    // @ts-expect-error
    const text: string = mps.details.sites;
    // @ts-expect-error
    await solve(problem, { solver: 'mps', options: { bondDimension: 'eight' } });
    // @ts-expect-error
    await solve(problem, { solver: 'mps', options: { form: 'qubits' } });
    // @ts-expect-error
    await solve(problem, { solver: 'annealing', options: { sweeps: 10, bondDimension: 8 } });
    // @ts-expect-error
    await solve(problem, { solvr: 'mps' });
  `;
  expect(complaints(program)).toEqual([]);
});

test('programs written for the untyped solve still compile', () => {
  const program = `
    declare const name: string, known: SolverName, options: Record<string, unknown>, settings: SolveOptions, own: Solver;
    const widened = { form: 'qubit', sweeps: 3 };
    const results: Result[] = [
      await solve(problem),
      await solve(problem, { seed: 2 }),
      await solve(problem, settings),
      await solve(problem, { ...settings, solver: 'mps' }),
      await solve(problem, { solver: 'mps' }),
      await solve(problem, { solver: 'vqe' }),
      await solve(problem, { solver: known }),
      await solve(problem, { solver: name, options: { anything: 1 } }),
      await solve(problem, { solver: 'mps', options }),
      await solve(problem, { solver: 'mps', options: widened }),
      await solve(problem, { solver: own, options: { anything: 1 } }),
      await solve(problem, { solver: { name: 'a', summary: '', solve: async (_, run) => (run.offer([1]), { proven: true }) } }),
    ];
    for (const solver of ['mps', 'exact'] as const) results.push(await solve(problem, { solver }));
    const anything: unknown = results[0].details.anything;
  `;
  expect(complaints(program)).toEqual([]);
});
