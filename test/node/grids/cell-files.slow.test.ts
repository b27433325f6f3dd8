import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runExperiment } from '../../../src/index.js';
import { codeIn } from '../../../src/node/grids/queue.js';
import { scratchFolder } from '../../support/scratch.js';
import { experiment } from './fixtures.js';

/** An ansatz with as many parameters as `count` gives. */
const ansatz = (count) => `(circuit) => { for (let q = 0; q < ${count}; q++) circuit.ry(q, circuit.parameter()); }`;
const module = (count) => `export default ${ansatz(count)};`;
const qasm = (count) => `input float a; qubit[6] q; ${'ry(a) q[0];'.repeat(count)}`;

const BRIEF = 'iterations: 1, restarts: 1, controls: false';
const VQE = `sizes: XS\nsolvers: { name: vqe, options: { ${BRIEF} } }\n`;
const hybrid = (name) =>
  `sizes: XS\nsolvers: { name: hybrid, options: { solver: vqe, rounds: 1, options: [{ ansatz: ${name}, ${BRIEF} }] } }`;

const cellsOf = ({ folder, stored }) =>
  stored('out').map((name) => JSON.parse(readFileSync(join(folder, 'out/cells', name), 'utf8')));
const parameterCounts = (grid) => cellsOf(grid).map(({ output }) => output.details.parameterCount);

describe.each([
  ["hybrid's inner solver", hybrid('a/m.mjs'), 'a/m.mjs', module],
  ["hybrid's inner solver, as OpenQASM", hybrid('m.qasm'), 'm.qasm', qasm],
  [
    'the grid of a target',
    `task: time-to-target\n${VQE}target: { trials: 1, grid: { ansatz: [staircase, m.mjs] } }`,
    'm.mjs',
    module,
  ],
])('a file named by %s', (_, yaml, name, textOf) => {
  test('lies beside the grid, counts by its content, and is named when missing', async () => {
    const { folder, run } = experiment(yaml, { [name]: textOf(1) });
    expect(await run()).toMatchObject({ counts: { computed: 1 }, rows: [{ reasons: [] }] });
    const moved = scratchFolder();
    cpSync(folder, moved, { recursive: true });
    expect((await runExperiment(join(moved, 'e.yaml'), { out: join(moved, 'out') })).counts.reused).toBe(1);
    writeFileSync(join(folder, name), textOf(2));
    expect((await run()).counts).toMatchObject({ reused: 0, computed: 1 });
    rmSync(join(folder, name));
    await expect(run()).rejects.toThrow(`${join(folder, name)}: cannot be read`);
  });
});

/** Ways for a module to get `count` from another file: the files, and the one to edit, with its text for a count. */
const USES = {
  'an import of an import': [
    { 'm.ts': `import { count } from './lib/a.js';\n${module('count')}`, 'lib/a.ts': `export * from '../b.mjs';` },
    ['b.mjs', (count) => `export const count = ${count};`],
  ],
  'imported JSON': [
    { 'm.ts': `import count from './b.json' with { type: 'json' };\n${module('count')}` },
    ['b.json', String],
  ],
  CommonJS: [
    { 'm.ts': `import count from './a.cjs';\n${module('count')}`, 'a.cjs': `module.exports = require('./b');` },
    ['b.js', (count) => `module.exports = ${count};`],
  ],
  'a file of data': [
    {
      'm.ts': `import { readFileSync } from 'node:fs';
        const count = Number(readFileSync(new URL('b.txt', import.meta.url)));\n${module('count')}`,
    },
    ['b.txt', String],
  ],
};

/** Runs two seeds, one after the other, and edits a file between them. */
function editedInMidRun(files, name, textOf) {
  const grid = experiment(`${VQE}ansatze: m.ts\nseeds: 2`, { ...files, [name]: textOf(1) });
  const write = (count) => writeFileSync(join(grid.folder, name), textOf(count));
  return { grid, write, first: grid.run('out', { threads: 1, onProgress: () => write(2) }) };
}

test.each([['the module itself', [{}, ['m.ts', module]]], ...Object.entries(USES).slice(0, 2)])(
  '%s runs as it was hashed, and its edit makes new cells',
  async (_, [files, [name, textOf]]) => {
    const { grid, first } = editedInMidRun(files, name, textOf);
    expect((await first).counts).toMatchObject({ computed: 2, failed: 0 });
    expect(parameterCounts(grid)).toEqual([1, 1]);
    expect((await grid.run('out', { threads: 1 })).counts).toMatchObject({ reused: 0, computed: 2 });
    expect(parameterCounts(grid).sort()).toEqual([1, 1, 2, 2]);
  },
);

test.each(Object.entries(USES).slice(2))(
  '%s is hashed, and a cell that finds it changed fails and is not stored',
  async (_, [files, [name, textOf]]) => {
    const { grid, write, first } = editedInMidRun(files, name, textOf);
    const { counts, rows } = await first;
    expect(counts).toMatchObject({ computed: 1, failed: 1 });
    expect(rows[0].reasons).toEqual([expect.stringContaining(`${name} changed during the run`)]);
    expect(parameterCounts(grid)).toEqual([1]);
    const storedOnly = { signal: AbortSignal.abort() };
    expect((await grid.run('out', storedOnly)).counts.reused).toBe(0);
    write(1);
    expect((await grid.run('out', storedOnly)).counts.reused).toBe(1);
  },
);

test('code that works out the name of a file, or that is refused as it runs, leaves no cell behind', async () => {
  const grid = experiment(`${VQE}ansatze: [m.mjs, throws.mjs]`, {
    'm.mjs': `const { count } = await import('./' + 'b.mjs');\n${module('count')}`,
    'b.mjs': 'export const count = 6;',
    'throws.mjs': `export default () => { throw new Error('no licence today'); };`,
  });
  const { rows, notes } = await grid.run('out', { threads: 1 });
  expect(rows).toMatchObject([{ answered: 1 }, { reasons: [expect.stringContaining('throws.mjs:1: no licence')] }]);
  expect(notes).toContain('m.mjs works out the name of a file as it runs, so its cells are not stored.');
  expect(grid.stored('out')).toEqual([]);
});

test('OpenQASM that cannot be read is refused with its line, before any work', async () => {
  const { run } = experiment(hybrid('m.qasm'), { 'm.qasm': 'qubit[6] q;\nry(0.1 q[0];' });
  await expect(run()).rejects.toThrow('m.qasm:2');
});

test('a queue sees a module in a list of values', () => {
  const codeAmong = (ansatz) => codeIn({ solver: 'vqe', options: {}, target: { grid: { ansatz } } });
  expect(codeAmong(['staircase', 'm.mjs'])).toBe('ansatz module');
  expect(codeAmong(['staircase', { qasm: 'qubit q;' }])).toBeUndefined();
});
