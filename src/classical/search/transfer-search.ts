import { sum } from '../../core/arrays.js';
import { meetsLimits } from '../../model/limits/usage.js';
import { portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Candidate } from '../../solver/join-pools.js';
import type { Run } from '../../solver/run.js';
import type { Outcome } from '../../solver/solver.js';
import { TRANSFER_ROUNDS } from './defaults.js';
import { findFirstPlan } from './first-plan.js';
import { joinAndTrim, withNewcomers, type AfterRound, type PoolDetails } from './pools.js';
import { annealingRounds, supportRounds, type RoundSettings } from './rounds.js';
import { suitsSupports } from './supports.js';
import { budgetOf, startingPlan } from './transfers.js';

/** The pooled search under a budget: each walk finds a whole plan, and adds a portfolio to every period's pool. */
export async function searchByTransfers(
  problem: TrajectoryProblem,
  run: Run,
  settings: RoundSettings & { pool: number },
  afterRound?: AfterRound,
): Promise<Outcome<PoolDetails>> {
  const { periods } = problem;
  const start = startingPlan(problem);
  run.offer(start);
  // With no unit to move, or with bounds that rule out the budget, there is nothing to search.
  const budget = budgetOf(problem)!;
  if (budget.max <= sum(problem.lower) || budget.min > sum(problem.upper))
    return { details: { rounds: 0, bestRound: 0 } };
  const { steps, rounds = run.timeLimit === undefined ? undefined : Infinity } = settings;
  const way = (suitsSupports(problem) ? supportRounds : annealingRounds)(problem, run, { steps, rounds });

  let pools = periods.map((): Candidate[] => []);
  let [round, improved, reserve, isLast] = [0, 0, 0, false];
  const began = run.seconds;
  do {
    const before = run.best;
    const deadline = Math.min(run.share(TRANSFER_ROUNDS.plannedShare).deadline, run.deadline - reserve);
    const found = await way.play(round, deadline);
    for (const plan of found) run.offer(plan);
    if (round === 0) reserve = Math.min(run.seconds - began, TRANSFER_ROUNDS.mostReserve * run.secondsLeft);
    if (run.incumbent === Infinity) await findFirstPlan(problem, run);
    if (run.incumbent < Infinity) {
      // A plan that misses a limit may still have good portfolios.
      const plans = [...found, run.best!.answer];
      const valid = periods.map((_, t) =>
        plans
          .map((plan) => portfolioOf(problem, plan, t))
          .filter((portfolio) => meetsLimits(problem.limits, portfolio)),
      );
      const shares = way.isSmall && periods.length <= TRANSFER_ROUNDS.sharingPeriods;
      pools = pools.map((pool, t) => withNewcomers(problem, t, pool, shares ? valid.flat() : valid[t]));
      pools = joinAndTrim(problem, pools, settings.pool, run);
    }
    if (run.best !== before) improved = round;
    run.report({ round: ++round });
    if (await afterRound?.(round, round - improved - 1)) break;
    isLast = run.incumbent === Infinity || (rounds === undefined ? way.isSettled(round) : round >= rounds);
    if (!isLast && run.secondsLeft < reserve) run.cutShort();
  } while (!(await run.shouldStop()) && !isLast);
  return { details: { rounds: round, bestRound: improved + 1 } };
}
