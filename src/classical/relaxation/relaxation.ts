// The problem in fractional units, by a primal-dual method. The lower bound comes from weak duality, so it holds after
// any number of steps. An indefinite risk matrix is shifted until it is provably convex, and the bound pays for the
// shift. If rounding misses a limit, the answer is the nearest feasible plan that nearest-plan.ts finds.
import { z } from 'zod';
import { toRows } from '../../core/arrays.js';
import { objective } from '../../model/score.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import { trajectorySolver } from '../../solver/solver.js';
import { suitsTransfers } from '../search/transfers.js';
import { Continuous } from './continuous.js';
import { BOUND_SPACING, defaultIterations, stride, TOLERANCE } from './defaults.js';
import { nearestPlan } from './nearest-plan.js';
import { roundPlan } from './rounding.js';

const options = z.strictObject({
  tolerance: z
    .number()
    .positive()
    .default(TOLERANCE)
    .describe('stop when no holding moves by more than this share of its range'),
  iterations: z.int().min(1).optional().describe('the most steps; by default by size, or to the time limit'),
  repair: z.boolean().default(true).describe('if rounding misses a limit, search for the nearest plan within them'),
});

/** Solves the problem in fractional units. The bounds on the way go to the run. */
export async function relax(
  problem: TrajectoryProblem,
  run: Run,
  tolerance: number,
  iterations: number,
): Promise<Continuous> {
  const continuous = new Continuous(problem);
  for (let due = 0; ;) {
    continuous.iterate(Math.min(stride(problem), iterations - continuous.iterations));
    const last = (await run.shouldStop()) || continuous.residual <= tolerance || continuous.iterations >= iterations;
    if (last || continuous.iterations >= due) {
      due = BOUND_SPACING * continuous.iterations;
      run.prove(continuous.bound());
      run.report({ iteration: continuous.iterations, bound: run.bound, residual: continuous.residual });
    }
    if (last) return continuous;
  }
}

export const relaxation = trajectorySolver({
  name: 'relaxation',
  summary: 'The optimum in fractional units, rounded, with a lower bound certified from the dual',
  options,
  traits: { row: 'default', fineUnits: true },
  async solve(
    problem,
    run,
    { tolerance, repair, iterations = run.timeLimit === undefined ? defaultIterations(problem) : Infinity },
  ) {
    const { units, residual, iterations: done } = await relax(problem, run, tolerance, iterations);
    const { excess } = run.offer(roundPlan(problem, units));
    if (excess > 0 && repair && suitsTransfers(problem)) run.offer(await nearestPlan(problem, units, run));
    const continuous = {
      continuousObjective: objective(problem, units),
      continuousHoldings: toRows(units, problem.assets.length),
    };
    return { details: { iterations: done, converged: residual <= tolerance, ...continuous } };
  },
});
