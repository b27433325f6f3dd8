// Tabu search on one period: it minimises uᵀQu + Σ_n table[n][u_n] within the limits. A move changes one asset by one
// unit, and a step is one move or two. It is called from src/classical/search/tabu.ts.
// Move n raises asset n, and move width + n lowers it, where width is the asset count padded to a multiple of four.
// Arrays over moves or assets hold 4-byte values, so that a 16-byte vector scores four moves in float32.
import { add, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { below, uniform } from '../shared/random';
import { Limit, Setting } from './records';

export { allocate } from '../shared/memory';
export { seed } from '../shared/random';

/** A growing move takes a position away from zero. A step tries pairs of them from about this many first moves. */
const GROWING_FIRST_MOVES = 48;

let assets: i32, width: i32, levels: i32, limits: i32;
/** Integers by asset: the bounds, the current portfolio, and the best one, which is also where a search starts. */
let lower: usize, upper: usize, units: usize, best: usize;
/** As in `Setting`. */
let table: usize, usage: usize, limitRecords: usize;
/** 2Q by rows, its product with the units, and Q's diagonal. */
let matrix: usize, gradient: usize, diagonal: usize;
/** For each move: its change in the table and in each limit, and whether it takes a position towards zero. */
let tableChange: usize, usageChange: usize, shrinks: usize;
/** For each move: the step at which its tabu ends, its change in cost, and that change where the limits allow it. */
let tabuUntil: usize, change: usize, allowed: usize;
let firstMoves: usize;
/** The current usage of each limit. */
let totals: usize;
/** The current cost, less that of the start. */
let cost: f64;
/** The best step found so far; −1 is no move. */
let chosenChange: f32, firstMove: i32, secondMove: i32;

function getFloat(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}

function setFloat(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((<usize>index) << 2), value);
}

function leastLane(x: v128): f32 {
  x = f32x4.pmin(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(x, v128.shuffle<f32>(x, x, 1, 0, 3, 2)), 0);
}

// prettier-ignore
export function configure(setting: Setting): void {
  assets = setting.assets; width = (assets + 3) & ~3; levels = setting.levels; limits = setting.limits;
  lower = setting.lower; upper = setting.upper; usage = setting.usage; limitRecords = setting.limitRecords;
  matrix = setting.matrix; table = setting.table; best = setting.units;
  units = ints(width); gradient = ints(width); diagonal = ints(width);
  tableChange = ints(2 * width); usageChange = ints(2 * width * limits); shrinks = ints(2 * width);
  tabuUntil = ints(2 * width); change = ints(2 * width); allowed = ints(2 * width); firstMoves = ints(2 * width);
  totals = doubles(limits);
  for (let m = 0; m < 2 * width; m++) setFloat(tableChange, m, Infinity);
}

function tableIndex(n: i32): i32 {
  return n * levels + getInt(units, n) - getInt(lower, n);
}

function limitAt(k: i32): Limit {
  return changetype<Limit>(limitRecords + k * offsetof<Limit>());
}

function usageOf(limit: i32, at: i32): f64 {
  return get(usage, limit * assets * levels + at);
}

function updateMoves(n: i32): void {
  const held = getInt(units, n),
    at = tableIndex(n);
  for (let m = n, step = 1; step >= -1; m += width, step -= 2) {
    const possible = held != getInt(step > 0 ? upper : lower, n);
    setFloat(tableChange, m, possible ? <f32>(get(table, at + step) - get(table, at)) : Infinity);
    setInt(shrinks, m, held * step < 0 ? -1 : 0);
    for (let k = 0; possible && k < limits; k++)
      setFloat(usageChange, 2 * k * width + m, <f32>(usageOf(k, at + step) - usageOf(k, at)));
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
    at = tableIndex(n);
  cost += get(table, at + step) - get(table, at) + <f64>getFloat(diagonal, n) + step * <f64>getFloat(gradient, n);
  for (let k = 0; k < limits; k++) add(totals, k, usageOf(k, at + step) - usageOf(k, at));
  setInt(units, n, getInt(units, n) + step);
  addRow(n, <f32>step);
  updateMoves(n);
}

function reverse(move: i32): i32 {
  return move < width ? move + width : move - width;
}

/** The change that each move makes alone, with the table weighted by `greed`; Infinity if it is tabu. */
function scoreMoves(step: i32, greed: f32): void {
  const now = i32x4.splat(step),
    weight = f32x4.splat(greed),
    never = f32x4.splat(Infinity),
    sideBytes = 4 * width;
  for (let j = 0; j < sideBytes; j += 16) {
    const g = v128.load(gradient + j),
      d = v128.load(diagonal + j);
    const up = f32x4.add(f32x4.add(d, g), f32x4.mul(weight, v128.load(tableChange + j)));
    const down = f32x4.add(f32x4.sub(d, g), f32x4.mul(weight, v128.load(tableChange + sideBytes + j)));
    v128.store(change + j, v128.bitselect(never, up, i32x4.gt_s(v128.load(tabuUntil + j), now)));
    v128.store(
      change + sideBytes + j,
      v128.bitselect(never, down, i32x4.gt_s(v128.load(tabuUntil + sideBytes + j), now)),
    );
  }
}

/**
 * Fills `allowed` with the change of each move that meets the limits after move `first` (−1 for none), and Infinity for
 * the others. Gives the least.
 */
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
    const used = get(totals, k) + (first < 0 ? 0 : <f64>getFloat(changes, first));
    const down = limitAt(k).least - used,
      up = limitAt(k).most - used;
    // A limit that no move can break is skipped, but at least one pass must run to fill `allowed`.
    if (min(-down, up) >= limitAt(k).largestChange && (from == out || k + 1 < limits)) continue;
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

/**
 * Pairs move `first` with every allowed move on another asset. `coupled` is 1, or 0 to ignore their cross term in Q.
 */
function tryPairs(first: i32, coupled: f32): void {
  const n = first < width ? first : first - width,
    sign = first < width ? coupled : -coupled,
    sideBytes = 4 * width;
  const row = matrix + n * sideBytes,
    ups = first < width ? allowed : allowed + sideBytes,
    downs = first < width ? allowed + sideBytes : allowed;
  const ownUp = getFloat(allowed, n),
    ownDown = getFloat(allowed, n + width);
  setFloat(allowed, n, Infinity);
  setFloat(allowed, n + width, Infinity);
  let along = f32x4.splat(Infinity),
    against = along;
  for (let j = 0; j < sideBytes; j += 16) {
    const q = coupled != 0 ? v128.load(row + j) : f32x4.splat(0);
    along = f32x4.pmin(along, f32x4.add(v128.load(ups + j), q));
    against = f32x4.pmin(against, f32x4.sub(v128.load(downs + j), q));
  }
  const least = leastLane(f32x4.pmin(along, against));
  if (least + getFloat(change, first) < chosenChange) {
    chosenChange = least + getFloat(change, first);
    firstMove = first;
    const wanted = f32x4.splat(least),
      s = f32x4.splat(sign);
    for (let j = 0; j < sideBytes; j += 16) {
      const q = f32x4.mul(s, v128.load(row + j));
      const up = i32x4.bitmask(f32x4.eq(f32x4.add(v128.load(allowed + j), q), wanted));
      const down = i32x4.bitmask(f32x4.eq(f32x4.sub(v128.load(allowed + sideBytes + j), q), wanted));
      if ((up | down) == 0) continue;
      secondMove = (j >> 2) + (up != 0 ? ctz(up) : width + ctz(down));
      break;
    }
  }
  setFloat(allowed, n, ownUp);
  setFloat(allowed, n + width, ownDown);
}

function usesLimitsAlike(a: i32, b: i32): bool {
  for (let k = 0; k < limits; k++)
    if (getFloat(usageChange, 2 * k * width + a) != getFloat(usageChange, 2 * k * width + b)) return false;
  return true;
}

/**
 * Tries `count` entries of `firstMoves`. Those with equal usage of the limits share one list of allowed second moves.
 */
function tryFirstMoves(count: i32, growing: bool, coupled: f32): void {
  while (count > 0) {
    const leader = getInt(firstMoves, 0),
      possible = allowAfter(leader, growing) < Infinity;
    let left = 0;
    for (let r = 0; r < count; r++) {
      const move = getInt(firstMoves, r);
      if (!usesLimitsAlike(move, leader)) setInt(firstMoves, left++, move);
      else if (possible) tryPairs(move, coupled);
    }
    count = left;
  }
}

/**
 * Fills `firstMoves` with about `most` available moves, shrinking or growing, from a random start. Gives their number.
 */
function listFirstMoves(shrinking: bool, most: i32): i32 {
  const flip = i32x4.splat(shrinking ? 0 : -1),
    never = f32x4.splat(Infinity),
    vectors = width >> 1;
  let count = 0;
  for (let k = 0, v = below(vectors); k < vectors && count < most; k++, v = v + 1 == vectors ? 0 : v + 1) {
    const open = v128.and(v128.xor(flip, v128.load(shrinks + 16 * v)), f32x4.lt(v128.load(change + 16 * v), never));
    for (let lanes = i32x4.bitmask(open); lanes != 0; lanes &= lanes - 1)
      setInt(firstMoves, count++, 4 * v + ctz(lanes));
  }
  return count;
}

/** Finds the best single move or pair of moves. Two growing moves are tried only if every limit has room for them. */
function chooseStep(coupled: f32): void {
  firstMove = secondMove = -1;
  chosenChange = allowAfter(-1, false);
  if (chosenChange < Infinity) for (firstMove = 0; getFloat(allowed, firstMove) != chosenChange;) firstMove++;
  tryFirstMoves(listFirstMoves(true, 2 * width), false, coupled);
  for (let k = 0; k < limits; k++) if (get(totals, k) + 2 * limitAt(k).leastGrowth > limitAt(k).most) return;
  tryFirstMoves(listFirstMoves(false, GROWING_FIRST_MOVES), true, coupled);
}

function withinLimits(): bool {
  for (let k = 0; k < limits; k++)
    if (get(totals, k) < limitAt(k).least || get(totals, k) > limitAt(k).most) return false;
  return true;
}

/** Walks from `best`, and leaves the best portfolio there. Walk in src/classical/search/tabu.ts has the arguments. */
export function search(kicks: i32, greedySteps: i32, greed: f32, steps: i32, tenure: i32): void {
  memory.copy(units, best, 4 * assets);
  memory.fill(gradient, 0, 4 * width);
  memory.fill(tabuUntil, 0, 8 * width);
  for (let k = 0; k < limits; k++) set(totals, k, 0);
  for (let n = 0; n < assets; n++) {
    setFloat(diagonal, n, getFloat(matrix, n * width + n) / 2);
    if (getInt(units, n) != 0) addRow(n, <f32>getInt(units, n));
    for (let k = 0; k < limits; k++) add(totals, k, usageOf(k, tableIndex(n)));
    updateMoves(n);
  }
  cost = 0;
  let lowest: f64 = kicks > 0 ? Infinity : 0;
  for (let step = 0; step < kicks + steps; step++) {
    scoreMoves(step, step < kicks + greedySteps ? greed : 1);
    if (step < kicks)
      for (let m = 0; m < 2 * width; m++) if (getFloat(change, m) < Infinity) setFloat(change, m, <f32>(uniform() - 1));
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
