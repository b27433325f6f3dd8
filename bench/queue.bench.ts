import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runExperiment } from '../dist/index.js';
import { hasRedis, startedCommand, startRedis } from '../test/support/redis.js';
import { fastest, record, scratch, time, times } from './harness.js';

export const needsData = false;

export default async function run(): Promise<void> {
  if (!hasRedis) return record('skipped', 'redis-server is not installed');
  const redis = await startRedis();
  const workers = [];
  const addWorker = () =>
    workers[workers.push(startedCommand('worker', '--queue', redis.url, '--threads', '1')) - 1].says(/Waiting/);
  let runs = 0;
  const timed = (yaml: string): Promise<number> => {
    writeFileSync(join(scratch, 'grid.yaml'), yaml);
    return fastest(
      () => runExperiment(join(scratch, 'grid.yaml'), { out: join(scratch, `run-${runs++}`), queue: redis.url }),
      1,
    );
  };
  const grid = (seeds: number): string =>
    `sizes: L\nsolvers: { name: annealing, options: { sweeps: 100000 } }\nseeds: ${seeds}`;

  await addWorker();
  const tiny = await timed('sizes: XS\nsolvers: exact\nseeds: 1000');
  record('1,000 tiny cells, all of the time for each', time(tiny / 1000), '20 ms', tiny < 20);
  await timed(grid(2));
  const one = await timed(grid(24));
  await addWorker();
  await timed(grid(6));
  const two = await timed(grid(24));
  record(
    '24 cells, two workers over one',
    `${times(one / two)} (${time(two)} against ${time(one)})`,
    '1.7×',
    one / two >= 1.7,
  );
  await Promise.all([redis.stop(), ...workers.map((worker) => worker.kill())]);
}
