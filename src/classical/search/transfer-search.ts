import { range, sum } from '../../core/arrays.js';
import { meetsLimits } from '../../model/limits/usage.js';
import { fixedBudget, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Candidate } from '../../solver/join-pools.js';
import type { Run } from '../../solver/run.js';
import type { Outcome } from '../../solver/solver.js';
import { joinAndTrim, streamsFor, withNewcomers, type AfterRound, type PoolDetails } from './pools.js';
import { transferWalks, type WalkJob } from './transfer-walks.js';
import { startingPlan, transferModel } from './transfers.js';

/** One long walk does better than many short ones, so each round's are this much longer than the last. */
const GROWTH = 3;

/** The rounds of a default run, and the most steps of a walk in its last one. */
const [DEFAULT_ROUNDS, MOST_DEFAULT_STEPS] = [4, 8e6];

/** Steps of a walk in a second, and the steps under which a round can afford many walks. */
const [STEPS_A_SECOND, SHORT_WALK] = [4e6, 30_000];

/** Up to this many periods, a small problem's pools share all that is found. */
const SHARING_PERIODS = 8;

/** Even a hurried walk takes time to descend, so the first round's time is kept in reserve, up to this share of a limit. */
const MOST_RESERVE = 0.1;

const hasOnlyBudget = (problem: TrajectoryProblem): boolean => fixedBudget(problem) !== undefined;

/** The steps of a walk in the last round of a default run. With only a budget, the problem is nearly convex and needs few. */
function defaultSteps(problem: TrajectoryProblem): number {
  const { periods, assets } = problem;
  const perPeriod = hasOnlyBudget(problem) ? 200 * assets.length : 10 * assets.length ** 2;
  return Math.min(MOST_DEFAULT_STEPS, periods.length * (3000 + perPeriod));
}

/** The pooled search with transfers: each walk starts from the best plan, and adds a portfolio to every period's pool. */
export async function searchByTransfers(
  problem: TrajectoryProblem,
  run: Run,
  settings: { pool: number; steps?: number; rounds?: number },
  afterRound?: AfterRound,
): Promise<Outcome<PoolDetails>> {
  const { periods } = problem;
  const start = startingPlan(problem);
  run.offer(start);
  if (sum(portfolioOf(problem, start, 0)) === sum(problem.lower)) return { details: { rounds: 0, bestRound: 0 } };
  const { steps = defaultSteps(problem), rounds = run.timeLimit === undefined ? DEFAULT_ROUNDS : Infinity } = settings;
  // Many short walks can afford some so hot that they forget their start. With only a budget there is no need.
  const walks = steps >= SHORT_WALK ? 2 : hasOnlyBudget(problem) ? 8 : 24;
  const hottest = walks > 8 ? 10 : 0.3;
  const seconds = rounds === Infinity ? Infinity : (walks * steps) / STEPS_A_SECOND;
  const threads = run.threadsFor({ tasks: walks, seconds });
  // Past the default rounds walks lengthen twice more, unless their length was given.
  const longestRound = DEFAULT_ROUNDS + (settings.steps ? -1 : 1);
  const model = transferModel(problem);

  let pools = periods.map((): Candidate[] => []);
  let [round, improved, reserve] = [0, 0, 0];
  const began = run.seconds;
  do {
    const jobs = range(threads).map((k): WalkJob => ({
      model,
      start: run.best!.answer,
      seed: run.seed,
      streams: streamsFor(round, walks, k, threads),
      steps: Math.ceil(steps * GROWTH ** (Math.min(round, longestRound) + 1 - DEFAULT_ROUNDS)),
      hottest,
      deadline: Math.min(run.share(0.95).deadline, run.deadline - reserve),
    }));
    const before = run.best;
    const found = (await run.spread(transferWalks, jobs)).flat();
    for (const plan of found) run.offer(plan);
    if (run.incumbent < Infinity) {
      // A plan that misses a limit may still have good portfolios, and in a small problem any period can try them all.
      const plans = [...found, run.best!.answer];
      const valid = periods.map((_, t) =>
        plans
          .map((plan) => portfolioOf(problem, plan, t))
          .filter((portfolio) => meetsLimits(problem.limits, portfolio)),
      );
      const isSmall = walks > 8 && periods.length <= SHARING_PERIODS;
      pools = pools.map((pool, t) => withNewcomers(problem, t, pool, isSmall ? valid.flat() : valid[t]));
      pools = joinAndTrim(problem, pools, settings.pool, run);
    }
    if (run.best !== before) improved = round;
    run.report({ round: ++round });
    if (round === 1) reserve = Math.min(run.seconds - began, MOST_RESERVE * run.secondsLeft);
    if (await afterRound?.(round, round - improved - 1)) break;
    if (round < rounds && run.secondsLeft < reserve) run.cutShort();
  } while (!(await run.shouldStop()) && round < rounds);
  return { details: { rounds: round, bestRound: improved + 1 } };
}
