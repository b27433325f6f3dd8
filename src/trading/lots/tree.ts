// Branch and bound over the levels. It dives to an account, and goes on from the open box whose relaxation was nearest.
import { argmin, range, sum } from '../../core/arrays.js';
import type { Clock } from '../../core/clock.js';
import type { Aim } from './aim.js';
import { FEE_ALLOWANCE, ROUNDING, WORK } from './defaults.js';
import type { Box, Levels, Piece } from './levels.js';
import { Mixture, type Blend, type Effort } from './mixture.js';
import { roundedAccount } from './rounding.js';

interface Node {
  box: Box;
  /** The levels and the distance of the relaxation that it came from. */
  start: ArrayLike<number>;
  distance: number;
}

/** The accounts that a search found, each nearer than the last. With none, `isProven` says that there is none. */
interface Found {
  accounts: Float64Array[];
  isProven: boolean;
}

const meanOf = (blend: Blend, value: (level: number) => number): number =>
  sum(blend.map(({ level, share }) => share * value(level)));

/** The parts of a box with an asset at most at a level, and above it. */
function splitAt(box: Box, n: number, level: number): Box[] {
  return [
    { ...box, high: box.high.with(n, level) },
    { ...box, low: box.low.with(n, level + 1) },
  ];
}

/** Splits the mixture that matters most, with the likelier part first: one across pieces, or else that of the dearest lots. */
function splitMixture({ unit }: Levels, aim: Aim, box: Box, pieces: Piece[][], blends: Blend[]): Box[] | undefined {
  const choices = blends.flatMap((blend, n) => {
    if (blend.length < 2) return [];
    const [low, high] = [blend[0].level, blend.at(-1)!.level];
    const [, end] = pieces[n].find((piece) => low <= piece[1])!;
    const level = high > end ? end : Math.max(low, Math.min(high - 1, Math.floor(meanOf(blend, Number))));
    const above = high > end ? meanOf(blend, (each) => Number(each > end)) : meanOf(blend, Number) - level;
    // An unplanned order is so dear that a relaxation makes one only in need. Refusing it would pass the need to the next asset.
    const isNeeded = aim.isUnplanned(n, low) !== aim.isUnplanned(n, high);
    const isUp = isNeeded ? aim.isUnplanned(n, high) : above > 0.5;
    return [{ n, level, isUp, size: unit[n] * (high > end ? high - low : 1) }];
  });
  if (choices.length === 0) return undefined;
  const { n, level, isUp } = choices[argmin(choices.map(({ size }) => -size))];
  return isUp ? splitAt(box, n, level).reverse() : splitAt(box, n, level);
}

/**
 * Splits a box whose relaxation is an account that breaks a limit all the same, because the box leaves the fees open.
 * Either the asset at fault moves, or the fees are such that it need not.
 */
function splitByFees(levels: Levels, box: Box, account: Float64Array): Box[] | undefined {
  const paid = levels.totalFees(account);
  const split = (n: number, boundary: number, weight: number): Box[] | undefined => {
    const isOver = account[n] > boundary;
    if (box.low[n] <= boundary && boundary < box.high[n])
      return isOver ? splitAt(box, n, boundary) : splitAt(box, n, boundary).reverse();
    // The fees at which the level nearest to the boundary just has that weight, moved so as to leave it out of one part.
    const margin = ((isOver ? 2 : -2) * ROUNDING) / weight;
    const fees = 1 - levels.value(n, isOver ? box.low[n] : box.high[n]) / weight + margin;
    if (fees <= box.leastFees || fees >= box.mostFees || Math.abs(fees - paid) < 2 * ROUNDING) return undefined;
    return [
      { ...box, mostFees: fees },
      { ...box, leastFees: fees },
    ];
  };
  const n = account.findIndex((level, each) => !levels.allows(each, level, paid));
  if (n >= 0) {
    const [ceiling, least] = [levels.ceiling[n], Math.max(levels.floor[n], levels.minWeight[n])];
    const highest = levels.highestWithin(n, ceiling * (1 - paid));
    return account[n] > highest
      ? split(n, highest, ceiling)
      : split(n, levels.lowestReaching(n, least * (1 - paid)) - 1, least);
  }
  const small = (asset: number, fees: number): number => levels.highestWithin(asset, levels.threshold * (1 - fees));
  const grown = account.findIndex((level, each) => level > small(each, paid) && level <= small(each, box.leastFees));
  return grown < 0 ? undefined : split(grown, small(grown, paid), levels.threshold);
}

/** Splits a box around an account that misses a limit by no more than rounding. No parts are left once it holds only that. */
function splitAround(box: Box, pieces: Piece[][], account: Float64Array): Box[] {
  const isOpen = (n: number): boolean => pieces[n][0][0] < pieces[n].at(-1)![1];
  const open = range(account.length).filter(isOpen);
  const n = open.find((each) => account[each] !== 0) ?? open[0];
  if (n === undefined) return [];
  return account[n] > pieces[n][0][0] ? splitAt(box, n, account[n] - 1) : splitAt(box, n, account[n]).reverse();
}

class Tree {
  /** The rows that some relaxation has broken, as indices. The others are left out until one does. */
  private readonly active = new Set([0]);

  constructor(
    private readonly levels: Levels,
    private readonly aim: Aim,
    private readonly effort: Effort,
  ) {}

  /** The relaxation of a box, unless it provably holds no account. */
  relax({ box, start }: Node): { pieces: Piece[][]; blends: Blend[] } | undefined {
    const { levels, active, effort } = this;
    const pieces = range(levels.assets).map((n) => levels.pieces(n, box));
    effort.work -= 2 * levels.assets;
    if (pieces.some(({ length }) => length === 0)) return undefined;
    const rows = [
      ...levels.rows,
      levels.row({ fees: 1, bound: box.mostFees }),
      levels.row({ fees: -1, bound: -box.leastFees }),
    ];
    for (;;) {
      const mixture = new Mixture(
        levels,
        this.aim,
        box,
        pieces,
        [...active].map((k) => rows[k]),
        start,
        effort,
      );
      if (!mixture.solve()) return undefined;
      effort.work -= (levels.assets * rows.length) / 10;
      const broken = range(rows.length).filter(
        (k) => !active.has(k) && mixture.usage(rows[k]) > rows[k].bound + ROUNDING,
      );
      if (broken.length === 0) return { pieces, blends: mixture.blends() };
      for (const k of broken) active.add(k);
    }
  }
}

/** A dive that has taken this many boxes for each asset has lost its way along a thin part of the limits. */
const DIVE_PER_ASSET = 4;

/** Looks for accounts in a box. `effort` is the most to spend on a first one, and `more` on nearer ones after it. */
async function searchBox(
  levels: Levels,
  aim: Aim,
  root: Box,
  effort: Effort,
  more: number,
  clock: Clock,
): Promise<Found> {
  const tree = new Tree(levels, aim, effort);
  const open: Node[] = [{ box: root, start: range(levels.assets).map((n) => aim.level(n)), distance: 0 }];
  const accounts: Float64Array[] = [];
  let [nearest, stopAt, dive] = [Infinity, 0, 0];
  while (open.length > 0 && effort.work > stopAt && !(await clock.shouldStop())) {
    if (dive === 0) effort.work -= open.length / 20;
    const [node] = open.splice(dive > 0 ? -1 : argmin(open.map(({ distance }) => distance)), 1);
    // A dive goes on from the last box that it put aside, until it has had its share.
    dive = dive < DIVE_PER_ASSET * levels.assets ? dive + 1 : 0;
    const relaxed = node.distance < nearest ? tree.relax(node) : undefined;
    if (!relaxed) continue;
    const { pieces, blends } = relaxed;
    const distance = sum(blends.map((blend, n) => meanOf(blend, (level) => aim.own(n, level))));
    if (distance >= nearest) continue;
    const account = roundedAccount(levels, aim, blends);
    const reached = account ? sum(account.map((level, n) => aim.own(n, level))) : Infinity;
    if (reached < nearest) {
      if (accounts.push(account!) === 1) stopAt = effort.work - more;
      [nearest, dive] = [reached, 0];
    }
    const start = Float64Array.from(blends, (blend) => (blend.length === 1 ? blend[0].level : meanOf(blend, Number)));
    const parts =
      splitMixture(levels, aim, node.box, pieces, blends) ??
      (account ? [] : (splitByFees(levels, node.box, start) ?? splitAround(node.box, pieces, start)));
    for (const box of parts.toReversed()) open.push({ box, start, distance });
  }
  return { accounts, isProven: open.length === 0 && levels.isWhole };
}

/**
 * Two boxes in which most searches end quickly. In both, the assets' floors and ceilings hold at any fees up to a little
 * over the plan's, so that none needs a split. In the first, only the assets that the plan trades can move.
 */
function likelyBoxes(levels: Levels, aim: Aim): Box[] {
  const whole = levels.whole();
  const mostFees = Math.min(whole.mostFees, FEE_ALLOWANCE * aim.fees + ROUNDING);
  const low = whole.low.map((level, n) =>
    levels.task.isKept[n] ? level : Math.max(level, levels.lowestReaching(n, levels.floor[n])),
  );
  const high = whole.high.map((level, n) =>
    levels.task.isKept[n] ? level : Math.min(level, levels.highestWithin(n, levels.ceiling[n] * (1 - mostFees))),
  );
  const pinned = (ends: Float64Array): Float64Array =>
    ends.map((level, n) => (low[n] <= aim.settled[n] && aim.settled[n] <= high[n] ? aim.settled[n] : level));
  return [
    { ...whole, mostFees, low: pinned(low), high: pinned(high) },
    { ...whole, mostFees, low, high },
  ];
}

/** Looks for accounts within the limits: in the likely boxes, and then everywhere. */
export async function searchAccounts(
  levels: Levels,
  aim: Aim,
  effort: Effort,
  more: number,
  clock: Clock,
): Promise<Found> {
  for (const box of likelyBoxes(levels, aim)) {
    const own = { work: WORK.likelyShare * effort.work };
    effort.work -= own.work;
    const found = await searchBox(levels, aim, box, own, more, clock);
    effort.work += own.work;
    if (found.accounts.length > 0) return found;
  }
  return searchBox(levels, aim, levels.whole(), effort, more, clock);
}
