import { range } from '../core/arrays.js';

/** An operator on one site, as its non-zero entries. */
export type Operator = readonly (readonly [bra: number, ket: number, value: number])[];

export function diagonal(levels: number, value: (level: number) => number): Operator {
  return range(levels).map((s) => [s, s, value(s)]);
}

/** H = fixed + g · driver + c · ramped, where the strengths g and c change from sweep to sweep. */
const PARTS = ['fixed', 'driver', 'ramped'] as const;
export type Part = (typeof PARTS)[number];

/** An operator on one site, times a factor, in one part of the Hamiltonian. */
export type Placed = [site: number, operator: Operator, factor: number, part: Part];

/** The two-site terms Σ open_i ⊗ close_j, over every opening site i before a closing site j. They share one channel. */
export interface Carrier {
  /** The charge that its openings add. */
  shift: -1 | 0 | 1;
  opens: [site: number, operator: Operator][];
  closes: Placed[];
}

export interface Hamiltonian {
  levels: number[];
  onSite: Placed[];
  carriers: Carrier[];
}

/**
 * A matrix product operator W[site][a][b][s'][s], by its non-zero entries. Channel 0 is "start": nothing has been placed
 * yet. Channel 1 is "done". Entries are grouped into transitions, which share s', s and the charge shift of a.
 */
export interface Mpo {
  channels: number;
  /** The channels with shift δ are groups[δ + 1] … groups[δ + 4] − 1. */
  groups: Int32Array;
  /** A site's transitions are siteStart[site] … siteStart[site + 1] − 1. */
  siteStart: Int32Array;
  /** Five integers each: s', s, shift, first entry, end entry. */
  transitions: Int32Array;
  /** a and b of each entry. */
  entryChannels: Int32Array;
  /** Each entry's value in each of the three parts. */
  entryParts: Float64Array;
}

const [START, DONE] = [0, 1];

/** The first and last site of each carrier that does anything, in order of the first. */
function spans(carriers: Carrier[]): { carrier: Carrier; first: number; last: number }[] {
  return carriers
    .map((carrier) => ({
      carrier,
      first: carrier.opens.reduce((first, [site]) => Math.min(first, site), Infinity),
      last: carrier.closes.reduce((last, [site, , factor]) => (factor === 0 ? last : Math.max(last, site)), -1),
    }))
    .filter(({ first, last }) => first < last)
    .sort((a, b) => a.first - b.first);
}

/** Gives each carrier a channel within the group of its shift. A channel is free again at the site where it closes. */
function assignChannels(carriers: Carrier[]): {
  groups: Int32Array;
  assigned: (ReturnType<typeof spans>[number] & { channel: number })[];
} {
  const busyUntil: Record<number, number[]> = { 0: [Infinity, Infinity], 1: [], [-1]: [] };
  const slots = spans(carriers).map((span) => {
    const busy = busyUntil[span.carrier.shift];
    const free = busy.findIndex((last) => last <= span.first);
    const slot = free < 0 ? busy.length : free;
    busy[slot] = span.last;
    return { ...span, slot };
  });
  const [plain, raising, lowering] = [0, 1, -1].map((shift) => busyUntil[shift].length);
  const groups = Int32Array.of(plain + raising, 0, plain, plain + raising + lowering, plain, plain + raising);
  return { groups, assigned: slots.map((span) => ({ ...span, channel: groups[span.carrier.shift + 1] + span.slot })) };
}

export function buildMpo({ levels, onSite, carriers }: Hamiltonian): Mpo {
  const { groups, assigned } = assignChannels(carriers);
  const channels = groups[3];
  const identities = new Map([...new Set(levels)].map((count) => [count, diagonal(count, () => 1)]));
  const placed = levels.map((): [a: number, b: number, shift: number, Operator, factor: number, Part][] => []);
  const pass = (site: number, channel: number, shift: number): unknown =>
    placed[site].push([channel, channel, shift, identities.get(levels[site])!, 1, 'fixed']);

  levels.forEach((_, site) => [START, DONE].forEach((channel) => pass(site, channel, 0)));
  for (const [site, ...term] of onSite) placed[site].push([START, DONE, 0, ...term]);
  for (const { carrier, first, last, channel } of assigned) {
    for (const [site, operator] of carrier.opens)
      if (site < last) placed[site].push([START, channel, 0, operator, 1, 'fixed']);
    for (const [site, ...term] of carrier.closes)
      if (site > first) placed[site].push([channel, DONE, carrier.shift, ...term]);
    for (let site = first + 1; site < last; site++) pass(site, channel, carrier.shift);
  }

  const [siteStart, transitions, entryChannels, entryParts]: number[][] = [[0], [], [], []];
  placed.forEach((terms, site) => {
    const grouped = new Map<number, { head: number[]; entries: Map<number, number[]> }>();
    for (const [a, b, shift, operator, factor, part] of terms) {
      for (const [bra, ket, value] of operator) {
        if (value * factor === 0) continue;
        const key = 3 * (bra * levels[site] + ket) + shift;
        if (!grouped.has(key)) grouped.set(key, { head: [bra, ket, shift], entries: new Map() });
        const { entries } = grouped.get(key)!;
        if (!entries.has(a * channels + b)) entries.set(a * channels + b, [0, 0, 0]);
        entries.get(a * channels + b)![PARTS.indexOf(part)] += value * factor;
      }
    }
    for (const { head, entries } of grouped.values()) {
      transitions.push(...head, entryChannels.length / 2, entryChannels.length / 2 + entries.size);
      for (const [pair, parts] of entries) {
        entryChannels.push(Math.floor(pair / channels), pair % channels);
        entryParts.push(...parts);
      }
    }
    siteStart.push(transitions.length / 5);
  });
  return {
    channels,
    groups,
    siteStart: Int32Array.from(siteStart),
    transitions: Int32Array.from(transitions),
    entryChannels: Int32Array.from(entryChannels),
    entryParts: Float64Array.from(entryParts),
  };
}

/** The values of the entries at the given strengths. */
export function entryValues({ entryParts }: Mpo, driver: number, ramp: number): Float64Array {
  const values = new Float64Array(entryParts.length / 3);
  for (let e = 0; e < values.length; e++)
    values[e] = entryParts[3 * e] + driver * entryParts[3 * e + 1] + ramp * entryParts[3 * e + 2];
  return values;
}
