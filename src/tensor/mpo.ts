// Matrix product operators W[site][a][b][s'][s]. A channel, a or b, says how much of a term has been placed so far.
import { RecordLayout } from '../core/kernel.js';

/** Nothing has been placed yet, and a whole term has been placed. Every other channel carries a term that is still open. */
export const [START, DONE] = [0, 1];

/** One entry of a driver's MPO. Its value is minus the driver's strength if `driven`, and else 1. */
export interface DriverEntry {
  left: number;
  right: number;
  bra: number;
  ket: number;
  driven: boolean;
}

/** A diagonal operator on one site, as its value at each level. */
export type Diagonal = readonly number[];

/** An operator on one site times a factor. A `ramped` one is switched on gradually. */
export type Placed = [site: number, operator: Diagonal, factor: number, ramped?: boolean];

/** The two-site terms Σ open_i ⊗ close_j, over every opening site i before a closing site j. They share one channel. */
export interface Carrier {
  opens: Placed[];
  closes: Placed[];
}

/** How a term acts on its channel: from START into it, from it into DONE, or by ending its way through the site. */
export const [OPENS, CLOSES, CUT] = [0, 1, 2];

/** One term: its role, its channel, and where its operator starts in `operators`. */
export const TERM = new RecordLayout('dmrg/network.ts', 'Term', { role: 'i32', channel: 'i32', operator: 'i32' });

/** The MPO of a sum of diagonal terms on one or two sites. A channel passes through a site unchanged unless it is cut there. */
export interface Mpo {
  channels: number;
  /** A site's terms are siteStarts[site] … siteStarts[site + 1] − 1. */
  siteStarts: Int32Array;
  /** An array of `TERM` records. */
  terms: Uint8Array;
  operators: Float64Array;
  /** Each term's factor is fixed + ramp · ramped. */
  fixed: Float64Array;
  ramped: Float64Array;
}

/** Gives each carrier that does anything a channel, from its first site to its last. There the channel is free again. */
function assignChannels(carriers: Carrier[]): { carrier: Carrier; first: number; last: number; channel: number }[] {
  const busyUntil = [Infinity, Infinity];
  return carriers
    .map((carrier) => ({
      carrier,
      first: carrier.opens.reduce((first, [site]) => Math.min(first, site), Infinity),
      last: carrier.closes.reduce((last, [site, , factor]) => (factor === 0 ? last : Math.max(last, site)), -1),
    }))
    .filter(({ first, last }) => first < last)
    .sort((a, b) => a.first - b.first)
    .map((span) => {
      const free = busyUntil.findIndex((last) => last <= span.first);
      const channel = free < 0 ? busyUntil.length : free;
      busyUntil[channel] = span.last;
      return { ...span, channel };
    });
}

const NO_OPERATOR: Diagonal = [];

export function buildMpo(sites: number, onSite: Placed[], carriers: Carrier[]): Mpo {
  const assigned = assignChannels(carriers);
  const forEachTerm = (visit: (role: number, channel: number, placed: Placed) => void): void => {
    for (const placed of onSite) if (placed[2] !== 0) visit(OPENS, DONE, placed);
    for (const { carrier, first, last, channel } of assigned) {
      for (const site of [first, last]) visit(CUT, channel, [site, NO_OPERATOR, 0]);
      for (const placed of carrier.opens) if (placed[0] < last) visit(OPENS, channel, placed);
      for (const placed of carrier.closes) if (placed[0] > first && placed[2] !== 0) visit(CLOSES, channel, placed);
    }
  };
  const siteStarts = new Int32Array(sites + 1);
  forEachTerm((_role, _channel, [site]) => siteStarts[site + 1]++);
  for (let site = 0; site < sites; site++) siteStarts[site + 1] += siteStarts[site];

  const count = siteStarts[sites];
  const [terms, fixed, ramped] = [new Uint8Array(TERM.bytes * count), new Float64Array(count), new Float64Array(count)];
  const [filled, operators, operatorStarts] = [siteStarts.slice(), [] as number[], new Map<Diagonal, number>()];
  const records = new DataView(terms.buffer);
  forEachTerm((role, channel, [site, operator, factor, isRamped]) => {
    if (!operatorStarts.has(operator)) operatorStarts.set(operator, operators.push(...operator) - operator.length);
    const k = filled[site]++;
    TERM.write(records, k, { role, channel, operator: operatorStarts.get(operator) });
    (isRamped ? ramped : fixed)[k] = factor;
  });
  const channels = assigned.reduce((most, { channel }) => Math.max(most, channel + 1), 2);
  return { channels, siteStarts, terms, operators: Float64Array.from(operators), fixed, ramped };
}

/** Each term's factor, with this share of the ramped ones switched on. */
export function termFactors({ fixed, ramped }: Mpo, ramp: number): Float64Array {
  return fixed.map((factor, k) => factor + ramp * ramped[k]);
}
