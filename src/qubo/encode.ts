import { range, sum } from '../core/arrays.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { binaryWeights, combine, digits, QuboBuilder, type Affine } from './builder.js';
import { derivePenalties, type Penalty } from './penalties.js';
import { registerValues, type Qubo } from './qubo.js';

/** A problem as a QUBO, with the way back. */
export interface Encoding {
  qubo: Qubo;
  /** One for each period; none for a bare QUBO. */
  penalties: Penalty[];
  /** The period-major units that a bit string stands for. */
  decode(bits: ArrayLike<number>): Int32Array;
  /** The bits that stand for an answer. */
  bitsOf(answer: Int32Array): number[];
}

/** The number of bits in a problem's QUBO, without building it. */
export function encodedSize({ lower, upper, periods }: TrajectoryProblem): number {
  return periods.length * sum(upper.map((top, n) => binaryWeights(top - lower[n]).length));
}

/**
 * Binary encoding (Mugel et al., Eq. 25). Bits run by period, then asset, then weight, lowest first.
 * `penaltyScale` multiplies the derived penalty weights; below 1 the ground state may be infeasible.
 */
export function encode(problem: TrajectoryProblem, { penaltyScale = 1 }: { penaltyScale?: number } = {}): Encoding {
  const { costs, lower, upper, initial, limits } = problem;
  const assets = lower.length;
  const builder = new QuboBuilder();
  const penalties = derivePenalties(problem).map(({ weight, centre }) => ({ weight: penaltyScale * weight, centre }));
  const holdings: Affine[] = [];
  builder.addConstant(costs.constant);

  penalties.forEach(({ weight, centre }, t) => {
    const units = range(assets).map((n): Affine => ({
      constant: lower[n],
      terms: [[builder.addRegister(binaryWeights(upper[n] - lower[n])), 1]],
    }));
    holdings.push(...units);
    units.forEach((u, n) => {
      const at = t * assets + n;
      const before = t > 0 ? holdings[at - assets] : { constant: initial[n], terms: [] };
      builder.add(u, costs.linear[at]);
      builder.addSquare(combine([1, u], [-1, before]), costs.tradeSquare[at]);
      builder.addSquare(u, costs.quadratic[t][n * assets + n]);
      for (let m = 0; m < n; m++) builder.addProduct(u, units[m], 2 * costs.quadratic[t][n * assets + m]);
    });
    for (const limit of limits) {
      const miss = combine(...units.map((u): [number, Affine] => [1, u]), [-1, { constant: limit.max, terms: [] }]);
      builder.addSquare(miss, weight);
      builder.add(miss, centre);
    }
  });

  const qubo = builder.build();
  const decode = (bits: ArrayLike<number>): Int32Array => {
    const registers = registerValues(qubo, bits);
    const units = new Int32Array(holdings.length);
    holdings.forEach(({ constant, terms }, at) => {
      units[at] = constant;
      for (const term of terms) units[at] += term[1] * registers[term[0]];
    });
    return units;
  };
  const bitsOf = (answer: Int32Array): number[] =>
    [...answer].flatMap((units, at) =>
      digits(units - lower[at % assets], binaryWeights(upper[at % assets] - lower[at % assets])),
    );
  return { qubo, penalties, decode, bitsOf };
}
