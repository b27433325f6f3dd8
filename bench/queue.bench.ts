// A grid's cells, sent to workers of one thread each. Tiny cells show the queue's own cost, and longer ones a second
// worker's gain. It needs redis-server.
import { join } from 'node:path';
import { runExperiment } from '../dist/index.js';
import { hasRedis, startedCommand, startRedis } from '../test/support/redis.js';
import { Skipped, table, time, times } from './print.js';
import { fastest, scratch, scratchFile } from './run.js';

export default async function run(): Promise<void> {
  if (!hasRedis) throw new Skipped('redis-server is not installed');
  const row = table();
  const redis = await startRedis();
  const workers = [];
  const addWorker = () =>
    workers[workers.push(startedCommand('worker', '--queue', redis.url, '--threads', '1')) - 1].says(/Waiting/);
  let runs = 0;
  const timed = (yaml: string): Promise<number> => {
    const file = scratchFile('grid.yaml', yaml);
    return fastest(() => runExperiment(file, { out: join(scratch, `run-${runs++}`), queue: redis.url }), 1);
  };
  const grid = (seeds: number): string =>
    `sizes: L\nsolvers: { name: annealing, options: { sweeps: 100000 } }\nseeds: ${seeds}`;

  await addWorker();
  const tiny = await timed('sizes: XS\nsolvers: exact\nseeds: 1000');
  row('1,000 tiny cells', `${time(tiny / 1000)} for each`).noisy('20 ms', tiny < 20);
  await timed(grid(2));
  const one = await timed(grid(24));
  await addWorker();
  await timed(grid(6));
  const two = await timed(grid(24));
  row('24 cells, two workers', time(two), `one worker: ${time(one)}, ${times(one / two)} as long`).noisy(
    '1.7×',
    one / two >= 1.7,
  );
  await Promise.all([redis.stop(), ...workers.map((worker) => worker.kill())]);
}
