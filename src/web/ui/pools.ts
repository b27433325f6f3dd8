import type { ChartTasks } from '../workers/chart-worker.js';
import { Pool } from '../workers/pool.js';
import type { ViewTasks } from '../workers/view-worker.js';

/** Milliseconds that a task has, after Stop, to hand in what it has. */
const GRACE = 220;

export const viewWorkers = new Pool<ViewTasks>('view-worker.js', GRACE);
viewWorkers.warm();

const chartWorker = new Pool<ChartTasks>('chart-worker.js');
chartWorker.warm();

let queue: Promise<unknown> = Promise.resolve();

/** Charts are drawn in turn, by one worker, so that the solvers keep the other cores. */
export function inTurn<Output>(work: (worker: typeof chartWorker) => Promise<Output>): Promise<Output> {
  const done = queue.then(() => work(chartWorker));
  queue = done.catch(() => undefined);
  return done;
}
