import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.js';
import { loadAnsatz } from '../../../src/node/user-code/load-ansatz.js';
import { builtFile } from '../../../src/node/built-files.js';
import { build, listing } from '../../circuit/fixtures.js';
import { plainState } from '../../support/plain-statevector.js';
import { scratchFile, scratchFolder } from '../../support/scratch.js';

const gatesOf = async (file: string, qubits = 2, depth = 1) =>
  listing(build(await loadAnsatz(file), qubits, { depth }));

const TYPED = `import type { Ansatz } from 'tensorfolio';
enum Wire { First, Second }
export default ((circuit) => circuit.cx(Wire.Second, Wire.First)) satisfies Ansatz;`;

test.each([
  ['a.mjs', 'await 0; export default (circuit) => circuit.cx(import.meta.url ? 1 : 0, 0);'],
  ['a.js', 'export default (circuit) => circuit.cx(1, 0);'],
  ['common.js', 'module.exports = (circuit) => circuit.cx(1, 0);'],
  ['odd name #1 (é).ts', TYPED],
  ['a.mts', TYPED],
  ['a.qasm', 'qubit[2] q; cx q[1], q[0];'],
])('%s loads', async (name, text) => expect(await gatesOf(scratchFile(name, text))).toEqual(['cx 1,0']));

test('relative, package and built-in imports work, and nothing is written', async () => {
  const folder = scratchFolder({
    'a.ts': `import { EOL } from 'node:os';
      import { three } from 'numbers';
      import { one } from './lib/one.js';
      import { two } from './lib/two';
      export default (circuit) => circuit.ry(0, EOL && 100 * one + 10 * two + three);`,
    'lib/one.ts': 'export const one: number = 1;',
    'lib/two.ts': 'export const two: number = 2;',
    'node_modules/numbers/index.js': 'exports.three = 3;',
  });
  expect(await gatesOf(join(folder, 'a.ts'))).toEqual(['ry 0 123']);
  expect(readdirSync(folder).sort()).toEqual(['a.ts', 'lib', 'node_modules']);
});

test('plain Node loads TypeScript on the main thread and in a worker', () => {
  const folder = scratchFolder({
    'a.ts': `import { InputError } from 'tensorfolio';\nexport default (circuit: string[]) => circuit.push(InputError.name);`,
    'main.mjs': `import { isMainThread, Worker } from 'node:worker_threads';
      import { loadAnsatz } from '${builtFile('node/user-code/load-ansatz.js')}';
      const calls = [];
      (await loadAnsatz('a.ts'))(calls);
      console.log(calls[0]);
      if (isMainThread) new Worker(new URL(import.meta.url));`,
  });
  expect(execFileSync(process.execPath, ['main.mjs'], { cwd: folder, encoding: 'utf8' })).toBe(
    'InputError\nInputError\n',
  );
});

describe.each(['a b.mjs', 'a b.ts'])('faults in %s', (name) => {
  test.each([
    ['export default (circuit) => { circuit.h(0; };', 'Unexpected token'],
    ['const one = 2; export default () => one;', 'already been declared'],
    ['export const ansatz = () => {};', 'no default export'],
    ['export default 3;', 'not a function'],
    ['missing(); export default () => {};', 'missing is not defined'],
    ["import x from './absent.js'; export default x;", 'Cannot find module'],
    ["import { absent } from 'node:os'; export default absent;", 'absent'],
    ['function add(c) { c.cx(0, 2); }\nexport default (c) => add(c);', 'cx has 2 for a qubit. Give qubits from 0 to 1'],
    ['function add(circuit) { circuit.foo(0); }\nexport default add;', 'circuit.foo is not a function'],
    ["export default () => { throw 'no'; };", 'no'],
    ['export default async (circuit) => circuit.foo();', 'returns a promise'],
  ])('%s', async (text, message) => {
    const second = name.endsWith('.ts') ? 'interface Unused { size: number }' : '';
    const file = scratchFile(name, `const one = 1;\n${second}\n${text}\n// The end.\n`);
    const error = await gatesOf(file).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.fault).toMatchObject({ file, line: 3 });
    expect(error.message).toContain(message);
    expect(error.message).not.toContain('?tensorfolio');
  });
});

test('a fault in an imported file names that file', async () => {
  const folder = scratchFolder({ 'a.mjs': "export { default } from './b.ts';", 'b.ts': '\nexport default (;' });
  await expect(loadAnsatz(join(folder, 'a.mjs'))).rejects.toThrow(/b\.ts:2: /);
});

test('missing files and other kinds are refused', async () => {
  await expect(loadAnsatz(join(scratchFolder(), 'a.ts'))).rejects.toThrow(/no such file/);
  await expect(loadAnsatz('a.py')).rejects.toThrow(/not a kind of ansatz file/);
});

describe('the examples', () => {
  const rotations = (stem: string, from: number) => [0, 1, 2].map((q) => `ry ${q} ${stem}${from + q}`);

  test('ring.mjs', async () => {
    const ring = ['cz 0,1', 'cz 1,2', 'cz 2,0'];
    expect(await gatesOf('experiments/ansatz/ring.mjs', 3)).toEqual([
      ...rotations('p000', 0),
      ...ring,
      ...rotations('p000', 3),
    ]);
  });

  test('ladder.qasm', async () => {
    const gates = await gatesOf('experiments/ansatz/ladder.qasm', 3);
    expect(gates).toEqual([...rotations('theta_', 0), 'cx 0,1', 'cx 1,2', ...rotations('theta_', 3)]);
    expect(await gatesOf('experiments/ansatz/ladder.qasm', 1, 0)).toEqual(['ry 0 theta_0']);
  });

  test('swaps.ts spreads over portfolios that meet the budget', async () => {
    const assets = [0, 2, 4].map((q) => ({ qubits: [q, q + 1], weights: [1, 2] }));
    const circuit = build(await loadAnsatz('experiments/ansatz/swaps.ts'), 6, {
      periods: [{ assets }],
      feasible: [0, 1],
    });
    const { re } = plainState(circuit, [0.5, 1.1, 0.8, 1.9]);
    const totals = [...re.keys()]
      .filter((state) => re[state] !== 0)
      .map((state) => (state & 3) + ((state >> 2) & 3) + (state >> 4));
    expect(totals).toEqual(new Array(9).fill(3));
  });
});
