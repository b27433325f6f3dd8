// What a QUBO costs a solver or a device.
import type { EncodingName } from '../qubo/encodings/list.js';
import { logFeasibleShare } from '../qubo/feasible-share.js';
import { encodingName } from '../qubo/holding-bits.js';
import { couplingCount, quboRows, type Qubo } from '../qubo/qubo.js';
import { storedCouplings } from '../qubo/size.js';
import { declinesQubo, qubitCount, toQubo, type Problem } from './problem.js';

/** The size of a QUBO, and how hard its form makes it. A figure is null where there is too much to count. */
export interface QuboCost {
  /** Absent for a bare QUBO. */
  encoding?: EncodingName;
  qubits: number;
  /** The pairs of bits that have a coefficient. */
  couplings: number | null;
  /** The least and the largest size of a coefficient that is not 0. A device has only so many digits for their ratio. */
  smallest: number | null;
  largest: number | null;
  /** The logarithm to base 10 of the share of all bit strings that spell a feasible plan. Null too if none does. */
  logFeasibleShare: number | null;
}

/** Writing out more couplings than this takes over a second. */
const MOST_COUNTED = 3_000_000;

/** A coefficient this much smaller than the largest is what rounding left of terms that cancel. */
const ROUNDING = 1e-14;

function coefficients(qubo: Qubo): Pick<QuboCost, 'couplings' | 'smallest' | 'largest'> {
  const sizes: number[] = [];
  let [couplings, largest] = [0, 0];
  for (const row of quboRows(qubo)) {
    couplings += row.couplings.length;
    for (const [, value] of [[0, row.linear], ...row.couplings])
      largest = Math.max(largest, sizes[sizes.push(Math.abs(value)) - 1]);
  }
  const smallest = sizes.reduce((least, size) => (size > ROUNDING * largest ? Math.min(least, size) : least), largest);
  return { couplings, smallest, largest };
}

/** Undefined if the problem has no QUBO. `built` is its QUBO, if that is in another layout or at hand. */
export function quboCost(problem: Problem, built?: Qubo): QuboCost | undefined {
  if (!built && declinesQubo(problem)) return undefined;
  const isBare = problem.kind === 'qubo';
  const qubo = built ?? (isBare || storedCouplings(problem) <= MOST_COUNTED ? toQubo(problem).qubo : undefined);
  const share = isBare ? 0 : logFeasibleShare(problem);
  return {
    ...(!isBare && { encoding: encodingName(problem) }),
    qubits: qubo?.size ?? qubitCount(problem),
    ...(qubo && couplingCount(qubo) <= MOST_COUNTED
      ? coefficients(qubo)
      : { couplings: null, smallest: null, largest: null }),
    logFeasibleShare: share === -Infinity ? null : share,
  };
}
