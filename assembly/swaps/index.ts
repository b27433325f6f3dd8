// Tabu search on a few of one period's assets, for src/classical/search/core-walk.ts. A slot is one asset held long, or
// one held short, and counts its units. A step takes a unit from one slot and gives one to another; either may be left out.
// The walk follows one table of costs and records its best portfolios by another. All costs are whole numbers, and the
// scan for the best step keeps only their upper bits, so that a vector scores eight steps.
import { doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { below } from '../shared/random';

export { allocate } from '../shared/memory';
export { seed } from '../shared/random';

/** The bits that the scan drops. */
const COARSE = 10;
/** The cost of a move that is not allowed. */
const NEVER = 1 << 29;
const NONE = -1;

@unmanaged
class Core {
  /** The long slots come first. Each side is padded to a multiple of eight, with slots that have no room. */
  longs: i32;
  slots: i32;
  levels: i32;
  /** The limits on long less short units, and on their sum. */
  leastNet: i32;
  mostNet: i32;
  mostGross: i32;
  /** For each slot: its most units, and the slot of the same asset's other side, or NONE. */
  rooms: usize;
  opposites: usize;
  /** The quadratic part is ½ Σ matrix[s][r] · units_s · units_r. */
  matrix: usize;
  /** [slot][units]: what one more unit adds to the cost that the walk follows, and to the true one. */
  followed: usize;
  actual: usize;
  units: usize;
  /** The best distinct portfolios so far, as rows of units. */
  mostKept: i32;
  kept: usize;
}

let core!: Core;
let coarseMatrix: usize, gradient: usize;
/** For each slot: the cost of one more unit, apart from the gradient, and that cost in all as the scan sees it. */
let addBase: usize, coarseAdd: usize;
/** For each slot: the steps from which it may gain a unit again, and lose one. */
let mayGain: usize, mayLose: usize;
let held: usize, heldCount: i32;
let net: i32, gross: i32;
/** The true cost, and for the kept portfolios their costs and hashes, with the place of the dearest. */
let cost: f64, keptCosts: usize, keptHashes: usize, keptCount: i32, dearest: i32;
let hash: u32;

export function configure(given: Core, mostSlots: i32, mostKept: i32): void {
  core = given;
  coarseMatrix = ints((mostSlots * mostSlots) >> 1);
  gradient = ints(mostSlots);
  addBase = ints(mostSlots);
  coarseAdd = ints(mostSlots >> 1);
  mayGain = ints(mostSlots);
  mayLose = ints(mostSlots);
  held = ints(mostSlots);
  keptCosts = doubles(mostKept);
  keptHashes = ints(mostKept);
}

function halfDiagonal(s: i32): i32 {
  return getInt(core.matrix, s * core.slots + s) >> 1;
}

function updateAddBase(s: i32): void {
  const units = getInt(core.units, s);
  const opposite = getInt(core.opposites, s);
  const isClosed = units == getInt(core.rooms, s) || (opposite != NONE && getInt(core.units, opposite) > 0);
  setInt(addBase, s, isClosed ? NEVER : halfDiagonal(s) + getInt(core.followed, s * core.levels + units));
}

function hashOf(s: i32): u32 {
  const mixed = <u32>(s + 1) * 0x9e3779b1;
  return (mixed ^ (mixed >> 15)) * 0x85ebca6b;
}

function move(s: i32, step: i32): void {
  const before = getInt(core.units, s);
  const level = step > 0 ? before : before - 1;
  cost += <f64>(halfDiagonal(s) + step * (getInt(gradient, s) + getInt(core.actual, s * core.levels + level)));
  hash += step * hashOf(s);
  gross += step;
  net += s < core.longs ? step : -step;
  setInt(core.units, s, before + step);
  if (level == 0 && step > 0) setInt(held, heldCount++, s);
  else if (level == 0) {
    let place = 0;
    while (getInt(held, place) != s) place++;
    setInt(held, place, getInt(held, --heldCount));
  }
  const row = core.matrix + 4 * s * core.slots;
  const g = gradient;
  const bytes = 4 * core.slots;
  if (step > 0) for (let j = 0; j < bytes; j += 16) v128.store(g + j, i32x4.add(v128.load(g + j), v128.load(row + j)));
  else for (let j = 0; j < bytes; j += 16) v128.store(g + j, i32x4.sub(v128.load(g + j), v128.load(row + j)));
  updateAddBase(s);
  if (getInt(core.opposites, s) != NONE) updateAddBase(getInt(core.opposites, s));
}

function keep(): void {
  if (keptCount == core.mostKept && cost >= get(keptCosts, dearest)) return;
  for (let k = 0; k < keptCount; k++) if (<u32>getInt(keptHashes, k) == hash) return;
  const place = keptCount < core.mostKept ? keptCount++ : dearest;
  set(keptCosts, place, cost);
  setInt(keptHashes, place, hash);
  memory.copy(core.kept + 4 * place * core.slots, core.units, 4 * core.slots);
  for (let k = 0; k < keptCount; k++) if (get(keptCosts, k) > get(keptCosts, dearest)) dearest = k;
}

/** Takes up a new core, and the portfolio in its `units`. */
function begin(): void {
  const slots = core.slots;
  for (let i = 0; i < slots * slots; i++) store<i16>(coarseMatrix + 2 * i, getInt(core.matrix, i) >> COARSE);
  // A step from a slot to itself is no step.
  for (let s = 0; s < slots; s++) store<i16>(coarseMatrix + 2 * (s * slots + s), i16.MIN_VALUE);
  memory.fill(gradient, 0, 4 * slots);
  memory.fill(mayGain, 0, 4 * slots);
  memory.copy(mayLose, core.units, 4 * slots);
  memory.fill(core.units, 0, 4 * slots);
  heldCount = net = gross = keptCount = dearest = hash = 0;
  cost = 0;
  for (let s = 0; s < slots; s++) updateAddBase(s);
  for (let s = 0; s < slots; s++) for (let k = getInt(mayLose, s); k > 0; k--) move(s, 1);
  memory.fill(mayLose, 0, 4 * slots);
  keep();
}

function coarse(j: usize, now: v128): v128 {
  const value = i32x4.add(v128.load(gradient + j), v128.load(addBase + j));
  const isTabu = i32x4.gt_s(v128.load(mayGain + j), now);
  return i32x4.shr_s(i32x4.add(value, v128.and(isTabu, i32x4.splat(NEVER))), COARSE);
}

function leastLane(x: v128): i32 {
  x = i16x8.min_s(x, v128.shuffle<i32>(x, x, 2, 3, 0, 1));
  x = i16x8.min_s(x, v128.shuffle<i32>(x, x, 1, 0, 3, 2));
  return min(i16x8.extract_lane_s(x, 0), i16x8.extract_lane_s(x, 1));
}

/** How far the limits would be missed after these changes. */
function missAfter(netChange: i32, grossChange: i32): i32 {
  return (
    max(0, max(core.leastNet - net - netChange, net + netChange - core.mostNet)) +
    max(0, gross + grossChange - core.mostGross)
  );
}

/** The slots that may gain a unit after a change in the net and gross units: from the upper half of the answer to the lower. */
function receivers(netChange: i32, grossChange: i32): i32 {
  const from = missAfter(netChange + 1, grossChange + 1) == 0 ? 0 : core.longs;
  return (from << 16) | (missAfter(netChange - 1, grossChange + 1) == 0 ? core.slots : core.longs);
}

/** Walks from the core's `units`. A move cannot be undone for up to `gainTenure` or `lossTenure` steps. */
export function walk(steps: i32, gainTenure: i32, lossTenure: i32): i32 {
  begin();
  const slots = core.slots;
  const longs = core.longs;
  const adds = coarseAdd;
  const highest = i16x8.splat(i16.MAX_VALUE);
  for (let step = 0; step < steps; step++) {
    const now = i32x4.splat(step);
    for (let j: usize = 0; j < <usize>(4 * slots); j += 32)
      v128.store(adds + (j >> 1), i16x8.narrow_i32x4_s(coarse(j, now), coarse(j + 16, now)));

    let best: i32 = i16.MAX_VALUE;
    let giver = NONE;
    let taker = NONE;
    /** If the best step has two moves: the slots among which its taker is yet to be found, and that one's cost. */
    let among = 0;
    let takerCost = 0;
    const alone = receivers(0, 0);
    for (let s = alone >> 16; s < (alone & 0xffff); s += 8) {
      const costs = v128.load(adds + 2 * s);
      if (!v128.any_true(i16x8.lt_s(costs, i16x8.splat(<i16>best)))) continue;
      best = leastLane(costs);
      taker = s + ctz(i16x8.bitmask(i16x8.eq(costs, i16x8.splat(<i16>best))));
    }
    const afterLong = receivers(-1, -1);
    const afterShort = receivers(1, -1);
    const mayDropLong = missAfter(-1, -1) == 0;
    const mayDropShort = missAfter(1, -1) == 0;
    for (let k = 0; k < heldCount; k++) {
      const s = getInt(held, k);
      if (getInt(mayLose, s) > step) continue;
      const loss =
        (halfDiagonal(s) - getInt(gradient, s) - getInt(core.followed, s * core.levels + getInt(core.units, s) - 1)) >>
        COARSE;
      if (loss < best && (s < longs ? mayDropLong : mayDropShort)) {
        best = loss;
        giver = s;
        taker = NONE;
        among = 0;
      }
      const range = s < longs ? afterLong : afterShort;
      const row = coarseMatrix + 2 * s * slots;
      let least = highest;
      for (let j = 2 * (range >> 16), end = 2 * (range & 0xffff); j < end; j += 16)
        least = i16x8.min_s(least, i16x8.sub_sat_s(v128.load(adds + j), v128.load(row + j)));
      if (!v128.any_true(i16x8.lt_s(least, i16x8.splat(<i16>max(-32768, min(32767, best - loss)))))) continue;
      takerCost = leastLane(least);
      best = loss + takerCost;
      giver = s;
      among = range;
    }
    if (among != 0) {
      const row = coarseMatrix + 2 * giver * slots;
      for (let s = among >> 16, lanes = 0; lanes == 0; s += 8) {
        lanes = i16x8.bitmask(
          i16x8.eq(i16x8.sub_sat_s(v128.load(adds + 2 * s), v128.load(row + 2 * s)), i16x8.splat(<i16>takerCost)),
        );
        taker = s + ctz(lanes);
      }
    }
    // When every step is barred, saturation can make one of them look open.
    if (taker != NONE && (taker == giver || getInt(addBase, taker) == NEVER)) continue;
    if (giver != NONE) {
      move(giver, -1);
      setInt(mayGain, giver, step + 2 + below(gainTenure));
    }
    if (taker != NONE) {
      move(taker, 1);
      setInt(mayLose, taker, step + 2 + below(lossTenure));
    }
    keep();
  }
  return keptCount;
}
