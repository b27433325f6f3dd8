import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { Clock } from '../../core/clock.js';
import { CoreSearch } from './core-search.js';
import { drawBetween, WALKS } from './defaults.js';
import { costTable, Tabu, type Neighbour, type TabuModel, type Walk } from './tabu.js';

/** One thread's share of a round of the pooled search. */
export interface SweepJob {
  model: TabuModel;
  /** Each period's pool, the best plan's portfolio first. */
  pools: Int32Array[][];
  origin: Int32Array;
  seed: number;
  /** One sweep for each of these random streams. */
  streams: number[];
  /** The steps of a long walk. */
  steps: number;
  /** If most walks are to keep to a core of the assets: what makes each period's Q convex. */
  shifts?: number[];
  /** When the time is up. */
  deadline: number;
}

/** Draws the settings of one tabu walk. */
function drawWalk(steps: number, random: Random): Walk {
  const { short, kicks, greed, tenure } = WALKS;
  const length = random.uniform() < short.chance ? Math.ceil(steps / short.by) : steps;
  return {
    steps: length,
    kicks: random.uniform() < kicks.chance ? 1 + random.below(kicks.most) : 0,
    greed: greed.most ** random.uniform(),
    greedySteps: random.uniform() < greed.chance ? Math.floor(greed.share * length) : 0,
    tenure: Math.round(drawBetween(tenure, random)),
  };
}

/**
 * Runs a tabu search on each period in turn, forwards or backwards. Trading costs are measured against the portfolio
 * just found for the neighbouring period, or against a member of that period's pool.
 */
async function sweep(
  { model, pools, origin, steps }: SweepJob,
  clock: Clock,
  tabu: Tabu,
  cores: CoreSearch | undefined,
  random: Random,
): Promise<Int32Array[][]> {
  const found = pools.map((): Int32Array[] => []);
  const direction = random.below(2) === 0 ? 1 : -1;
  const member = (t: number): Int32Array => pools[t][random.below(2) === 0 ? 0 : random.below(pools[t].length)];
  const any = (weights: readonly number[]): number => weights[random.below(weights.length)];
  const [following, weightAhead] = [random.uniform(), any(WALKS.weightsAhead)];
  for (
    let t = direction > 0 ? 0 : pools.length - 1;
    t >= 0 && t < pools.length && !(await clock.shouldStop());
    t += direction
  ) {
    const neighbour = (other: number): Neighbour | undefined => {
      if (other < 0) return { portfolio: model.initial, weight: 1 };
      if (other === pools.length) return undefined;
      const [latest] = found[other];
      if (latest && random.uniform() < following) return { portfolio: latest, weight: 1 };
      return {
        portfolio: member(other),
        weight: random.below(2) === 0 && !latest ? weightAhead : any(WALKS.weights),
      };
    };
    const draw = random.uniform();
    const start =
      draw < WALKS.fromOrigin
        ? origin
        : draw < WALKS.fromNeighbour
          ? (found[t - direction]?.[0] ?? member(t))
          : member(t);
    const table = costTable(model, t, neighbour(t - 1), neighbour(t + 1));
    found[t] =
      cores && random.uniform() < WALKS.coreShare
        ? cores.search(t, table, start, steps, random)
        : [tabu.search(t, table, start, drawWalk(steps, random), random)];
  }
  return found;
}

/** New portfolios as [sweep][period], the best first. Periods that the time did not reach have none. */
export const tabuSweeps: Job<SweepJob, Int32Array[][][]> = {
  name: 'tabu sweeps',
  async run(job, signal) {
    const clock = Clock.until(job.deadline, signal);
    const [tabu, cores] = [new Tabu(job.model), job.shifts && new CoreSearch(job.model, job.shifts)];
    const sweeps: Int32Array[][][] = [];
    for (const stream of job.streams) sweeps.push(await sweep(job, clock, tabu, cores, new Random(job.seed, stream)));
    return sweeps;
  },
};
