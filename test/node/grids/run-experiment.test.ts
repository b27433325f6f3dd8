import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { experiment } from './fixtures.js';

test('a grid gives medians and spreads, and a rerun does only what is missing or damaged', async () => {
  const yaml =
    'sizes: [XS, L]\nmodel: { preset: stiff }\nsolvers: [exhaustive, { name: annealing, options: { sweeps: [300, 600] } }]\nseeds: 3\n';
  const { folder, file, run, stored } = experiment(yaml);
  const { counts, rows } = await run();
  expect(counts).toEqual({ cells: 18, reused: 0, computed: 18, failed: 0, missing: 0 });
  expect(rows[3]).toMatchObject({
    labels: { size: 'L', solver: 'exhaustive' },
    answered: 0,
    reasons: [expect.stringContaining('too many')],
  });
  const cells = rows[5].cells.map((hash) =>
    JSON.parse(readFileSync(join(folder, 'out/cells', `${hash}.json`), 'utf8')),
  );
  expect(cells[1]).toMatchObject({
    format: 'tensorfolio.cell',
    release: expect.any(String),
    cell: { seed: 2, options: { sweeps: 600 } },
  });
  const [min, median, max] = cells.map(({ output }) => output.objective).sort((a, b) => a - b);
  expect(rows[5].figures.objective).toEqual({ min, low: min, median, high: max, max });

  writeFileSync(join(folder, 'out/cells', stored('out')[0]), '{"format":');
  writeFileSync(file, yaml.replace('seeds: 3', 'seeds: 4'));
  expect((await run()).counts).toMatchObject({ cells: 24, reused: 17, computed: 7 });
});

test.each([
  ['solver: exact', 'e.yaml: solver: this key is unknown. Write "solvers"'],
  ['model: { riskAversoin: 2 }', 'model.riskAversoin: this key is unknown'],
  ['solvers: [exact, { name: mps, options: { sweps: 2 } }]', 'solvers[1].mps.sweps'],
  ['data: [{ prices: a.csv, problem: b }]', 'data[0]: this needs exactly one source'],
  ['seeds: .nan', 'seeds: found NaN'],
  ['sizes: [XS\nseeds: 2', 'e.yaml:2: this is not valid YAML'],
  ['solvers: dwave', 'a grid sends no paid jobs'],
])('a faulty experiment is named by its path: %s', (yaml, message) =>
  expect(experiment(yaml).run()).rejects.toThrow(message),
);

test('a queue takes no ansatz module, and a bad address does not show its password', async () => {
  const { run } = experiment('sizes: XS\nsolvers: vqe\nansatze: a.mjs\n', { 'a.mjs': 'export default (c) => c.h(0);' });
  await expect(run('out', { queue: 'redis://127.0.0.1:1' })).rejects.toThrow('jobs carry only data');
  const { message } = await experiment('sizes: XS')
    .run('out', { queue: 'http://user:hunter2@127.0.0.1' })
    .catch((error) => error);
  expect(message).toBe('queue: this is not a Redis address. Write it as redis://host:6379.');
});
