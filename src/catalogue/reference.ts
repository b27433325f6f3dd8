import { exact, exactByListing, suitsTrees } from '../classical/exact/exact.js';
import { exhaustive } from '../classical/exact/exhaustive.js';
import { relaxation } from '../classical/relaxation/relaxation.js';
import { qubitCount, type Problem } from '../problems/problem.js';
import type { Bound } from '../solver/result.js';
import { declineReason, runSolver } from '../solver/run-solver.js';
import type { Solver } from '../solver/solver.js';

/** A bare QUBO of up to this many bits is enumerated in a fraction of a second. */
const QUICK_BITS = 26;

function proversOf(problem: Problem): Solver[] {
  if (problem.kind === 'qubo') return qubitCount(problem) <= QUICK_BITS ? [exhaustive] : [];
  return [suitsTrees(problem) ? exact : exactByListing, relaxation];
}

/** The proven optimum, or else the best bound that `seconds` of work give, to show beside another solver's answer. */
export async function referenceBound(
  problem: Problem,
  seconds: number,
  signal?: AbortSignal,
): Promise<Bound | undefined> {
  const end = performance.now() + 1000 * seconds;
  let best: Bound | undefined;
  for (const solver of proversOf(problem).filter((prover) => declineReason(prover, problem) === undefined)) {
    if (best?.optimum || signal?.aborted) break;
    const { bound, status } = await runSolver(solver, problem, {
      cutoff: Math.max(seconds / 4, (end - performance.now()) / 1000),
      signal,
      options: solver === relaxation ? { repair: false } : {},
    });
    const optimum = status === 'optimal';
    if (bound !== null && (optimum || bound > (best?.value ?? -Infinity)))
      best = { value: bound, solver: solver.name, optimum };
  }
  return best;
}
