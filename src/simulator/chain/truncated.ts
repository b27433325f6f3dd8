// A chain that takes its gates one by one, and cuts each bond that a gate crosses back to the largest bond dimension.
import { largestMagnitude } from '../../core/arrays.js';
import { cutWork, gramWork, NANOSECONDS } from '../defaults.js';
import { inSlices, visiting, type Work } from '../../core/work.js';
import { checkMemory, type OpenChain } from './kernel.js';
import { spanOf, type Link } from './links.js';

/** A link's sites first … last, its terms, and its `factors` in the kernel from number `factor` on. */
interface Sweep {
  first: number;
  last: number;
  rank: number;
  factor: number;
  factors: number;
}

/** Works out the grams of sites end − 1 down to `first`. */
export const updatingGrams = ({ kernel, bond }: OpenChain, first: number, end: number): Work =>
  inSlices(end - first, gramWork(bond), (from, to) => kernel.call.updateGrams(end - to, end - from));

function* applying(chain: OpenChain, sweeps: Sweep[]): Work {
  const { kernel, siteOf, bond } = chain;
  const { call } = kernel;
  // The sites before the centre are isometries, and the grams after it are up to date.
  let centre = siteOf.size;
  function* sweeping({ first, last, rank, factor, factors }: Sweep): Work {
    yield* updatingGrams(chain, last + 1, Math.min(siteOf.size, centre + 1));
    call.beginSweep(first, last, rank, factor, factors);
    yield* inSlices(last - first, rank ** 2 * gramWork(bond), call.widenGrams);
    yield* inSlices(last - first, cutWork(bond, rank), call.cutSites);
    call.endSweep();
    centre = last;
  }
  call.resetTruncated();
  for (const sweep of sweeps) {
    if (sweep.first === sweep.last) {
      call.applyFactor(sweep.factor);
      continue;
    }
    if (centre < sweep.first) yield* sweeping({ first: centre, last: sweep.first, rank: 1, factor: 0, factors: 0 });
    yield* sweeping(sweep);
  }
}

/** Lists the factors by link, in the order of the circuit. Gives the way to run the circuit at the angles that are set. */
export function* loadingTruncated(chain: OpenChain, links: Link[]): Work<() => Work> {
  const { kernel, siteOf, bond } = chain;
  const sweeps: Sweep[] = [];
  let [index, gramEntries] = [0, siteOf.size * bond ** 2];
  yield* visiting(links, NANOSECONDS.gate, (link) => {
    const [first, last] = spanOf(link, siteOf);
    sweeps.push({ first, last, rank: link.rank, factor: index, factors: link.factors.length });
    for (const factor of link.factors) chain.setFactor(index++, link, factor);
    gramEntries = Math.max(gramEntries, (last - first + 1) * (link.rank * bond) ** 2);
  });
  checkMemory(16 * gramEntries, bond);
  kernel.call.openTruncated(bond, largestMagnitude(links.map(({ rank }) => rank)), gramEntries);
  return () => applying(chain, sweeps);
}
