// Orders a connected part's qubits along a chain, so that few gates cross any bond.
import { argmin, largestMagnitude, sum } from '../../core/arrays.js';
import { counted, grouped, listed } from '../../core/wording.js';
import { NANOSECONDS, REORDERING_BITS } from '../defaults.js';
import { visiting, type Work } from '../../core/work.js';
import { sitesOf, spanOf, type Link } from './links.js';

export interface Layout {
  /** The qubit at each site. */
  order: number[];
  links: Link[];
  /** log₂ of the exact bond dimension after each site. */
  bondBits: Float64Array;
  /** The largest exact bond dimension. */
  bond: number;
}

function* layingOut(order: number[], links: Link[]): Work<Layout> {
  const siteOf = sitesOf(order);
  const bondBits = new Float64Array(order.length);
  yield* visiting(links, NANOSECONDS.coupling, (link) => {
    const [first, last] = spanOf(link, siteOf);
    bondBits[first] += Math.log2(link.rank);
    bondBits[last] -= Math.log2(link.rank);
  });
  for (let site = 1; site < order.length; site++) bondBits[site] += bondBits[site - 1];
  return { order, links, bondBits, bond: Math.round(2 ** largestMagnitude(bondBits)) };
}

/** Starts at one qubit, and always adds the neighbour that leaves the smallest bond; of equals, the first found. */
function* growingOrder(start: number, linksAt: Map<number, Link[]>): Work<number[]> {
  const placedOf = new Map<Link, number>();
  const [order, found, waiting] = [[] as number[], new Set([start]), [start]];
  const growth = (qubit: number): number =>
    sum(
      linksAt.get(qubit)!.map((link) => {
        const placed = placedOf.get(link) ?? 0;
        return Math.log2(link.rank) * (Number(placed === 0) - Number(placed === link.factors.length - 1));
      }),
    );
  while (waiting.length > 0) {
    yield waiting.length * linksAt.get(waiting[0])!.length * NANOSECONDS.bit;
    const [qubit] = waiting.splice(argmin(waiting.map(growth)), 1);
    order.push(qubit);
    for (const link of linksAt.get(qubit)!) {
      placedOf.set(link, (placedOf.get(link) ?? 0) + 1);
      if (placedOf.get(link)! > 1) continue;
      for (const { qubit: other } of link.factors) if (!found.has(other)) waiting.push((found.add(other), other));
    }
  }
  return order;
}

/** log₂ of the work of a contraction, up to a constant. */
function workBits({ bondBits }: Layout): number {
  const most = largestMagnitude(bondBits);
  return 3 * most + Math.log2(sum(bondBits.map((bits) => 8 ** (bits - most))));
}

/** The qubits' own order, which suits the cost best, unless another takes well under half the work. */
export function* choosingLayout(qubits: number[], links: Link[]): Work<Layout> {
  const natural = yield* layingOut(qubits, links);
  // No order of a connected part has a bond below 2.
  if (natural.bond <= 2) return natural;
  const linksAt = new Map(qubits.map((qubit): [number, Link[]] => [qubit, []]));
  for (const link of links) if (link.rank > 1) for (const { qubit } of link.factors) linksAt.get(qubit)!.push(link);
  // The end of one such order is far from its start, and so a good place to start the next.
  const first = yield* growingOrder(qubits[0], linksAt);
  const second = yield* growingOrder(first.at(-1)!, linksAt);
  const layouts = [natural, yield* layingOut(first, links), yield* layingOut(second, links)];
  return layouts[argmin(layouts.map((layout) => workBits(layout) - (layout === natural ? REORDERING_BITS : 0)))];
}

/** The widest bond and the gates that cross it, for a message. */
export function describeBond({ order, links, bondBits, bond }: Layout): string {
  const site = argmin(bondBits.map((bits) => -bits));
  const siteOf = sitesOf(order);
  const crossing = new Map<string, number>();
  for (const link of links) {
    const [first, last] = spanOf(link, siteOf);
    if (first > site || last <= site) continue;
    const [control, ...targets] = link.factors.map(({ qubit }) => siteOf.get(qubit)! <= site);
    const gates = link.gates === 1 ? 1 : targets.filter((side) => side !== control).length;
    crossing.set(link.name, (crossing.get(link.name) ?? 0) + gates);
  }
  const size = bond < 1e6 ? grouped(bond) : `2^${Math.round(bondBits[site])}`;
  const gates = listed([...crossing].map(([name, count]) => counted(count, `${name} gate`)));
  const [before, after] = order.slice(site, site + 2);
  return `bond dimension ${size}, for ${gates} across the bond between qubits ${before} and ${after}`;
}
