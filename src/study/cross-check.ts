// Several solvers' answers to one problem test each other's proofs, and that of the bound shown beside them.
import type { Reference } from '../catalogue/reference.js';
import { argmin } from '../core/arrays.js';
import type { Problem } from '../problems/problem.js';
import { contradiction, withBound, withClaimTested, withFault, type Bound } from '../solver/proof.js';
import type { Result } from '../solver/result.js';
import { roundingOf } from '../solver/rounding.js';
import { withOptimumShare } from '../solver/samples.js';

export interface CrossCheck {
  /** In the order given, each beside the bound, and without any proof that an answer contradicts. */
  results: Result[];
  /** The reference's bound, unless an answer contradicts it. */
  bound?: Bound;
  /** What was wrong with the reference's proof. */
  fault?: string;
}

/** Objectives and bounds are those of the minimised problem, as `runSolver` gives them. */
export function crossCheck(problem: Problem, results: Result[], reference: Partial<Reference> = {}): CrossCheck {
  const feasible = results.filter(({ status }) => status !== 'infeasible');
  const best = feasible.length > 0 ? feasible[argmin(feasible.map(({ objective }) => objective!))] : undefined;
  const least = Math.min(best?.objective ?? Infinity, reference.objective ?? Infinity);
  const answer = best && Int32Array.from(best.bits ?? best.holdings!.flat());
  const rounding = Math.max(reference.rounding ?? 0, answer ? roundingOf(problem, answer) : 0);
  const faultOf = (bound: Bound): string | undefined => contradiction({ ...bound, rounding }, least, best?.input);

  const withdrawn = reference.bound && faultOf(reference.bound);
  const bound = withdrawn ? undefined : reference.bound;
  const checked = (given: Result): Result => {
    const result = withClaimTested(given, least, rounding);
    const fault = result.boundBy && faultOf({ ...result.boundBy, value: result.bound! });
    return withOptimumShare(withBound(fault ? withFault(result, fault) : result, bound && { ...bound, rounding }));
  };
  const fault = withdrawn ?? reference.fault;
  return { results: results.map(checked), bound, ...(fault && { fault }) };
}
