// Estimates a gradient from one round of counts. Every angle is moved at once, up or down by a pattern of signs, and each
// pattern is run with its opposite. An angle is credited only with the terms in its light cone: the rest is noise to it.
import type { Shots } from '../../circuit/shots.js';
import { argmin, range, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { ON_COUNTS } from '../defaults.js';
import type { Readout } from './readout.js';

/** Entry (row, column) of Sylvester's Hadamard matrix, whose columns are orthogonal. */
function hadamard(row: number, column: number): number {
  let sign = 1;
  for (let shared = row & column; shared !== 0; shared &= shared - 1) sign = -sign;
  return sign;
}

/**
 * The terms of the loss that shots estimate: each bit's mean, and then the covariance of each pair that the circuit can
 * correlate. Bits that lie further apart are taken to be independent.
 */
export class Terms {
  readonly pairs: [number, number][] = [];
  /** For each parameter: the terms that it is credited with. */
  private readonly credited: number[][];

  /** Without `isLocal` every angle is credited with every term, which is plain SPSA. */
  constructor(
    private readonly cones: number[][],
    readonly qubits: number,
    private readonly isLocal: boolean,
  ) {
    const [termsOf, known] = [range(qubits).map((qubit) => [qubit]), new Set<number>()];
    for (const near of cones.map((cone) => cone.slice(0, ON_COUNTS.correlated))) {
      for (const [i, j] of near.flatMap((i) => near.filter((j) => i < j).map((j) => [i, j]))) {
        if (known.size === known.add(i * qubits + j).size) continue;
        const term = qubits + this.pairs.push([i, j]) - 1;
        termsOf[i].push(term);
        termsOf[j].push(term);
      }
    }
    this.credited = cones.map((cone) => [...new Set(cone.flatMap((qubit) => termsOf[qubit]))]);
  }

  /** The mean number of angles that can change a qubit. */
  get anglesPerQubit(): number {
    return sum(this.cones.map(({ length }) => length)) / this.qubits;
  }

  /** The terms' values in some shots, with the readout errors undone. */
  measured(shots: Shots, { floor, contrast }: Readout): Float64Array {
    const { qubits, pairs } = this;
    const values = new Float64Array(qubits + pairs.length);
    for (let q = 0; q < qubits; q++) values[q] = shots.shareOfOnes(q);
    pairs.forEach(([i, j], k) => {
      values[qubits + k] = (shots.shareOfOnes(i, j) - values[i] * values[j]) / (contrast[i] * contrast[j]);
    });
    for (let q = 0; q < qubits; q++) values[q] = (values[q] - floor[q]) / contrast[q];
    return values;
  }

  /**
   * The sign of each angle in each of `count` patterns, a power of two. Angles whose light cones meet get different columns
   * of a Hadamard matrix as far as there are enough, so that their effects cancel from each other's estimates.
   */
  patterns(count: number, random: Random): Int8Array[] {
    const [patterns, taken] = [
      range(count).map(() => new Int8Array(this.cones.length)),
      new Int32Array(this.qubits * count),
    ];
    const clashes = new Float64Array(count);
    this.cones.forEach((cone, k) => {
      for (let column = 0; column < count; column++) {
        clashes[column] = random.uniform();
        for (const qubit of cone) clashes[column] += taken[qubit * count + column];
      }
      const [column, sign] = [argmin(clashes), 2 * random.below(2) - 1];
      for (const qubit of cone) taken[qubit * count + column]++;
      patterns.forEach(
        (signs, row) => (signs[k] = this.isLocal ? sign * hadamard(row, column) : 2 * random.below(2) - 1),
      );
    });
    return patterns;
  }

  /** The mean change of the loss that each angle's sign went with. `changes` has that of each term, for each pattern. */
  credit(patterns: Int8Array[], changes: Float64Array[]): Float64Array {
    const credits = new Float64Array(this.cones.length);
    patterns.forEach((signs, row) => {
      const change = changes[row];
      const whole = this.isLocal ? 0 : sum(change);
      this.credited.forEach((terms, k) => {
        let own = whole;
        if (this.isLocal) for (const term of terms) own += change[term];
        credits[k] += (signs[k] * own) / patterns.length;
      });
    });
    return credits;
  }
}
