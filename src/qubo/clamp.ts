import { flatQubo, registerValues, type Qubo } from './qubo.js';
import { SparseBuilder } from './sparse.js';

/** The QUBO in some of the bits, the others being held as they are in `bits`. Its energies differ from the whole's by a constant. */
export function clamp(qubo: Qubo, bits: Uint8Array, free: readonly number[]): Qubo {
  const { pairs, blocks, register, weight, squares } = qubo;
  const held = bits.slice();
  const position = new Map(free.map((bit, k) => [bit, k]));
  const freeIn = new Map<number, number[]>();
  for (const bit of free) {
    held[bit] = 0;
    freeIn.set(register[bit], [...(freeIn.get(register[bit]) ?? []), bit]);
  }
  const registers = registerValues(qubo, held);
  const couplings = new SparseBuilder();
  const linear = Float64Array.from(free, (i, k) => {
    const [r, w] = [register[i], weight[i]];
    const couple = (j: number, value: number): unknown =>
      j > i && position.has(j) && couplings.add(k, position.get(j)!, value);
    const coupleRegister = (s: number, value: number): void =>
      freeIn.get(s)?.forEach((j) => couple(j, value * w * weight[j]));
    let own = qubo.linear[i] + squares[r] * w * (w + 2 * registers[r]);
    coupleRegister(r, 2 * squares[r]);
    for (let e = pairs.start[i]; e < pairs.start[i + 1]; e++) {
      own += pairs.value[e] * held[pairs.column[e]];
      couple(pairs.column[e], pairs.value[e]);
    }
    for (let e = blocks.start[r]; e < blocks.start[r + 1]; e++) {
      own += w * blocks.value[e] * registers[blocks.column[e]];
      coupleRegister(blocks.column[e], blocks.value[e]);
    }
    return own;
  });
  return flatQubo(0, linear, couplings.build(free.length));
}

/** What flipping each bit alone would add to the energy. */
export function flipCosts(qubo: Qubo, bits: Uint8Array): Float64Array {
  const { pairs, blocks, register, weight, squares } = qubo;
  const registers = registerValues(qubo, bits);
  const fields = squares.map((square, r) => {
    let field = 2 * square * registers[r];
    for (let e = blocks.start[r]; e < blocks.start[r + 1]; e++) field += blocks.value[e] * registers[blocks.column[e]];
    return field;
  });
  return qubo.linear.map((own, i) => {
    for (let e = pairs.start[i]; e < pairs.start[i + 1]; e++) own += pairs.value[e] * bits[pairs.column[e]];
    return (1 - 2 * bits[i]) * (own + weight[i] * fields[register[i]]) + squares[register[i]] * weight[i] ** 2;
  });
}
