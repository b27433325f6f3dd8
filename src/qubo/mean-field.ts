// A QUBO's mean when groups of its bits are independent: couplings between groups then see only the bits' means.
import { range } from '../core/arrays.js';
import type { Qubo } from './qubo.js';
import { rowSum, SparseBuilder, type Sparse } from './sparse.js';

/** Each register's mean, and the others' pull on it. They are kept between calls, which would else spend most on allocation. */
let [values, pulls] = [new Float64Array(0), new Float64Array(0)];

/** The mean energy of independent bits with these means, times `factor`. Its derivatives in them are added to `slopes`. */
export function meanField(qubo: Qubo, means: Float64Array, factor: number, slopes: Float64Array): number {
  if (factor === 0) return 0;
  const { size, linear, pairs, register, weight, squares, blocks } = qubo;
  if (values.length < squares.length) [values, pulls] = [0, 1].map(() => new Float64Array(squares.length));
  values.fill(0, 0, squares.length);
  for (let i = 0; i < size; i++) values[register[i]] += weight[i] * means[i];
  for (let r = 0; r < squares.length; r++) pulls[r] = rowSum(blocks, r, values);
  let total = qubo.offset;
  for (let i = 0; i < size; i++) {
    const r = register[i];
    const own = linear[i] + squares[r] * weight[i] * weight[i];
    const others =
      rowSum(pairs, i, means) + weight[i] * (pulls[r] + 2 * squares[r] * (values[r] - weight[i] * means[i]));
    total += means[i] * (own + others / 2);
    slopes[i] += factor * (own + others);
  }
  return factor * total;
}

/**
 * The quadratic terms that lie within one of the groups, on the groups' bits laid end to end. A register that is spread
 * over several groups becomes one register in each. A group of one bit gets no terms.
 */
export function termsWithin(qubo: Qubo, groups: number[][]): Qubo {
  const bits = groups.flat();
  const [pairs, blocks, squares] = [new SparseBuilder(), new SparseBuilder(), [] as number[]];
  const register = new Int32Array(bits.length);
  const copyEntries = (from: Sparse, places: Map<number, number>, to: SparseBuilder): void => {
    for (const [row, place] of places) {
      for (let k = from.start[row]; k < from.start[row + 1]; k++) {
        const other = places.get(from.column[k]);
        if (other !== undefined && other > place) to.add(place, other, from.value[k]);
      }
    }
  };
  let first = 0;
  for (const group of groups) {
    const registers = new Map<number, number>();
    group.forEach((bit, k) => {
      const r = qubo.register[bit];
      if (!registers.has(r)) registers.set(r, squares.push(group.length > 1 ? qubo.squares[r] : 0) - 1);
      register[first + k] = registers.get(r)!;
    });
    if (group.length > 1) {
      copyEntries(qubo.pairs, new Map(range(group.length).map((k) => [group[k], first + k])), pairs);
      copyEntries(qubo.blocks, registers, blocks);
    }
    first += group.length;
  }
  return {
    size: bits.length,
    offset: 0,
    linear: new Float64Array(bits.length),
    pairs: pairs.build(bits.length),
    register,
    weight: Float64Array.from(bits, (bit) => qubo.weight[bit]),
    squares: Float64Array.from(squares),
    blocks: blocks.build(squares.length),
  };
}
