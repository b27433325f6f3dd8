// Parts of a problem, on which an ansatz shows how it changes with the number of qubits.
import { firstPeriods } from '../../model/trajectory.js';
import { toQubo, type Problem } from '../../problems/problem.js';
import { flatQubo, quboRows, type Qubo } from '../../qubo/qubo.js';
import { SparseBuilder } from '../../qubo/sparse.js';
import { NARROWER } from './defaults.js';

/** The QUBO with all but its first bits held at 0. */
function firstBits(qubo: Qubo, size: number): Problem {
  const [linear, pairs] = [new Float64Array(size), new SparseBuilder()];
  for (const row of quboRows(qubo)) {
    if (row.bit === size) break;
    linear[row.bit] = row.linear;
    for (const [other, value] of row.couplings) if (other < size) pairs.add(row.bit, other, value);
  }
  return { kind: 'qubo', qubo: flatQubo(qubo.offset, linear, pairs.build(size)) };
}

/** From the narrowest. They have the problem's first periods, or where those are too few the first bits of its QUBO. */
export function narrowerProblems(problem: Problem): Problem[] {
  if (problem.kind === 'trajectory' && problem.periods.length >= NARROWER.leastPeriods) {
    const counts = NARROWER.shares.map((share) => Math.max(1, Math.floor(share * problem.periods.length)));
    return [...new Set(counts)].map((count) => firstPeriods(problem, count));
  }
  const { qubo } = toQubo(problem);
  return NARROWER.bits.filter((size) => size < qubo.size).map((size) => firstBits(qubo, size));
}
