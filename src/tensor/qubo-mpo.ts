import { registerBits, type Qubo } from '../qubo/qubo.js';
import { forEachPair } from '../qubo/sparse.js';
import { buildMpo, DONE, type Mpo, type Terms } from './mpo.js';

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
  // Register r has carrier r, and those of the single bits follow.
  const ofBit = (i: number): number => bitsOf.length + i;

  const place = (terms: Terms, { linear, pairs, squares, blocks }: Qubo, factor: number, ramped: boolean): void => {
    const close = (r: number, s: number, value: number): void => {
      for (const j of bitsOf[s]) terms.close(r, j, BIT, factor * value * weight[j], ramped);
    };
    for (let i = 0; i < size; i++)
      terms.onSite(i, BIT, factor * (linear[i] + squares[register[i]] * weight[i] ** 2), ramped);
    forEachPair(pairs, (i, j, value) => terms.close(ofBit(i), j, BIT, factor * value, ramped));
    squares.forEach((value, r) => close(r, r, 2 * value));
    forEachPair(blocks, (r, s, value) => {
      if (bitsOf[r][0] < bitsOf[s].at(-1)!) close(r, s, value);
      if (bitsOf[s][0] < bitsOf[r].at(-1)!) close(s, r, value);
    });
  };
  return buildMpo(size, (terms) => {
    bitsOf.forEach((bits, r) => bits.forEach((i) => terms.open(r, i, BIT, weight[i])));
    for (let i = 0; i < size; i++) terms.open(ofBit(i), i, BIT, 1);
    place(terms, objective, 1 / unit, false);
    if (penalised === objective) return;
    place(terms, penalised, 1 / unit, true);
    place(terms, objective, -1 / unit, true);
    terms.onSite(0, IDENTITY, (penalised.offset - objective.offset) / unit, true);
  });
}

/**
 * The channels of a QUBO's MPO, counted without building it: a bit holds one from its own site to that of the last bit
 * that it is paired with. Couplings between registers would add more.
 */
export function leastChannels({ size, pairs: { start, column } }: Qubo): number {
  const endingAt = new Int32Array(size);
  let [open, most] = [0, 0];
  for (let i = 0; i < size; i++) {
    open -= endingAt[i];
    const last = start[i + 1] > start[i] ? column[start[i + 1] - 1] : i;
    if (last <= i) continue;
    endingAt[last]++;
    most = Math.max(most, ++open);
  }
  return DONE + 1 + most;
}
