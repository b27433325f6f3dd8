import { range, sum } from '../../core/arrays.js';
import { meetsLimits } from '../../model/limits/usage.js';
import { fixedBudget, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Candidate } from '../../solver/join-pools.js';
import type { Run } from '../../solver/run.js';
import type { Outcome } from '../../solver/solver.js';
import { TRANSFER_ROUNDS, transferSteps, transferWalksFor } from './defaults.js';
import { joinAndTrim, streamsFor, withNewcomers, type AfterRound, type PoolDetails } from './pools.js';
import { transferWalks, type WalkJob } from './transfer-walks.js';
import { startingPlan, transferModel } from './transfers.js';

/** The pooled search with transfers: each walk starts from the best plan, and adds a portfolio to every period's pool. */
export async function searchByTransfers(
  problem: TrajectoryProblem,
  run: Run,
  settings: { pool: number; steps?: number; rounds?: number },
  afterRound?: AfterRound,
): Promise<Outcome<PoolDetails>> {
  const { periods, assets } = problem;
  const hasOnlyBudget = fixedBudget(problem) !== undefined;
  const start = startingPlan(problem);
  run.offer(start);
  if (sum(portfolioOf(problem, start, 0)) === sum(problem.lower)) return { details: { rounds: 0, bestRound: 0 } };
  const {
    steps = transferSteps(periods.length, assets.length, hasOnlyBudget),
    rounds = run.timeLimit === undefined ? TRANSFER_ROUNDS.rounds : Infinity,
  } = settings;
  const { walks, hottest, isSmall } = transferWalksFor(steps, hasOnlyBudget);
  const seconds = rounds === Infinity ? Infinity : (walks * steps) / TRANSFER_ROUNDS.stepsASecond;
  const threads = run.threadsFor({ tasks: walks, seconds });
  // Past the default rounds walks lengthen twice more, unless their length was given.
  const longestRound = TRANSFER_ROUNDS.rounds + (settings.steps ? -1 : 1);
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
      steps: Math.ceil(steps * TRANSFER_ROUNDS.growth ** (Math.min(round, longestRound) + 1 - TRANSFER_ROUNDS.rounds)),
      hottest,
      deadline: Math.min(run.share(TRANSFER_ROUNDS.plannedShare).deadline, run.deadline - reserve),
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
      const shares = isSmall && periods.length <= TRANSFER_ROUNDS.sharingPeriods;
      pools = pools.map((pool, t) => withNewcomers(problem, t, pool, shares ? valid.flat() : valid[t]));
      pools = joinAndTrim(problem, pools, settings.pool, run);
    }
    if (run.best !== before) improved = round;
    run.report({ round: ++round });
    if (round === 1) reserve = Math.min(run.seconds - began, TRANSFER_ROUNDS.mostReserve * run.secondsLeft);
    if (await afterRound?.(round, round - improved - 1)) break;
    if (round < rounds && run.secondsLeft < reserve) run.cutShort();
  } while (!(await run.shouldStop()) && round < rounds);
  return { details: { rounds: round, bestRound: improved + 1 } };
}
