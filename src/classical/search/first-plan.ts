// Every period has the same limits, and holding a portfolio trades nothing. So a plan exists exactly if its first
// portfolio does, and that alone is far easier to search for.
import { sum } from '../../core/arrays.js';
import { provablyHasNoPlan } from '../../model/conflicts/no-plan.js';
import { periodProblem, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { Run } from '../../solver/run.js';
import { FIRST_PLAN } from './defaults.js';
import { annealingRounds, supportRounds } from './rounds.js';
import { hasConvexSupports } from './supports.js';
import { heldPlan } from './transfers.js';

/**
 * Offers a plan within the limits, unless they provably conflict or the search for one fails. With a time limit it
 * searches until that is up.
 */
export async function findFirstPlan(problem: TrajectoryProblem, run: Run): Promise<void> {
  if ((await run.shouldStop()) || provablyHasNoPlan(problem)) return;
  const first = { ...periodProblem(problem, 0), turnover: problem.turnover };
  const search = new Run(first, { seed: run.random.word(), ...run.stops });
  search.offer(portfolioOf(problem, run.best!.answer, 0));
  const ways = [...(hasConvexSupports(first) ? [supportRounds] : []), annealingRounds].map((way) =>
    way(first, search, { rounds: Infinity }),
  );
  const goesOn = (round: number): boolean =>
    run.timeLimit !== undefined ||
    (round < FIRST_PLAN.rounds && sum(ways.map((way) => way.effort())) < FIRST_PLAN.seconds);
  for (let round = 0; search.incumbent === Infinity && goesOn(round) && !(await run.shouldStop()); round++) {
    for (const way of ways)
      if (search.incumbent === Infinity) for (const plan of await way.play(round, run.deadline)) search.offer(plan);
  }
  run.offer(heldPlan(problem, search.best!.answer));
}
