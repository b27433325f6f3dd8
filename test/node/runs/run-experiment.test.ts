import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sliceDays } from '../../../src/market/window.js';
import { parseExperiment } from '../../../src/node/runs/experiment-file.js';
import { planGrid } from '../../../src/node/runs/grid.js';
import { runExperiment } from '../../../src/node/runs/run-experiment.js';
import { dynamicSpec } from '../../support/problems.js';
import { hasRedis, startedCommand, startRedis } from '../../support/redis.js';
import { scratchFolder } from '../../support/scratch.js';

const SLOW =
  'sizes: L\nmodel: { preset: stiff }\nsolvers: { name: annealing, options: { sweeps: 15000 } }\nseeds: 12\n';
const QASM = 'OPENQASM 3.0;\ninclude "stdgates.inc";\ninput float a;\nqubit[qubits] q;\nry(a) q;\n';

function experiment(yaml, files = {}) {
  const folder = scratchFolder({ 'e.yaml': yaml, ...files });
  const file = join(folder, 'e.yaml');
  const stored = (out) =>
    existsSync(join(folder, out, 'cells'))
      ? readdirSync(join(folder, out, 'cells')).filter((name) => name.endsWith('.json'))
      : [];
  const plans = (out) =>
    stored(out)
      .map((name) => JSON.parse(readFileSync(join(folder, out, 'cells', name), 'utf8')))
      .map(({ hash, output }) => [hash, output.objective, output.holdings]);
  return {
    folder,
    file,
    stored,
    plans,
    run: (out = 'out', options = {}) => runExperiment(file, { out: join(folder, out), ...options }),
  };
}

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
  expect(rows[5].figures.objective).toEqual({ min, median, max });

  writeFileSync(join(folder, 'out/cells', stored('out')[0]), '{"format":');
  writeFileSync(file, yaml.replace('seeds: 3', 'seeds: 4'));
  expect((await run()).counts).toMatchObject({ cells: 24, reused: 17, computed: 7 });
});

test('a changed problem or ansatz file is never answered from the store', async () => {
  const files = { 'p.json': JSON.stringify(dynamicSpec()), 'a.qasm': QASM, 'a.mjs': 'export default (c) => c.h(0);' };
  const { folder, run } = experiment(
    'data: { problem: p.json }\nsolvers: [myopic, { name: vqe, options: { iterations: 1 } }]\nansatze: [a.qasm, a.mjs]\n',
    files,
  );
  const computedAfter = async (name, content) => (
    writeFileSync(join(folder, name), content),
    (await run('out', { threads: 1 })).counts.computed
  );
  expect([await computedAfter('a.qasm', QASM), await computedAfter('a.qasm', QASM)]).toEqual([3, 0]);
  expect([
    await computedAfter('a.qasm', QASM.replace('ry', 'rx')),
    await computedAfter('a.mjs', 'export default (c) => c.h(1);'),
  ]).toEqual([1, 1]);
  expect(await computedAfter('p.json', JSON.stringify(dynamicSpec({ seed: 2 })))).toBe(3);
});

test.each(['SIGINT', 'SIGKILL'] as const)('%s loses no finished cell, and stores no unfinished one', async (signal) => {
  const { folder, file, run, stored } = experiment(SLOW);
  const running = startedCommand('run', file, '--out', join(folder, 'out'), '--threads', '1');
  await vi.waitUntil(() => stored('out').length >= 2, 60_000);
  await running.kill(signal);
  const kept = stored('out').map(
    (name) => JSON.parse(readFileSync(join(folder, 'out/cells', name), 'utf8')).output.stopped,
  );
  expect(new Set(kept)).toEqual(new Set(['done']));
  expect((await run()).counts).toMatchObject({ reused: kept.length, computed: 12 - kept.length });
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

test.each(readdirSync('experiments').filter((name) => name.endsWith('.yaml')))(
  'experiments/%s plans, and its first cell runs',
  async (name) => {
    const { gridCell } = await import('../../../src/node/runs/grid-cell.js');
    const file = join('experiments', name);
    const { cells, sources } = await planGrid(await parseExperiment(readFileSync(file, 'utf8'), file), file);
    const [{ cell }] = cells;
    const brief = { ...cell, target: cell.target && { ...cell.target, trials: 2 } };
    const whole = sources.get(cell.source);
    const source = cell.task === 'backtest' ? sliceDays(whole, 0, 290) : whole;
    const { outcome, figures } = await gridCell.run({ cell: brief, source });
    expect([outcome, Object.values(figures)[0]]).toEqual(['solved', expect.any(Number)]);
  },
);

test('with a worker killed in mid-cell and Redis restarted, every cell is stored once and equals the local result', async (context) => {
  context.skip(!hasRedis, 'redis-server is not installed');
  const { folder, file, run, stored, plans } = experiment(SLOW);
  const redis = await startRedis();
  const client = new Redis(redis.url).on('error', () => undefined);
  const [doomed, coordinator] = [
    startedCommand('worker', '--queue', redis.url, '--threads', '1'),
    startedCommand('run', file, '--out', join(folder, 'far'), '--queue', redis.url, '--json'),
  ];
  const processes = [doomed, coordinator];
  onTestFinished(
    async () => void (client.disconnect(), await Promise.all([redis.stop(), ...processes.map((each) => each.kill())])),
  );

  await doomed.says(/solved/);
  const [orphan] = await vi.waitUntil(
    async () =>
      (await client.llen('bull:tensorfolio:active')) > 0 ? client.lrange('bull:tensorfolio:active', 0, 0) : undefined,
    60_000,
  );
  await doomed.kill();
  processes.push(startedCommand('worker', '--queue', redis.url, '--threads', '1'));
  await vi.waitUntil(() => stored('far').includes(`${orphan}.json`), 90_000);
  await coordinator.closed;
  const written = () => stored('far').map((name) => [name, statSync(join(folder, 'far/cells', name)).mtimeMs]);
  const before = written();
  expect(JSON.parse(coordinator.stdout).counts).toMatchObject({ computed: 12, failed: 0 });

  writeFileSync(file, SLOW.replace('12', '20'));
  const resumed = run('far', { queue: redis.url });
  await vi.waitUntil(() => stored('far').length > 13, 60_000);
  await redis.restart();
  expect((await resumed).counts).toMatchObject({ reused: 12, computed: 8, failed: 0 });
  expect(written()).toEqual(expect.arrayContaining(before));
  await run('near');
  expect(plans('far')).toEqual(plans('near'));
});

test('a queue takes no ansatz module, and a bad address does not show its password', async () => {
  const { run } = experiment('sizes: XS\nsolvers: vqe\nansatze: a.mjs\n', { 'a.mjs': 'export default (c) => c.h(0);' });
  await expect(run('out', { queue: 'redis://127.0.0.1:1' })).rejects.toThrow('jobs carry only data');
  const { message } = await experiment('sizes: XS')
    .run('out', { queue: 'http://user:hunter2@127.0.0.1' })
    .catch((error) => error);
  expect(message).toBe('queue: this is not a Redis address. Write it as redis://host:6379.');
});
