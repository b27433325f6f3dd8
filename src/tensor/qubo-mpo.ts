import { range } from '../core/arrays.js';
import { registerBits, type Qubo } from '../qubo/qubo.js';
import { forEachPair } from '../qubo/sparse.js';
import { buildMpo, DONE, type DiagonalMpo, type Terms } from './diagonal-mpo.js';

/** A bit's own value, and the identity. */
const [BIT, IDENTITY] = [
  [0, 1],
  [1, 1],
];

/**
 * A QUBO as an MPO with one site for each bit, in units of `unit` and without the offset of `objective`. The ramped
 * part is what `penalised`, which has the same registers, adds to it. One channel carries a whole register's running
 * value, so blocks need far fewer channels than bits. `siteOf` gives each bit's site, if that is not its own number.
 */
export function quboMpo(objective: Qubo, penalised: Qubo, unit = 1, siteOf = range(objective.size)): DiagonalMpo {
  const { size, weight, register } = objective;
  const bitsOf = registerBits(objective);
  // Register r has carrier r, and those of the single bits follow.
  const ofBit = (i: number): number => bitsOf.length + i;
  const spans = bitsOf.map((bits) => bits.map((i) => siteOf[i]).sort((a, b) => a - b));

  const place = (terms: Terms, { linear, pairs, squares, blocks }: Qubo, factor: number, ramped: boolean): void => {
    const close = (r: number, s: number, value: number): void => {
      for (const j of bitsOf[s]) terms.close(r, siteOf[j], BIT, factor * value * weight[j], ramped);
    };
    for (let i = 0; i < size; i++)
      terms.onSite(siteOf[i], BIT, factor * (linear[i] + squares[register[i]] * weight[i] ** 2), ramped);
    forEachPair(pairs, (i, j, value) =>
      terms.close(ofBit(siteOf[i] < siteOf[j] ? i : j), Math.max(siteOf[i], siteOf[j]), BIT, factor * value, ramped),
    );
    squares.forEach((value, r) => close(r, r, 2 * value));
    forEachPair(blocks, (r, s, value) => {
      if (spans[r][0] < spans[s].at(-1)!) close(r, s, value);
      if (spans[s][0] < spans[r].at(-1)!) close(s, r, value);
    });
  };
  return buildMpo(size, (terms) => {
    bitsOf.forEach((bits, r) => bits.forEach((i) => terms.open(r, siteOf[i], BIT, weight[i])));
    for (let i = 0; i < size; i++) terms.open(ofBit(i), siteOf[i], BIT, 1);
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
export function leastChannels({ size, pairs }: Qubo, siteOf = range(size)): number {
  const [reach, endingAt] = [new Int32Array(size), new Int32Array(size)];
  forEachPair(pairs, (i, j) => {
    const first = Math.min(siteOf[i], siteOf[j]);
    reach[first] = Math.max(reach[first], siteOf[i], siteOf[j]);
  });
  let [open, most] = [0, 0];
  reach.forEach((last, site) => {
    open -= endingAt[site];
    if (last <= site) return;
    endingAt[last]++;
    most = Math.max(most, ++open);
  });
  return DONE + 1 + most;
}

/** Where each bit stands, if the chain has them in this order. */
export function sitesOf(order: number[]): number[] {
  const sites = range(order.length);
  order.forEach((bit, site) => (sites[bit] = site));
  return sites;
}
