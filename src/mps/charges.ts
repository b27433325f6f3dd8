// Limits as conserved charges. A bond's label is the running total of every limit over the period's sites to its left,
// and only labels from which all the limits can still be met exist. So every state of the chain is feasible.

import { range, sum } from '../core/arrays.js';
import { convexSlopes, usage } from '../model/limits/usage.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Site } from '../tensor/chain.js';

/** A site of one period: an asset, whose level is its units above the lower bound, or the slack of an inequality. */
export interface Place {
  asset?: number;
  /** [level][limit]: what the level adds to each running total. A slack site takes its limit's total back to zero. */
  steps: number[][];
  /** For a slack site: the limit that it closes. */
  limit?: number;
}

/** A period's sites, and the range that each limit's total must end in: 0 for one that a slack site has closed. */
export interface PeriodLayout {
  places: Place[];
  ends: number[];
  /** Whether some limit's usage jumps, as a count of assets or a minimum weight does. */
  mayJump: boolean;
}

/**
 * Assets that count towards the same limits stand together, and an inequality's slack follows its last asset. A limit on
 * a group of assets is then open only over that group, and the labels stay few. An `order` of the assets overrides that.
 */
export function periodLayout({ limits, lower, upper }: TrajectoryProblem, order?: number[]): PeriodLayout {
  const mayJump = limits.some((limit) => !convexSlopes(limit, lower.length));
  const assets = range(lower.length).map((asset): Place => ({
    asset,
    steps: range(upper[asset] - lower[asset] + 1).map((s) =>
      limits.map((limit) => usage(limit, asset, lower[asset] + s)),
    ),
  }));
  const counts = ({ steps }: Place, k: number): boolean => steps.some((step) => step[k] !== 0);
  const membership = new Map(assets.map((place) => [place, limits.map((_, k) => Number(!counts(place, k))).join('')]));
  const places =
    order?.map((asset) => assets[asset]) ??
    assets.toSorted((a, b) => membership.get(a)!.localeCompare(membership.get(b)!));
  limits.forEach(({ min, max }, k) => {
    if (min === max) return;
    const usages = assets.map(({ steps }) => steps.map((step) => step[k]));
    const least = Math.max(Math.ceil(min), sum(usages.map((own) => Math.min(...own))));
    const most = Math.min(Math.floor(max), sum(usages.map((own) => Math.max(...own))));
    const steps = range(Math.max(0, most - least + 1)).map((s) => limits.map((_, j) => (j === k ? -least - s : 0)));
    places.splice(places.findLastIndex((place) => counts(place, k)) + 1, 0, { limit: k, steps });
  });
  return { places, ends: limits.map(({ min, max }) => (min === max ? max : 0)), mayJump };
}

/** [bond][limit]: the range of each total that can be reached from the left and completed to the right, taken alone. */
function totalRanges({ places, ends }: PeriodLayout): { least: number; most: number }[][] {
  const extremes = places.map(({ steps }) =>
    ends.map((_, k) =>
      [Math.min, Math.max].map((side) =>
        steps.reduce((value, step) => side(value, step[k]), -side(-Infinity, Infinity)),
      ),
    ),
  );
  const before = [ends.map(() => [0, 0])];
  extremes.forEach((own, i) => before.push(before[i].map(([low, high], k) => [low + own[k][0], high + own[k][1]])));
  const whole = before.at(-1)!;
  const lastPlaces = ends.map((_, k) => extremes.findLastIndex((own) => own[k].some((step) => step !== 0)));
  return before.map((bond, i) =>
    bond.map(([low, high], k) => {
      // Past its last site a limit's total is fixed.
      const isClosed = i > lastPlaces[k];
      const [least, most] = [ends[k] - (whole[k][1] - high), ends[k] - (whole[k][0] - low)];
      return isClosed && low <= ends[k] && ends[k] <= high
        ? { least: ends[k], most: ends[k] }
        : { least: Math.max(low, least), most: Math.min(high, most) };
    }),
  );
}

const boxSize = (ranges: { least: number; most: number }[]): number =>
  ranges.reduce((count, { least, most }) => count * Math.max(0, most - least + 1), 1);

/** An upper bound on the entries of a period's link tables, found without building them. */
export function linkCount(layout: PeriodLayout): number {
  const ranges = totalRanges(layout);
  return sum(layout.places.map(({ steps }, i) => boxSize(ranges[i]) * steps.length));
}

/** Each place's links between labels, or undefined if no portfolio meets the limits. */
export function chargeLinks(layout: PeriodLayout): Omit<Site, 'sparse'>[] | undefined {
  const ranges = totalRanges(layout);
  if (ranges.some((bond) => boxSize(bond) === 0)) return undefined;
  // Forwards: every label that can be reached, numbered in order of discovery. totals[label · limits + k] describes it.
  const limits = layout.ends.length;
  let [totals, labels] = [new Float64Array(limits), 1];
  const tables = layout.places.map(({ steps }, i) => {
    const [box, levels] = [ranges[i + 1], steps.length];
    const numbers = new Int32Array(boxSize(box)).fill(-1);
    const links = new Int32Array(labels * levels).fill(-1);
    const reached = new Float64Array(Math.min(numbers.length, links.length) * limits);
    /** Where the totals after a step lie in the box, or −1 if outside it. */
    const cellAfter = (label: number, step: number[]): number => {
      let cell = 0;
      for (let k = 0; k < limits; k++) {
        const total = totals[label * limits + k] + step[k];
        if (total < box[k].least || total > box[k].most) return -1;
        cell = cell * (box[k].most - box[k].least + 1) + total - box[k].least;
      }
      return cell;
    };
    let labelsAfter = 0;
    for (let label = 0; label < labels; label++) {
      for (let s = 0; s < levels; s++) {
        const cell = cellAfter(label, steps[s]);
        if (cell < 0) continue;
        if (numbers[cell] < 0) {
          for (let k = 0; k < limits; k++) reached[labelsAfter * limits + k] = totals[label * limits + k] + steps[s][k];
          numbers[cell] = labelsAfter++;
        }
        links[label * levels + s] = numbers[cell];
      }
    }
    [totals, labels] = [reached, labelsAfter];
    return { levels, links, labelsAfter };
  });
  if (labels === 0) return undefined;
  // Backwards: a link to a label that leads nowhere is removed.
  for (let i = tables.length - 1; i > 0; i--) {
    const [{ levels, links }, before] = [tables[i], tables[i - 1].links];
    const leadsOn = new Uint8Array(links.length / levels);
    for (let at = 0; at < links.length; at++) if (links[at] >= 0) leadsOn[Math.floor(at / levels)] = 1;
    for (let at = 0; at < before.length; at++) if (before[at] >= 0 && !leadsOn[before[at]]) before[at] = -1;
  }
  return tables;
}
