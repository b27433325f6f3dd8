// A chain whose tensors are written down from its gates, with nothing cut away.
import { largestMagnitude, range } from '../../core/arrays.js';
import { NANOSECONDS, shotWork } from '../defaults.js';
import { inSlices, visiting, type Work } from '../../core/work.js';
import type { OpenChain } from './kernel.js';
import { spanOf, type Factor, type Link } from './links.js';

/**
 * Lists the factors by site. A bond's index has one digit for each link that crosses it, the earliest link lowest. Gives
 * the way to write the tensors at the angles that are set.
 */
export function* loadingExact(chain: OpenChain, links: Link[]): Work<() => Work> {
  const { kernel, siteOf, bonds, bond } = chain;
  const sites = range(siteOf.size).map(() => ({
    touching: [] as { link: Link; factor: Factor; stride: number }[],
    passing: [0],
  }));
  const placeValues = bonds.map(() => 1);
  yield* visiting(links, NANOSECONDS.gate, (link) => {
    const [first, last] = spanOf(link, siteOf);
    const factorAt = new Map(link.factors.map((factor) => [siteOf.get(factor.qubit)!, factor]));
    for (let site = first; site <= last; site++) {
      const stride =
        (site > first ? placeValues[site] * 2 * bonds[site + 1] : 0) + (site < last ? placeValues[site + 1] : 0);
      const [factor, { touching, passing }] = [factorAt.get(site), sites[site]];
      if (factor) touching.push({ link, factor, stride });
      else sites[site].passing = range(link.rank).flatMap((term) => passing.map((offset) => offset + term * stride));
    }
    for (let after = first + 1; after <= last; after++) placeValues[after] *= link.rank;
  });
  let [index, mostBranches] = [0, 1];
  yield* visiting(
    sites.entries(),
    NANOSECONDS.gate * (1 + links.length / sites.length),
    ([site, { touching, passing }]) => {
      const offsets = kernel.put(Int32Array.from(passing));
      kernel.call.setBranching(site, index, index + touching.length, offsets, passing.length);
      let [branches, total] = [1, 1];
      for (const { link, factor, stride } of touching) {
        chain.setFactor(index, link, factor);
        kernel.call.setStride(index++, stride);
        total += branches *= link.rank;
      }
      mostBranches = Math.max(mostBranches, total);
    },
  );
  kernel.call.openExact(mostBranches, largestMagnitude(links.map(({ rank }) => rank)));
  return () => inSlices(sites.length, shotWork(bond) + NANOSECONDS.lookup * mostBranches, kernel.call.buildExact);
}
