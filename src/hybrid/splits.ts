// Ways to split a QUBO's bits into sub-problems for the hybrid solver.
import { range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { flipCosts } from '../qubo/clamp.js';
import type { PeriodBits } from '../qubo/encode.js';
import type { Qubo } from '../qubo/qubo.js';
import { FEWEST_ASSETS, MOST_ASSETS } from './defaults.js';

interface Splitting {
  qubo: Qubo;
  /** Empty for a bare QUBO. */
  periods: PeriodBits[];
  /** The current answer. */
  bits: Uint8Array;
  /** The most bits in a sub-problem. */
  size: number;
  random: Random;
}

/** Packs groups of bits in order into sub-problems, splitting a group only if it is too large by itself. */
function pack(groups: number[][], size: number): number[][] {
  const packed: number[][] = [];
  for (const group of groups) {
    for (let first = 0; first < group.length; first += size) {
      const piece = group.slice(first, first + size);
      if (packed.length > 0 && packed.at(-1)!.length + piece.length <= size) packed.at(-1)!.push(...piece);
      else packed.push(piece);
    }
  }
  return packed;
}

/** Bits that are cheap to flip go together, as in qbsolv. The order is perturbed, so that each round differs. */
function byImpact({ qubo, bits, size, random }: Splitting): number[][] {
  const costs = flipCosts(qubo, bits).map((cost) => cost * (0.5 + random.uniform()));
  return pack([range(qubo.size).sort((a, b) => costs[a] - costs[b])], size);
}

/**
 * Windows of whole periods, cut at a random place. A period that is too large is split by asset, and each part also
 * gets the period's slack bits if they take at most half of it.
 */
function byTime({ periods, size, random }: Splitting): number[][] {
  const whole = periods.map(({ assets, slack }) => [...assets.flat(), ...slack]);
  if (whole[0].length > size) {
    return periods.flatMap(({ assets, slack }) => {
      const shared = 2 * slack.length <= size ? slack : [];
      return pack(random.shuffle([...assets, ...(shared === slack ? [] : [slack])]), size - shared.length).map(
        (share) => [...share, ...shared],
      );
    });
  }
  const cut = random.below(size / whole[0].length);
  return [...pack(whole.slice(0, cut), size), ...pack(whole.slice(cut), size)];
}

/** Random groups of a few assets, each followed through time, so that units can move between them for many periods at once. */
function byAsset({ periods, size, random }: Splitting): number[][] {
  const order = random.shuffle(range(periods[0].assets.length));
  return pack([order], FEWEST_ASSETS + random.below(MOST_ASSETS - FEWEST_ASSETS + 1)).flatMap((group) => {
    const steps = periods.map(({ assets, slack }) => [...group.flatMap((n) => assets[n]), ...slack]);
    const cut = random.below(size / Math.max(1, steps[0].length));
    return [...pack(steps.slice(0, cut), size), ...pack(steps.slice(cut), size)];
  });
}

/** Each gives sub-problems that cover every bit. */
export const SPLITS = { time: byTime, asset: byAsset, impact: byImpact };
