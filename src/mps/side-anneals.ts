import type { Job } from '../core/host.js';
import type { Problem } from '../problems/problem.js';
import { Clock } from '../core/clock.js';
import { Run } from '../solver/run.js';
import type { Annealed } from './anneal.js';
import { controlAnneals, largerAnneals } from './campaign.js';
import type { MpsOptions } from './options.js';
import { prepareAnnealing } from './prepare-annealing.js';
import type { Effort } from './settings.js';

/** What another thread does beside the main anneal: the controls, or a series of larger anneals of its own. */
export interface SideWork {
  problem: Problem;
  options: MpsOptions;
  seed: number;
  effort: Effort;
  /** The thread's number, from 1, and the pace of the main anneal, for a series. */
  series?: { lane: number; pace: number };
  /** When the time is up, as `Clock.deadline` gives it. */
  deadline: number;
}

export const sideAnneals: Job<SideWork, Annealed[]> = {
  name: 'side anneals',
  async run({ problem, options, seed, effort, series, deadline }, signal) {
    const run = new Run(problem, { seed, ...Clock.until(deadline, signal).stops });
    if (run.isOver()) return [];
    const annealing = prepareAnnealing(problem, options, run)!;
    return series
      ? largerAnneals(annealing, { ...effort, pace: series.pace }, series.lane)
      : controlAnneals(annealing, effort);
  },
};
