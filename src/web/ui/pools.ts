import type { ChartTasks } from '../workers/chart-worker.js';
import { Pool } from '../workers/pool.js';
import { startWorker } from '../workers/start.js';
import type { ViewTasks } from '../workers/view-worker.js';

/** A task with work to hand in is waited for, however busy the cores. Its solvers look for a stop several times a second. */
export const viewWorkers = new Pool<ViewTasks>(() => startWorker('view-worker.js'), { silent: 220, showing: 30_000 });
viewWorkers.warm();

const chartWorker = new Pool<ChartTasks>(() => startWorker('chart-worker.js'));
chartWorker.warm();

let queue: Promise<unknown> = Promise.resolve();

/** Charts are drawn in turn, by one worker, so that the solvers keep the other cores. */
export function inTurn<Output>(work: (worker: typeof chartWorker) => Promise<Output>): Promise<Output> {
  const done = queue.then(() => work(chartWorker));
  queue = done.catch(() => undefined);
  return done;
}
