import { range } from '../../core/arrays.js';
import { energy, expand, type Qubo } from '../../qubo/qubo.js';
import { forEachPair } from '../../qubo/sparse.js';
import type { Run } from '../../solver/run.js';

/** The low bits, whose energies among themselves are tabulated once. */
const INNER_BITS = 14;

const gray = (index: number): number => index ^ (index >> 1);

/** The lowest of inner[k] + Σ_i field_i x_i over x = gray(k), where each step flips one bit. */
function scanInner(inner: Float64Array, field: Float64Array): [energy: number, bits: number] {
  let [lowest, at, linear] = [inner[0], 0, 0];
  for (let k = 1; k < inner.length; k++) {
    const flipped = 31 - Math.clz32(k & -k);
    linear += field[flipped];
    field[flipped] = -field[flipped];
    if (inner[k] + linear < lowest) [lowest, at] = [inner[k] + linear, k];
  }
  return [lowest, gray(at)];
}

/** Visits every bit string and gives the lowest, with whether it got to the end. */
export async function lowestBitString(qubo: Qubo, run: Run): Promise<{ bits: number[]; complete: boolean }> {
  const flat = expand(qubo);
  const low = Math.min(qubo.size, INNER_BITS);
  const bitsOf = (inner: number, outer: number): number[] =>
    range(qubo.size).map((i) => (i < low ? inner >> i : outer >> (i - low)) & 1);
  const inner = Float64Array.from({ length: 2 ** low }, (_, k) => energy(flat, bitsOf(gray(k), 0)) - flat.offset);

  let best = { energy: Infinity, bits: bitsOf(0, 0) };
  for (let outer = 0; outer < 2 ** (qubo.size - low); outer++) {
    // Sums start afresh for each setting of the high bits, so that rounding does not build up.
    const high = bitsOf(0, outer);
    const field = new Float64Array(low);
    forEachPair(flat.pairs, (i, j, value) => i < low && (field[i] += value * high[j]));
    const [lowest, bits] = scanInner(inner, field);
    const total = lowest + energy(flat, high);
    if (total < best.energy) best = { energy: total, bits: bitsOf(bits, outer) };
    if (await run.shouldStop()) return { bits: best.bits, complete: false };
  }
  return { bits: best.bits, complete: true };
}
