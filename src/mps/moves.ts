// The driver of the charge-conserving form. With X_n the sum of the moves of asset n, it is
//
//   −Σ_n X_n − Σ_{n<m} X_n X_m   in each period,
//
// projected on the feasible portfolios. The chain holds no others, so the MPO need not know which moves keep the limits.

import { range } from '../core/arrays.js';
import { DONE, START, type SparseEntry } from '../tensor/diagonal-mpo.js';
import type { Place } from './charges.js';
import { JUMP_LEVELS } from './defaults.js';

/** One asset has moved, and a second may follow. */
const MOVED = 2;
/** The move is complete, and the slack sites still to come must follow it. Only inequalities need this channel. */
const SETTLING = 3;

/** A pair of levels that the driver links. */
type Move = [low: number, high: number];

const pairsWithin = (levels: number, distance: number): Move[] =>
  range(levels).flatMap((s) => range(Math.min(distance, levels - 1 - s)).map((d): Move => [s, s + d + 1]));

/**
 * A holding moves by one unit. Under a limit whose usage jumps, such as a count of assets or a minimum weight, those steps
 * cannot get from one feasible portfolio to another, so it may also move by more, or to and from its lowest level.
 */
function assetMoves(levels: number, mayJump: boolean): Move[] {
  if (!mayJump) return pairsWithin(levels, 1);
  return pairsWithin(levels, levels).filter(([low, high]) => low === 0 || high - low < JUMP_LEVELS);
}

/** The moves of each place. A slack site must follow whatever two assets' moves do to its limit. */
function movesOf(places: Place[], mayJump: boolean): Move[][] {
  const assets = places.filter(({ asset }) => asset !== undefined);
  const levelCounts = new Set(assets.map(({ steps }) => steps.length));
  const byLevels = new Map([...levelCounts].map((levels) => [levels, assetMoves(levels, mayJump)]));
  return places.map(({ limit, steps: { length: levels } }) => {
    if (limit === undefined) return byLevels.get(levels)!;
    let largest = 0;
    for (const { steps } of assets) {
      for (const [low, high] of byLevels.get(steps.length)!)
        largest = Math.max(largest, Math.abs(steps[high][limit] - steps[low][limit]));
    }
    return pairsWithin(levels, 2 * largest);
  });
}

/** The driver's MPO at each place of a period. */
export function driverEntries(places: Place[], mayJump: boolean): SparseEntry[][] {
  const allMoves = movesOf(places, mayJump);
  const lastAsset = places.findLastIndex(({ asset }) => asset !== undefined);
  const lastSlack = places.findLastIndex(({ asset }) => asset === undefined);
  const firstAsset = places.findIndex(({ asset }) => asset !== undefined);
  const entriesAt = ({ asset, steps }: Place, i: number): SparseEntry[] => {
    const step = allMoves[i].flatMap(([low, high]): [bra: number, ket: number][] => [
      [low, high],
      [high, low],
    ]);
    const stay = steps.map((_, s): [number, number] => [s, s]);
    const place = (left: number, right: number, operator: [number, number][], driven = false): SparseEntry[] =>
      operator.map(([bra, ket]) => ({ left, right, bra, ket, value: 1, driven }));
    // A slack site takes whatever level the move leaves for it.
    const passing = asset === undefined ? [...stay, ...step] : stay;
    const complete = i < lastSlack ? SETTLING : DONE;
    const carried = [
      ...(i > firstAsset && i < lastAsset ? place(MOVED, MOVED, passing) : []),
      ...(i > firstAsset && i <= lastSlack ? place(SETTLING, complete, passing) : []),
    ];
    if (asset === undefined) return carried;
    return [
      ...carried,
      ...(i < lastAsset ? place(START, MOVED, step) : []),
      ...(i > firstAsset ? place(MOVED, complete, step, true) : []),
      ...place(START, complete, step, true),
    ];
  };
  // Neighbours that have the same moves, and are not at the ends, have the same entries. With many levels those are thousands.
  const entries: SparseEntry[][] = [];
  places.forEach((place, i) => {
    const isRepeat = i > firstAsset + 1 && i < lastAsset && allMoves[i] === allMoves[i - 1];
    entries.push(isRepeat ? entries[i - 1] : entriesAt(place, i));
  });
  return entries;
}
