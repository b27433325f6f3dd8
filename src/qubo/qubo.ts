import { dot, range } from '../core/arrays.js';
import type { QuboOrigin } from './origin.js';
import { entryOf, forEachPair, pairSum, SparseBuilder, type Sparse } from './sparse.js';

/**
 * A QUBO, held by blocks. Bits x are grouped into registers y_r = Σ_{i in r} weight_i · x_i, and
 *
 *   E(x) = offset + Σ_i linear_i x_i + Σ_{i<j} pairs_ij x_i x_j + Σ_r squares_r y_r² + Σ_{r<s} blocks_rs y_r y_s.
 *
 * One entry of `blocks` stands for every coupling between the bits of two registers.
 */
export interface Qubo {
  size: number;
  offset: number;
  linear: Float64Array;
  pairs: Sparse;
  /** The register of each bit. */
  register: Int32Array;
  weight: Float64Array;
  squares: Float64Array;
  blocks: Sparse;
}

/** A QUBO with no model behind it: its answers are bit strings. */
export interface QuboProblem {
  kind: 'qubo';
  /** The energy to minimise: for a file that is maximised, minus its objective. */
  qubo: Qubo;
  origin?: QuboOrigin;
}

/** A QUBO with every coupling written out in `pairs`. All its bits lie in one register, with weight 0. */
export function flatQubo(offset: number, linear: Float64Array, pairs: Sparse): Qubo {
  const size = linear.length;
  const [register, weight, squares] = [new Int32Array(size), new Float64Array(size), new Float64Array(1)];
  return { size, offset, linear, pairs, register, weight, squares, blocks: new SparseBuilder().build(1) };
}

/** The same energy on more bits, of which the new ones have no terms. */
export function padded(qubo: Qubo, size: number): Qubo {
  if (size === qubo.size) return qubo;
  const longer = <Values extends Float64Array | Int32Array>(values: Values, room: Values): Values => (
    room.set(values),
    room
  );
  const { linear, pairs, register, weight } = qubo;
  return {
    ...qubo,
    size,
    linear: longer(linear, new Float64Array(size)),
    pairs: { ...pairs, start: longer(pairs.start, new Int32Array(size + 1).fill(pairs.column.length)) },
    register: longer(register, new Int32Array(size)),
    weight: longer(weight, new Float64Array(size)),
  };
}

/** The QUBO whose energy is minus this one's. */
export function negate(qubo: Qubo): Qubo {
  const opposite = (values: Float64Array): Float64Array => values.map((value) => 0 - value);
  const { offset, linear, pairs, squares, blocks } = qubo;
  return {
    ...qubo,
    offset: 0 - offset,
    linear: opposite(linear),
    pairs: { ...pairs, value: opposite(pairs.value) },
    squares: opposite(squares),
    blocks: { ...blocks, value: opposite(blocks.value) },
  };
}

export function registerValues(qubo: Qubo, bits: ArrayLike<number>): number[] {
  const values = new Array<number>(qubo.squares.length).fill(0);
  for (let i = 0; i < qubo.size; i++) values[qubo.register[i]] += qubo.weight[i] * bits[i];
  return values;
}

export function energy(qubo: Qubo, bits: ArrayLike<number>): number {
  const registers = registerValues(qubo, bits);
  const squared = registers.reduce((total, y, r) => total + qubo.squares[r] * y * y, 0);
  return qubo.offset + dot(qubo.linear, bits) + pairSum(qubo.pairs, bits) + squared + pairSum(qubo.blocks, registers);
}

/** The bits that count towards each register, ascending. */
export function registerBits(qubo: Qubo): number[][] {
  const bits = range(qubo.squares.length).map((): number[] => []);
  qubo.register.forEach((r, i) => qubo.weight[i] !== 0 && bits[r].push(i));
  return bits;
}

/** The coefficient of x_i x_j, for two different bits. */
export function coupling({ pairs, register, weight, squares, blocks }: Qubo, i: number, j: number): number {
  const [r, s] = [register[i], register[j]];
  return entryOf(pairs, i, j) + weight[i] * weight[j] * (r === s ? 2 * squares[r] : entryOf(blocks, r, s));
}

/** An upper bound on the number of coupled pairs of bits. */
export function couplingCount(qubo: Qubo): number {
  const widths = registerBits(qubo).map((bits) => bits.length);
  let count = widths.reduce((total, width) => total + (width * (width - 1)) / 2, qubo.pairs.value.length / 2);
  forEachPair(qubo.blocks, (r, s) => (count += widths[r] * widths[s]));
  return count;
}

/** Row i of a QUBO written out: the bit's own coefficient, and its couplings to later bits, ascending. */
interface QuboRow {
  bit: number;
  linear: number;
  couplings: [bit: number, value: number][];
}

/** Writes a QUBO out one row at a time, so that it is never held whole. */
export function* quboRows(qubo: Qubo): Generator<QuboRow> {
  const { size, pairs, blocks, register, weight, squares } = qubo;
  const bitsOf = registerBits(qubo);
  for (let i = 0; i < size; i++) {
    const row = new Map<number, number>();
    const add = (j: number, value: number): unknown => j > i && row.set(j, (row.get(j) ?? 0) + value);
    const r = register[i];
    for (let k = pairs.start[i]; k < pairs.start[i + 1]; k++) add(pairs.column[k], pairs.value[k]);
    for (const j of bitsOf[r]) add(j, 2 * squares[r] * weight[i] * weight[j]);
    for (let k = blocks.start[r]; k < blocks.start[r + 1]; k++) {
      for (const j of bitsOf[blocks.column[k]]) add(j, blocks.value[k] * weight[i] * weight[j]);
    }
    const couplings = [...row].filter(([, value]) => value !== 0).sort(([a], [b]) => a - b);
    yield { bit: i, linear: qubo.linear[i] + squares[r] * weight[i] ** 2, couplings };
  }
}

/** An equivalent QUBO with every coupling between registers written out as pairs of bits. */
export function expand(qubo: Qubo): Qubo {
  const linear = new Float64Array(qubo.size);
  const pairs = new SparseBuilder();
  for (const row of quboRows(qubo)) {
    linear[row.bit] = row.linear;
    for (const [j, value] of row.couplings) pairs.add(row.bit, j, value);
  }
  return flatQubo(qubo.offset, linear, pairs.build(qubo.size));
}
