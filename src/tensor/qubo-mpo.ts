import { range } from '../core/arrays.js';
import { registerBits, type Qubo } from '../qubo/qubo.js';
import { forEachPair } from '../qubo/sparse.js';
import { buildMpo, type Carrier, type Mpo, type Placed } from './mpo.js';

/** A bit's own value, and the identity. */
const [BIT, IDENTITY] = [
  [0, 1],
  [1, 1],
];

/**
 * A QUBO as an MPO with one site for each bit, in units of `unit` and without the offset of `objective`. The ramped
 * part is what `penalised`, which has the same registers, adds to it. One channel carries a whole register's running
 * value, so blocks need far fewer channels than bits.
 */
export function quboMpo(objective: Qubo, penalised: Qubo, unit = 1): Mpo {
  const { size, weight, register } = objective;
  const bitsOf = registerBits(objective);
  const onSite: Placed[] = [];
  const ofBit = range(size).map((i): Carrier => ({ opens: [[i, BIT, 1]], closes: [] }));
  const ofRegister = bitsOf.map((bits): Carrier => ({ opens: bits.map((i) => [i, BIT, weight[i]]), closes: [] }));

  const place = ({ linear, pairs, squares, blocks }: Qubo, factor: number, ramped: boolean): void => {
    const close = (r: number, s: number, value: number): void =>
      bitsOf[s].forEach((j) => ofRegister[r].closes.push([j, BIT, factor * value * weight[j], ramped]));
    linear.forEach((own, i) => onSite.push([i, BIT, factor * (own + squares[register[i]] * weight[i] ** 2), ramped]));
    forEachPair(pairs, (i, j, value) => ofBit[i].closes.push([j, BIT, factor * value, ramped]));
    squares.forEach((value, r) => close(r, r, 2 * value));
    forEachPair(blocks, (r, s, value) => {
      if (bitsOf[r][0] < bitsOf[s].at(-1)!) close(r, s, value);
      if (bitsOf[s][0] < bitsOf[r].at(-1)!) close(s, r, value);
    });
  };
  place(objective, 1 / unit, false);
  if (penalised !== objective) {
    place(penalised, 1 / unit, true);
    place(objective, -1 / unit, true);
    onSite.push([0, IDENTITY, (penalised.offset - objective.offset) / unit, true]);
  }
  return buildMpo(size, onSite, [...ofRegister, ...ofBit]);
}
