import { expect, test } from 'vitest';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { prepare } from '../../src/problems/prepare.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { dynamicSpec } from '../support/problems.js';
import { scratchFile } from '../support/scratch.js';

const EXAMPLES = ['ring.mjs', 'swaps.ts', 'ladder.qasm'].map((name) => `experiments/ansatz/${name}`);

test('ansatze compares files and built-in circuits over depths', async () => {
  const { rows, reference } = await tensorfolioJson([
    'ansatze',
    scratchFile('xs.json', JSON.stringify(prepare(syntheticMarket(), { size: 'XS' }).spec)),
    '--ansatz',
    ['real-amplitudes', ...EXAMPLES].join(),
    '--depths',
    '1,2',
    '--seeds',
    '2',
  ]);
  expect(reference.proven).toBe(true);
  expect(rows.filter(({ depth }) => depth === 2).map(({ gap }) => gap)).toEqual([0, 0, 0, 0]);
  expect(rows[1]).toMatchObject({ ansatz: 'real-amplitudes', depth: 2, parameters: 18, twoQubitGates: 10 });
  expect(rows[1].optimumProbability).toBeGreaterThan(1 / 64);
});

test('the default problem of ansatze tells ansätze from each other and from their controls', async () => {
  const { rows } = await tensorfolioJson(['ansatze', '--depths', '1', '--seeds', '1']);
  const gaps = rows.map(({ gap }) => gap ?? Infinity);
  expect(new Set(gaps).size).toBeGreaterThan(2);
  for (const { uniformGap } of rows) expect(uniformGap ?? Infinity).toBeGreaterThan(Math.min(...gaps) + 0.1);
  expect(rows.some(({ gap, unentangledGap }) => gap < unentangledGap)).toBe(true);
});

test('--ansatz works in the worker threads of compare', async () => {
  const { cells, rows } = await tensorfolioJson([
    'compare',
    '--sizes',
    'XS',
    '--solvers',
    'vqe,vqe-constrained',
    '--ansatz',
    EXAMPLES[1],
  ]);
  expect(rows[1].label).toContain('swaps.ts');
  expect(cells.map(({ result }) => result.status)).toEqual(['feasible', 'feasible', 'feasible']);
});

test('a broken ansatz file is named with its line, by solve and by compare', async () => {
  const ansatz = scratchFile(
    'broken.mjs',
    'export default (circuit) => {\n  circuit.h(0);\n  circuit.cx(0, 99);\n};\n',
  );
  const problem = scratchFile('p.json', JSON.stringify(dynamicSpec()));
  expect(await tensorfolio(['solve', problem, '--ansatz', ansatz])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('broken.mjs:3: cx has 99'),
  });
  expect((await tensorfolio(['compare', '--sizes', 'XS', '--solvers', 'vqe', '--ansatz', ansatz])).stdout).toContain(
    'broken.mjs:3',
  );
});

test('an exported circuit runs again as an ansatz file', async () => {
  const file = scratchFile(
    'exported.qasm',
    (await tensorfolio(['circuit', '--ansatz', 'efficient-su2', '--depth', '1', '--qasm'])).stdout,
  );
  const { rows } = await tensorfolioJson([
    'ansatze',
    scratchFile('p.json', JSON.stringify(dynamicSpec())),
    '--ansatz',
    `efficient-su2,${file}`,
    '--depths',
    '1',
    '--seeds',
    '1',
  ]);
  expect(rows[1].optimumProbability).toBeCloseTo(rows[0].optimumProbability, 9);
});
