// The workers of a comparison in the page, each of which tells how its solver stands.
import { findSolver } from '../../catalogue/solvers.js';
import type { Job, Threads } from '../../core/host.js';
import { compareOptions, type compareFlags } from '../../flags/compare.js';
import { comparisonCell, type CellInput, type CellOutcome } from '../../study/cell.js';
import { beginComparison, type Comparing } from '../../study/comparison/compare.js';
import { Pool } from '../workers/pool.js';
import type { SolverTasks } from '../workers/solver-worker.js';
import { askForHelper } from '../workers/start.js';
import type { Command } from './command.js';
import type { Standing } from './entrant.js';

/** A solver that is slow to stop loses its worker at once, and keeps the last standing that it sent. */
const solvers = new Pool<SolverTasks>(() => askForHelper('solver-worker.js'), { silent: 100, showing: 100 });

/** Milliseconds between updates of the page. */
const INTERVAL = 400;

export const NO_ANSWER = 'stopped before it had an answer';

export interface Lane extends Standing {
  hasEnded: boolean;
}

export class Track {
  readonly cores = navigator.hardwareConcurrency;
  /** Each solver's latest run. */
  readonly lanes = new Map<string, Lane>();
  /** The runs that have ended, and the jobs of any kind. */
  readonly ended = { runs: 0, jobs: 0 };
  /** A worker that failed is no verdict on its solver, so it fails the whole. */
  private breakdown: unknown;

  openThreads(_count: number, signal?: AbortSignal): Threads {
    const run = <Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output> =>
      (job.name === comparisonCell.name
        ? this.runCell(input as CellInput, signal)
        : solvers.run('bound', input as never, { signal })
      )
        .catch((error: unknown) => {
          if (!signal?.aborted) this.breakdown ??= error;
          throw error;
        })
        .finally(() => this.ended.jobs++) as Promise<Output>;
    return { run, dispatched: async () => undefined, close: async () => undefined };
  }

  private async runCell(input: CellInput, signal?: AbortSignal): Promise<CellOutcome> {
    const lane: Lane = { cell: { outcome: 'declined', reason: NO_ANSWER }, entropies: [], hasEnded: false };
    const update = (standing: Standing): unknown => Object.assign(lane, standing);
    this.lanes.set(input.solver, lane);
    try {
      update(await solvers.run('entrant', input, { signal, update }));
    } catch (error) {
      if (!signal?.aborted) throw error;
      if (lane.cell.outcome === 'solved') lane.cell.result.stopped = 'aborted';
    }
    lane.hasEnded = true;
    this.ended.runs++;
    return lane.cell;
  }

  /** Runs the command's comparison to its end, and calls `look` now and then meanwhile. */
  async run(
    command: Command<typeof compareFlags>,
    signal: AbortSignal,
    look: (comparing: Comparing) => void,
  ): Promise<Comparing> {
    const prices = await command.prices();
    const options = await compareOptions(command.workspace, command.values, prices);
    // A link may name anything, and the page runs only the built-in solvers.
    options.solvers?.forEach(findSolver);
    const comparing = await beginComparison(prices, { ...options, signal }, this);
    look(comparing);
    const timer = setInterval(() => look(comparing), INTERVAL);
    await comparing.ended.finally(() => clearInterval(timer));
    if (this.breakdown) throw this.breakdown;
    return comparing;
  }
}
