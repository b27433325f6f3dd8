// A pool of candidate portfolios for each period, joined by shortest path. A tabu search finds the candidates: it
// changes one or two assets by a unit at a time, never breaks a limit, and reckons trading costs against the
// neighbouring pools. With many assets most searches keep to a core of them (core-walk.ts), which is many times
// quicker.
//
// Steps of one unit are too slow in fine units, and cannot get past a minimum weight or a cap on turnover. There the
// search is over supports (supports.ts), whose weights are rounded at the end. Where that does not apply, as in coarse
// units, it anneals by transfers (transfers.ts). Either may miss a limit on the way, at a price. Cash that may vary is
// one more asset, whose changes are no turnover.
import { z } from 'zod';
import { range } from '../../core/arrays.js';
import { grouped } from '../../core/wording.js';
import { isIrregular } from '../../model/limits/usage.js';
import { feasiblePortfolio } from '../../model/portfolios.js';
import { levelCount, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import { trajectorySolver, type Outcome } from '../../solver/solver.js';
import { firstPortfolio } from '../first-portfolio.js';
import { convexShifts } from '../relaxation/convex-risk.js';
import { suitsCores } from './core-search.js';
import { lastRound, MOST_TABLE_ENTRIES, POOL, ROUNDS, roundWork, tabuSteps } from './defaults.js';
import { tabuSweeps, type SweepJob } from './pool-sweeps.js';
import { joinAndTrim, streamsFor, withNewcomers, type AfterRound, type PoolDetails } from './pools.js';
import { tabuModel } from './tabu.js';
import { searchByTransfers } from './transfer-search.js';
import { suitsTransfers } from './transfers.js';

const options = z.strictObject({
  pool: z.int().min(1).max(1000).default(POOL).describe('portfolios kept for each period'),
  steps: z
    .int()
    .min(1)
    .max(100_000_000)
    .optional()
    .describe('steps of a long walk, or under a mandate in fine units its kicks without gain; by default by size'),
  rounds: z
    .int()
    .min(1)
    .optional()
    .describe('rounds of walks; by default by size, ending early when nothing improves, or to the time limit'),
});

export function tooManyLevels(problem: TrajectoryProblem): string | undefined {
  const entries = levelCount(problem) * problem.assets.length;
  return entries > MOST_TABLE_ENTRIES
    ? `its holdings take ${grouped(entries)} values in all, too many for steps of one unit`
    : undefined;
}

type Options = z.infer<typeof options>;

export async function searchPools(
  problem: TrajectoryProblem,
  run: Run,
  settings: Options,
  afterRound?: AfterRound,
): Promise<Outcome<PoolDetails>> {
  if (suitsTransfers(problem)) return searchByTransfers(problem, run, settings, afterRound);
  const origin = firstPortfolio(problem, run);
  if (typeof origin === 'string') return { notes: [origin], details: { rounds: 0, bestRound: 0 } };
  const [assets, periods] = [problem.assets.length, problem.periods.length];
  const { steps = tabuSteps(assets) } = settings;
  const byDefault = settings.rounds === undefined && run.timeLimit === undefined;
  const affordable = Math.max(ROUNDS.fewest, Math.min(ROUNDS.most, ROUNDS.work / roundWork(periods, assets, steps)));
  const rounds = byDefault ? affordable : (settings.rounds ?? Infinity);
  const seconds = (rounds * roundWork(periods, assets, steps)) / ROUNDS.workASecond;
  const threads = run.threadsFor({ tasks: ROUNDS.sweeps, seconds });
  const model = tabuModel(problem);
  const shifts = suitsCores(problem) ? convexShifts(problem.costs.quadratic) : undefined;

  let pools = problem.periods.map((_, t) => withNewcomers(problem, t, [], [origin]));
  let [round, improved] = [0, 0];
  do {
    if (problem.limits.some(isIrregular)) {
      const fresh = range(ROUNDS.freshStarts).map(
        () => feasiblePortfolio(problem, run.random, () => run.isOver()) ?? origin,
      );
      pools = pools.map((pool, t) => withNewcomers(problem, t, pool, fresh));
    }
    const shared = {
      model,
      pools: pools.map((pool) => pool.map(({ portfolio }) => portfolio)),
      origin,
      shifts,
      seed: run.seed,
      deadline: run.deadline,
    };
    const jobs = range(threads).map((k): SweepJob => ({
      ...shared,
      steps: Math.ceil(steps / (round === 0 ? ROUNDS.firstShorterBy : 1)),
      streams: streamsFor(round, ROUNDS.sweeps, k, threads),
    }));
    const sweeps = (await run.spread(tabuSweeps, jobs)).flat();

    pools = pools.map((pool, t) =>
      withNewcomers(
        problem,
        t,
        pool,
        sweeps.flatMap((found) => found[t]),
      ),
    );
    const before = run.incumbent;
    pools = joinAndTrim(problem, pools, settings.pool, run);
    if (run.incumbent < before) improved = round;
    run.report({ round: ++round });
    const searched = run.best;
    if (await afterRound?.(round, round - improved - 1)) break;
    if (run.best !== searched)
      pools = pools.map((pool, t) => withNewcomers(problem, t, pool, [portfolioOf(problem, run.best!.answer, t)]));
  } while (!(await run.shouldStop()) && round < rounds && !(byDefault && round >= lastRound(improved)));
  return { details: { rounds: round, bestRound: improved + 1 } };
}

export const pooledSearch = trajectorySolver({
  name: 'pooled-search',
  summary:
    'Fills a pool of portfolios for each period by tabu search or transfers, and joins the pools by shortest path',
  options,
  traits: { row: 'default', fineUnits: true },
  declines: (problem) => (suitsTransfers(problem) ? undefined : tooManyLevels(problem)),
  solve: (problem, run, settings) => searchPools(problem, run, settings),
});
