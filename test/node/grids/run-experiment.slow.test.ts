import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dynamicSpec } from '../../support/problems.js';
import { hasRedis, startedCommand, startRedis } from '../../support/redis.js';
import { experiment } from './fixtures.js';

const SLOW =
  'sizes: L\nmodel: { preset: stiff }\nsolvers: { name: annealing, options: { sweeps: 40000 } }\nseeds: 12\n';

const QASM = 'OPENQASM 3.0;\ninclude "stdgates.inc";\ninput float a;\nqubit[qubits] q;\nry(a) q;\n';

test('a changed problem or ansatz file is never answered from the store', async () => {
  const files = { 'p.json': JSON.stringify(dynamicSpec()), 'a.qasm': QASM, 'a.mjs': 'export default (c) => c.h(0);' };
  const { folder, run } = experiment(
    'data: { problem: p.json }\nsolvers: [myopic, vqe]\nansatze: [a.qasm, a.mjs]\n',
    files,
  );
  const computedAfter = async (name, content) => (
    writeFileSync(join(folder, name), content),
    (await run()).counts.computed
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
