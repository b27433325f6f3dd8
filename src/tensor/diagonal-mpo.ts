// Matrix product operators W[site][a][b][s'][s]. A channel, a or b, says how much of a term has been placed so far.
import { RecordLayout } from '../core/kernel.js';

/** Nothing has been placed yet, and a whole term has been placed. Every other channel carries a term that is still open. */
export const [START, DONE] = [0, 1];

/** One entry of a general MPO. If `driven`, its value is multiplied by minus the driver's strength. */
export interface SparseEntry {
  left: number;
  right: number;
  bra: number;
  ket: number;
  value: number;
  driven: boolean;
}

/** A diagonal operator on one site, as its value at each level. */
export type Diagonal = readonly number[];

/**
 * Takes the terms of a sum of diagonal operators on one or two sites. A `ramped` term is switched on gradually.
 * Two-site terms come in numbered carriers. A carrier stands for Σ open_i ⊗ close_j, over each of its opening sites i
 * before each of its closing sites j, and takes only one channel for all of them.
 */
export interface Terms {
  onSite(site: number, operator: Diagonal, factor: number, ramped?: boolean): void;
  open(carrier: number, site: number, operator: Diagonal, factor: number): void;
  close(carrier: number, site: number, operator: Diagonal, factor: number, ramped?: boolean): void;
}

/** How a term acts on its channel: from START into it, from it into DONE, or by ending its way through the site. */
export const [OPENS, CLOSES, CUT] = [0, 1, 2];

/** One term: its role, its channel, and where its operator starts in `operators`. */
export const TERM = new RecordLayout('dmrg/network.ts', 'Term', { role: 'i32', channel: 'i32', operator: 'i32' });

/** The MPO of a sum of diagonal terms on one or two sites. A channel passes through a site unchanged unless it is cut there. */
export interface DiagonalMpo {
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

/** A carrier's way along the chain. */
interface Span {
  first: number;
  last: number;
  channel: number;
}

/** Gives each carrier that does anything a channel, from its first site to its last. There the channel is free again. */
function assignChannels(list: (terms: Terms) => void): { spans: Span[]; used: Span[]; channels: number } {
  const spans: Span[] = [];
  const spanOf = (carrier: number): Span => {
    while (spans.length <= carrier) spans.push({ first: Infinity, last: -1, channel: -1 });
    return spans[carrier];
  };
  list({
    onSite() {},
    open(carrier, site) {
      const span = spanOf(carrier);
      span.first = Math.min(span.first, site);
    },
    close(carrier, site, _operator, factor) {
      const span = spanOf(carrier);
      if (factor !== 0) span.last = Math.max(span.last, site);
    },
  });
  const used = spans.filter(({ first, last }) => first < last).sort((a, b) => a.first - b.first);
  const busyUntil = [Infinity, Infinity];
  for (const span of used) {
    let channel = 0;
    while (channel < busyUntil.length && busyUntil[channel] > span.first) channel++;
    busyUntil[(span.channel = channel)] = span.last;
  }
  return { spans, used, channels: busyUntil.length };
}

const NO_OPERATOR: Diagonal = [];

/**
 * The MPO of the terms that `list` gives. It is called several times and must give the same terms each time, so that
 * millions of them are never held but in the MPO's own arrays.
 */
export function buildMpo(sites: number, list: (terms: Terms) => void): DiagonalMpo {
  const { spans, used, channels } = assignChannels(list);
  type Visit = (
    role: number,
    channel: number,
    site: number,
    operator: Diagonal,
    factor: number,
    ramped?: boolean,
  ) => void;
  const forEachTerm = (visit: Visit): void => {
    for (const { first, last, channel } of used)
      for (const site of [first, last]) visit(CUT, channel, site, NO_OPERATOR, 0);
    list({
      onSite(site, operator, factor, ramped) {
        if (factor !== 0) visit(OPENS, DONE, site, operator, factor, ramped);
      },
      open(carrier, site, operator, factor) {
        if (site < spans[carrier].last) visit(OPENS, spans[carrier].channel, site, operator, factor);
      },
      close(carrier, site, operator, factor, ramped) {
        const { first, channel } = spans[carrier];
        if (site > first && factor !== 0) visit(CLOSES, channel, site, operator, factor, ramped);
      },
    });
  };
  const siteStarts = new Int32Array(sites + 1);
  forEachTerm((_role, _channel, site) => siteStarts[site + 1]++);
  for (let site = 0; site < sites; site++) siteStarts[site + 1] += siteStarts[site];

  const count = siteStarts[sites];
  const [terms, fixed, ramped] = [new Uint8Array(TERM.bytes * count), new Float64Array(count), new Float64Array(count)];
  const [filled, operators, operatorStarts] = [siteStarts.slice(), [] as number[], new Map<Diagonal, number>()];
  const records = new DataView(terms.buffer);
  forEachTerm((role, channel, site, diagonal, factor, isRamped) => {
    let operator = operatorStarts.get(diagonal);
    if (operator === undefined)
      operatorStarts.set(diagonal, (operator = operators.push(...diagonal) - diagonal.length));
    const k = filled[site]++;
    TERM.write(records, k, { role, channel, operator });
    (isRamped ? ramped : fixed)[k] = factor;
  });
  return { channels, siteStarts, terms, operators: Float64Array.from(operators), fixed, ramped };
}

/** Each term's factor, with this share of the ramped ones switched on. */
export function termFactors({ fixed, ramped }: DiagonalMpo, ramp: number): Float64Array {
  return fixed.map((factor, k) => factor + ramp * ramped[k]);
}
