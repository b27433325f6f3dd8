// Tabu search on one period: uᵀQu + Σ_n table[n][u_n] within limits, by steps of ±1 on one asset or on two.
// Move m = side · width + n raises asset n if side is 0 and lowers it if 1. Moves are ranked in float32, four at a time.
// src/classical/tabu.ts documents the arguments.
import { add, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { below, uniform } from '../shared/random';

export { allocate } from '../shared/memory';
export { seed } from '../shared/random';

/** Pairs of moves that both add to positions are tried from this many first moves a step. */
const GROWING_ROWS = 48;

let assets: i32, width: i32, levels: i32, limits: i32;
let lower: usize, upper: usize, table: usize, usage: usize, ranges: usize, units: usize, best: usize;
/** 2Q by rows, its product with the units, and Q's diagonal. */
let matrix: usize, gradient: usize, diagonal: usize;
/** For each move: its change in the table and in each limit, and whether it takes a position towards zero. */
let tableChange: usize, usageChange: usize, shrinks: usize;
let tabuUntil: usize, change: usize, allowed: usize, rows: usize, totals: usize;
let cost: f64;
let chosenChange: f32, firstMove: i32, secondMove: i32;

function single(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}

function setSingle(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((<usize>index) << 2), value);
}

function leastLane(x: v128): f32 {
  x = f32x4.pmin(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(x, v128.shuffle<f32>(x, x, 1, 0, 3, 2)), 0);
}

// prettier-ignore
export function configure(
  assetCount: i32, levelCount: i32, limitCount: i32, lowerAt: usize, upperAt: usize,
  usageAt: usize, rangesAt: usize, matrixAt: usize, tableAt: usize, unitsAt: usize,
): void {
  assets = assetCount; width = (assetCount + 3) & ~3; levels = levelCount; limits = limitCount;
  lower = lowerAt; upper = upperAt; usage = usageAt; ranges = rangesAt; matrix = matrixAt; table = tableAt; best = unitsAt;
  units = ints(width); gradient = ints(width); diagonal = ints(width);
  tableChange = ints(2 * width); usageChange = ints(2 * width * limits); shrinks = ints(2 * width);
  tabuUntil = ints(2 * width); change = ints(2 * width); allowed = ints(2 * width); rows = ints(2 * width);
  totals = doubles(limits);
  for (let m = 0; m < 2 * width; m++) setSingle(tableChange, m, Infinity);
}

function cell(n: i32): i32 {
  return n * levels + getInt(units, n) - getInt(lower, n);
}

/** Each limit's ends, the most that one move changes its total, and the least that a growing move adds. */
const LEAST = 0,
  MOST = 1,
  LARGEST_CHANGE = 2,
  LEAST_GROWTH = 3;

function range(limit: i32, figure: i32): f64 {
  return get(ranges, 4 * limit + figure);
}

function usageOf(limit: i32, at: i32): f64 {
  return get(usage, limit * assets * levels + at);
}

function describeMoves(n: i32): void {
  const held = getInt(units, n),
    at = cell(n);
  for (let m = n, step = 1; step >= -1; m += width, step -= 2) {
    const possible = held != getInt(step > 0 ? upper : lower, n);
    setSingle(tableChange, m, possible ? <f32>(get(table, at + step) - get(table, at)) : Infinity);
    setInt(shrinks, m, held * step < 0 ? -1 : 0);
    for (let k = 0; possible && k < limits; k++)
      setSingle(usageChange, 2 * k * width + m, <f32>(usageOf(k, at + step) - usageOf(k, at)));
  }
}

function addRow(n: i32, factor: f32): void {
  const f = f32x4.splat(factor),
    row = matrix + 4 * n * width;
  for (let j = 0; j < 4 * width; j += 16)
    v128.store(gradient + j, f32x4.add(v128.load(gradient + j), f32x4.mul(f, v128.load(row + j))));
}

function apply(move: i32): void {
  const step = move < width ? 1 : -1,
    n = move < width ? move : move - width,
    at = cell(n);
  cost += get(table, at + step) - get(table, at) + <f64>single(diagonal, n) + step * <f64>single(gradient, n);
  for (let k = 0; k < limits; k++) add(totals, k, usageOf(k, at + step) - usageOf(k, at));
  setInt(units, n, getInt(units, n) + step);
  addRow(n, <f32>step);
  describeMoves(n);
}

function reverse(move: i32): i32 {
  return move < width ? move + width : move - width;
}

/** The change that each move makes alone, with the table weighted by `greed`; Infinity if it is tabu. */
function rankMoves(step: i32, greed: f32): void {
  const now = i32x4.splat(step),
    weight = f32x4.splat(greed),
    never = f32x4.splat(Infinity),
    half = 4 * width;
  for (let j = 0; j < half; j += 16) {
    const g = v128.load(gradient + j),
      d = v128.load(diagonal + j);
    const up = f32x4.add(f32x4.add(d, g), f32x4.mul(weight, v128.load(tableChange + j)));
    const down = f32x4.add(f32x4.sub(d, g), f32x4.mul(weight, v128.load(tableChange + half + j)));
    v128.store(change + j, v128.bitselect(never, up, i32x4.gt_s(v128.load(tabuUntil + j), now)));
    v128.store(change + half + j, v128.bitselect(never, down, i32x4.gt_s(v128.load(tabuUntil + half + j), now)));
  }
}

/** Copies the changes of the moves that keep the limits after `first` (−1 for none) to `allowed`, and gives their least. */
function allowAfter(first: i32, growingOnly: bool): f32 {
  const never = f32x4.splat(Infinity),
    barred = i32x4.splat(growingOnly ? -1 : 0);
  const bytes = 8 * width,
    out = allowed,
    shrinking = shrinks;
  let least = never,
    from = change;
  for (let k = 0; k < limits; k++) {
    const changes = usageChange + k * bytes;
    const used = get(totals, k) + (first < 0 ? 0 : <f64>single(changes, first));
    const down = range(k, LEAST) - used,
      up = range(k, MOST) - used;
    // A limit that no move can reach needs no pass, unless there would be none at all.
    if (min(-down, up) >= range(k, LARGEST_CHANGE) && (from == out || k + 1 < limits)) continue;
    const low = f32x4.splat(<f32>down),
      high = f32x4.splat(<f32>up);
    least = never;
    for (let j = 0; j < bytes; j += 16) {
      const x = v128.load(changes + j);
      const outside = v128.or(v128.or(f32x4.lt(x, low), f32x4.gt(x, high)), v128.and(barred, v128.load(shrinking + j)));
      const value = v128.bitselect(never, v128.load(from + j), outside);
      v128.store(out + j, value);
      least = f32x4.pmin(least, value);
    }
    from = out;
  }
  return leastLane(least);
}

/** Tries `first` with every allowed move on another asset; `coupled` is 0 to leave the quadratic form out. */
function tryPairs(first: i32, coupled: f32): void {
  const n = first < width ? first : first - width,
    sign = first < width ? coupled : -coupled,
    half = 4 * width;
  const row = matrix + n * half,
    ups = first < width ? allowed : allowed + half,
    downs = first < width ? allowed + half : allowed;
  const ownUp = single(allowed, n),
    ownDown = single(allowed, n + width);
  setSingle(allowed, n, Infinity);
  setSingle(allowed, n + width, Infinity);
  let along = f32x4.splat(Infinity),
    against = along;
  for (let j = 0; j < half; j += 16) {
    const q = coupled != 0 ? v128.load(row + j) : f32x4.splat(0);
    along = f32x4.pmin(along, f32x4.add(v128.load(ups + j), q));
    against = f32x4.pmin(against, f32x4.sub(v128.load(downs + j), q));
  }
  const least = leastLane(f32x4.pmin(along, against));
  if (least + single(change, first) < chosenChange) {
    chosenChange = least + single(change, first);
    firstMove = first;
    const wanted = f32x4.splat(least),
      s = f32x4.splat(sign);
    for (let j = 0; j < half; j += 16) {
      const q = f32x4.mul(s, v128.load(row + j));
      const up = i32x4.bitmask(f32x4.eq(f32x4.add(v128.load(allowed + j), q), wanted));
      const down = i32x4.bitmask(f32x4.eq(f32x4.sub(v128.load(allowed + half + j), q), wanted));
      if ((up | down) == 0) continue;
      secondMove = (j >> 2) + (up != 0 ? ctz(up) : width + ctz(down));
      break;
    }
  }
  setSingle(allowed, n, ownUp);
  setSingle(allowed, n + width, ownDown);
}

function usesLimitsAlike(a: i32, b: i32): bool {
  for (let k = 0; k < limits; k++)
    if (single(usageChange, 2 * k * width + a) != single(usageChange, 2 * k * width + b)) return false;
  return true;
}

/** Tries the first `count` rows as first moves. Those that use the limits alike share their allowed second moves. */
function tryRows(count: i32, growing: bool, coupled: f32): void {
  while (count > 0) {
    const leader = getInt(rows, 0),
      possible = allowAfter(leader, growing) < Infinity;
    let left = 0;
    for (let r = 0; r < count; r++) {
      const move = getInt(rows, r);
      if (!usesLimitsAlike(move, leader)) setInt(rows, left++, move);
      else if (possible) tryPairs(move, coupled);
    }
    count = left;
  }
}

/** Lists up to `most` open moves that shrink a position, or that do not, starting at a random place. */
function listRows(shrinking: bool, most: i32): i32 {
  const flip = i32x4.splat(shrinking ? 0 : -1),
    never = f32x4.splat(Infinity),
    vectors = width >> 1;
  let count = 0;
  for (let k = 0, v = below(vectors); k < vectors && count < most; k++, v = v + 1 == vectors ? 0 : v + 1) {
    const open = v128.and(v128.xor(flip, v128.load(shrinks + 16 * v)), f32x4.lt(v128.load(change + 16 * v), never));
    for (let lanes = i32x4.bitmask(open); lanes != 0; lanes &= lanes - 1) setInt(rows, count++, 4 * v + ctz(lanes));
  }
  return count;
}

function chooseStep(coupled: f32): void {
  firstMove = secondMove = -1;
  chosenChange = allowAfter(-1, false);
  if (chosenChange < Infinity) for (firstMove = 0; single(allowed, firstMove) != chosenChange;) firstMove++;
  tryRows(listRows(true, 2 * width), false, coupled);
  for (let k = 0; k < limits; k++) if (get(totals, k) + 2 * range(k, LEAST_GROWTH) > range(k, MOST)) return;
  tryRows(listRows(false, GROWING_ROWS), true, coupled);
}

function withinLimits(): bool {
  for (let k = 0; k < limits; k++)
    if (get(totals, k) < range(k, LEAST) || get(totals, k) > range(k, MOST)) return false;
  return true;
}

export function search(kicks: i32, greedySteps: i32, greed: f32, steps: i32, tenure: i32): void {
  memory.copy(units, best, 4 * assets);
  memory.fill(gradient, 0, 4 * width);
  memory.fill(tabuUntil, 0, 8 * width);
  for (let k = 0; k < limits; k++) set(totals, k, 0);
  for (let n = 0; n < assets; n++) {
    setSingle(diagonal, n, single(matrix, n * width + n) / 2);
    if (getInt(units, n) != 0) addRow(n, <f32>getInt(units, n));
    for (let k = 0; k < limits; k++) add(totals, k, usageOf(k, cell(n)));
    describeMoves(n);
  }
  cost = 0;
  let lowest: f64 = kicks > 0 ? Infinity : 0;
  for (let step = 0; step < kicks + steps; step++) {
    rankMoves(step, step < kicks + greedySteps ? greed : 1);
    if (step < kicks)
      for (let m = 0; m < 2 * width; m++) if (single(change, m) < Infinity) setSingle(change, m, <f32>(uniform() - 1));
    chooseStep(step < kicks ? 0 : 1);
    if (firstMove < 0) continue;
    apply(firstMove);
    setInt(tabuUntil, reverse(firstMove), step + 2 + below(tenure));
    if (secondMove >= 0) {
      apply(secondMove);
      setInt(tabuUntil, reverse(secondMove), step + 2 + below(tenure));
    }
    if (cost >= lowest || !withinLimits()) continue;
    lowest = cost;
    memory.copy(best, units, 4 * assets);
  }
}
