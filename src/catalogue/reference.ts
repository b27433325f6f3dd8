import { branchAndBound } from '../classical/exact/branch-and-bound.js';
import { exact, exactByListing, suitsTrees, type ExactDetails } from '../classical/exact/exact.js';
import { exhaustive } from '../classical/exact/exhaustive.js';
import { setUpSeconds } from '../classical/relaxation/defaults.js';
import { suitsHull } from '../classical/relaxation/hull/model.js';
import { relaxation } from '../classical/relaxation/relaxation.js';
import { answerLength, qubitCount, type Problem } from '../problems/problem.js';
import { Clock } from '../core/clock.js';
import type { Bound } from '../solver/proof.js';
import { roundingOf } from '../solver/rounding.js';
import { declineReason, runSolver } from '../solver/run-solver.js';
import type { GivenOptions, Solver } from '../solver/solver.js';
import { BOUND_OVERRUN, COUNTING_SECONDS, LAST_PROVER_SHARE, QUICK_BITS } from './defaults.js';

/** What the methods of proof found on their own. */
export interface Reference {
  bound?: Bound;
  /** The best feasible objective that they met, or Infinity. */
  objective: number;
  /** How far rounding may have moved either. */
  rounding: number;
  /** Set if one of them contradicted its own bound, which is then not used. */
  fault?: string;
  /** The objectives of the best plans, if they were asked for and proven in time. */
  spectrum?: number[];
}

function proversOf(problem: Problem, alternatives: number): [Solver, GivenOptions?][] {
  if (problem.kind === 'qubo') return qubitCount(problem) <= QUICK_BITS ? [[exhaustive]] : [];
  const next: [Solver, GivenOptions?][] = suitsHull(problem)
    ? [[branchAndBound]]
    : suitsTrees(problem)
      ? [[exact, { method: 'trees' }]]
      : [];
  return [[exactByListing, { alternatives }], ...next, [relaxation, { repair: false }]];
}

/** The time that a prover may take however soon it is stopped. */
function leastSeconds(solver: Solver, problem: Problem): number {
  if (problem.kind === 'qubo') return 0;
  if (solver === exact || solver === relaxation) return setUpSeconds(problem);
  // Listing first counts the portfolios. Where the tree is there to take over, that is not worth being late for.
  return solver === exactByListing && suitsHull(problem) ? COUNTING_SECONDS * problem.limits.length : 0;
}

/** The proven optimum, or else the best bound that `seconds` of work give. Time that is left goes to `bestPlans`. */
export async function reference(
  problem: Problem,
  seconds: number,
  signal?: AbortSignal,
  bestPlans = 0,
): Promise<Reference> {
  const clock = new Clock({ cutoff: seconds, signal });
  const cutoffOfLast = clock.share(LAST_PROVER_SHARE).secondsLeft;
  const found: Reference = { objective: Infinity, rounding: 0 };
  let hasListed = false;
  for (const [solver, options] of proversOf(problem, bestPlans)) {
    if (found.bound?.optimum || signal?.aborted) break;
    // The trees are for problems that cannot be listed.
    if (solver === exact && hasListed) continue;
    // The relaxation cannot better the tree's bound. It stands in only if the tree had no time to give one.
    if (found.bound?.solver === branchAndBound.name) break;
    const settings = { cutoff: Math.max(cutoffOfLast, clock.secondsLeft), signal, options };
    if (leastSeconds(solver, problem) > settings.cutoff + BOUND_OVERRUN) continue;
    if (declineReason(solver, problem, options) !== undefined) continue;
    hasListed ||= solver === exactByListing;
    const { bound, status, objective, bits, holdings, fault, details, stopped } = await runSolver(
      solver,
      problem,
      settings,
    );
    const answer = Int32Array.from(bits ?? holdings?.flat() ?? { length: answerLength(problem) });
    const [optimum, rounding] = [status === 'optimal', roundingOf(problem, answer)];
    found.fault ??= fault;
    if (stopped === 'done') found.spectrum ??= (details as ExactDetails).alternatives?.map((plan) => plan.objective);
    found.rounding = Math.max(found.rounding, rounding);
    if (status !== 'infeasible') found.objective = Math.min(found.objective, objective!);
    if (bound !== null && (optimum || bound > (found.bound?.value ?? -Infinity)))
      found.bound = { value: bound, solver: solver.name, optimum, rounding };
  }
  return found;
}
