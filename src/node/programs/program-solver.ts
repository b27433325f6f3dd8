// A program in any language as a solver: one JSON object goes in, and one JSON line comes out for each answer.
import { z } from 'zod';
import { counted, grouped, quoted } from '../../core/wording.js';
import { answerLength, declinesQubo, qubitCount, type Problem } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { inexpressible } from '../../qubo/holding-bits.js';
import { couplingCount, energy, quboRows, type Qubo } from '../../qubo/qubo.js';
import { encoderInTime, NO_QUBO_YET } from '../../solver/encode-in-time.js';
import { Samples } from '../../solver/samples.js';
import type { Solver } from '../../solver/solver.js';
import { runProgram } from './run-program.js';

/** Seconds after which a program without a time limit is ended, since it may never end by itself. */
const CUTOFF = 60;

/** More answers than this are taken for a program that is stuck in a loop. */
const MOST_ANSWERS = 200_000;

/** A QUBO with more couplings would be over 100 MB of JSON. */
const MOST_COUPLINGS = 4_000_000;

/** The characters that a line may take: for each of an answer's numbers, and for any other keys. */
const [CHARACTERS_A_NUMBER, OTHER_CHARACTERS] = [32, 2 ** 20];

/** A QUBO as JSON, in the form that `fromQubo` takes. */
function quboText(qubo: Qubo): string {
  const [linear, rows]: [number[], string[]] = [[], []];
  for (const { bit, linear: own, couplings } of quboRows(qubo)) {
    linear.push(own);
    if (couplings.length > 0) rows.push(couplings.map(([other, value]) => `[${bit},${other},${value}]`).join());
  }
  return `{"linear":${JSON.stringify(linear)},"quadratic":[${rows.join()}],"offset":${qubo.offset}}`;
}

const isList = (value: unknown, length: number, isEntry: (entry: never) => boolean): value is number[] =>
  Array.isArray(value) && value.length === length && (value as never[]).every(isEntry);

const isBit = (value: unknown): boolean => value === 0 || value === 1;
const isUnits = (value: number): boolean => value === (value | 0);

/** The answer in one line of a program's output, with its bits if it came as bits. It throws if there is none. */
function answerIn(
  line: string,
  problem: Problem,
  encoding: Encoding | undefined,
): { answer: ArrayLike<number>; bits?: number[] } {
  const refusal = (wanted: string): Error => new Error(`it printed ${quoted(line.trim())}, but ${wanted}`);
  let parsed: { bits?: unknown; holdings?: unknown };
  try {
    parsed = Object(JSON.parse(line));
  } catch {
    throw refusal('each line must be JSON; print anything else to standard error');
  }
  const { bits, holdings } = parsed;
  if (holdings !== undefined && problem.kind === 'trajectory') {
    const [periods, assets] = [problem.periods.length, problem.assets.length];
    if (isList(holdings, periods, (row) => isList(row, assets, isUnits))) return { answer: holdings.flat() };
    throw refusal(`"holdings" must be ${counted(periods, 'list')} of ${counted(assets, 'whole number')}`);
  }
  if (bits === undefined || !encoding)
    throw refusal(
      `a line needs ${[encoding && '"bits"', problem.kind !== 'qubo' && '"holdings"'].filter(Boolean).join(' or ')}`,
    );
  if (isList(bits, encoding.qubo.size, isBit)) return { answer: encoding.decode(bits), bits };
  throw refusal(`"bits" must be a list of ${grouped(encoding.qubo.size)} zeros and ones`);
}

export function programSolver(name: string, command: string[]): Solver<Record<string, unknown>> {
  return {
    name,
    summary: 'A program of your own',
    options: z.record(z.string(), z.unknown()),
    traits: { cutoff: CUTOFF, usesQubo: () => true },
    declines: (problem) =>
      problem.kind === 'qubo' && couplingCount(problem.qubo) > MOST_COUPLINGS
        ? `its QUBO has over ${grouped(MOST_COUPLINGS)} couplings, too many to send as JSON`
        : problem.kind === 'trajectory'
          ? inexpressible(problem)
          : undefined,
    async solve(problem, run, options) {
      let unsent = declinesQubo(problem);
      let encoding = unsent ? undefined : await encoderInTime(problem, run)();
      if (!unsent && !encoding) return { notes: [NO_QUBO_YET] };
      if (encoding && couplingCount(encoding.qubo) > MOST_COUPLINGS)
        [encoding, unsent] = [undefined, `it has over ${grouped(MOST_COUPLINGS)} couplings`];
      const { seed, timeLimit = null } = run;
      const rest = JSON.stringify({
        ...(problem.kind !== 'qubo' && { problem: problem.spec }),
        seed,
        timeLimit,
        options,
      });
      const input = `{"qubo":${encoding ? quboText(encoding.qubo) : null},${rest.slice(1)}\n`;

      let answers = 0;
      const samples = new Samples();
      const onLine = (line: string): void => {
        if (++answers > MOST_ANSWERS) throw new Error(`it printed over ${grouped(MOST_ANSWERS)} answers`);
        const { answer, bits } = answerIn(line, problem, encoding);
        const verdict = run.offer(answer);
        if (bits) samples.add(Uint8Array.from(bits), verdict, (own) => energy(encoding!.qubo, own));
      };
      const numbers = answerLength(problem) + (encoding ? qubitCount(problem) : 0);
      const longestLine = CHARACTERS_A_NUMBER * numbers + OTHER_CHARACTERS;
      const failure = await runProgram({ command, input, longestLine, onLine }, run);
      const silence = run.stopped === 'done' ? 'it printed no answer' : 'it had printed no answer when its time was up';
      const withoutQubo = unsent ? [`It was sent no QUBO, as ${unsent}.`] : [];
      if (failure ?? (answers === 0 && run.stopped !== 'aborted'))
        throw new Error([`${name}: ${(failure ?? silence).replace(/\.$/, '')}.`, ...withoutQubo].join(' '));
      return {
        details: { answers, ...samples.details },
        notes: ["A program's time includes its start-up.", ...withoutQubo],
      };
    },
  };
}
