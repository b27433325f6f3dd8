// Local search over supports, each with its best weights. src/classical/search/supports.ts documents the arguments.
import { add, doubles, get, set, setInt } from '../shared/memory';
import { Change, Move, Moves } from './moves';
import { keyOf } from './plan';
import { Piece, pieceCount, pieceOf, Problem } from './problem';
import { Outcome, Weights } from './weights';

export { allocate } from '../shared/memory';

/** The supports whose costs are remembered: a power of two. A newer one takes the place of an older one. */
const REMEMBERED = 1 << 15;

/** A trial that takes more steps than this, and a few for each slot, is going round in circles. */
const TRIAL_STEPS = 100;

let problem!: Problem;
let weights!: Weights;
/** The weights before a trial, and those that `keep` saved. */
let beforeTrial!: Weights, kept!: Weights;
let moves!: Moves;
let nextMove: i32;
let keptKey: u64;
let knownKeys: usize, knownCosts: usize;

export function configure(given: Problem, changes: i32, tries: i32): usize {
  problem = given;
  weights = new Weights(problem);
  beforeTrial = new Weights(problem);
  kept = new Weights(problem);
  for (let cell = 0; cell < problem.periods * problem.assets; cell++)
    add(problem.quadratic, cell * weights.plan.width + (cell % problem.assets), problem.ridge);
  moves = new Moves(weights, changes, tries);
  knownKeys = doubles(REMEMBERED);
  knownCosts = doubles(REMEMBERED);
  return weights.plan.units;
}

function within(piece: Piece, units: f64): f64 {
  return max(piece.low, min(piece.high, units));
}

function nearestPiece(n: i32, units: f64): Piece {
  let nearest = pieceOf(problem, n, 0);
  for (let rank = 1; rank < pieceCount(problem, n); rank++) {
    const piece = pieceOf(problem, n, rank);
    if (abs(within(piece, units) - units) <= abs(within(nearest, units) - units)) nearest = piece;
  }
  return nearest;
}

export function capTurnover(period: i32, most: f64): void {
  set(problem.most, weights.plan.turnoverRow(period), most);
}

export function setSpring(spring: f64): void {
  problem.spring = spring;
}

export function begin(): void {
  const plan = weights.plan;
  for (let n = 0; n < problem.assets; n++) {
    for (let t = 0; t < problem.periods; t++) {
      const units = get(plan.units, t * problem.assets + n);
      const piece = nearestPiece(n, units);
      plan.put(t, n, piece, within(piece, units));
    }
    plan.readSigns(n);
  }
  plan.recount();
  moves.centre();
  weights.face.clear();
  weights.holdMissedRows();
}

export function solve(steps: i32): bool {
  return weights.solve(steps, Infinity) == Outcome.Solved;
}

export function refresh(): void {
  const size = weights.face.size;
  weights.plan.recount();
  weights.face.refresh();
  weights.holdMissedRows();
  moves.centre();
  weights.work += <f64>size * size * (size + 30) + 60 * problem.periods * problem.assets;
}

function keyChange(change: Change | null): u64 {
  let key: u64 = 0;
  if (!change) return key;
  for (let t = change.first; t <= change.last; t++) {
    const cell = t * problem.assets + change.asset;
    key ^= keyOf(cell, weights.plan.piece(cell)) ^ keyOf(cell, change.piece);
  }
  return key;
}

/** The key of the plan's support. Its cost depends on the spring too. */
function presentKey(): u64 {
  return weights.plan.key ^ reinterpret<u64>(problem.spring);
}

function remember(key: u64, cost: f64): void {
  const place = (<i32>key) & (REMEMBERED - 1);
  store<u64>(knownKeys + 8 * place, key);
  set(knownCosts, place, cost);
}

/** Makes a move if its support, with its best weights, costs less than `threshold`. */
function attempt(move: Move, threshold: f64): bool {
  const rise = move.rise;
  const fall = move.fall;
  const key = presentKey() ^ keyChange(rise) ^ keyChange(fall);
  const place = (<i32>key) & (REMEMBERED - 1);
  if (load<u64>(knownKeys + 8 * place) == key && get(knownCosts, place) >= threshold) return false;
  if (fall) weights.place(fall.asset, fall.first, fall.last, fall.piece, fall.level);
  if (rise) weights.place(rise.asset, rise.first, rise.last, rise.piece, move.level);
  weights.holdMissedRows();
  const outcome = weights.solve(TRIAL_STEPS + 4 * weights.face.size, threshold);
  remember(key, weights.cost);
  if (outcome != Outcome.Abandoned && weights.cost < threshold) return true;
  weights.copyFrom(beforeTrial);
  return false;
}

export function rankMoves(): void {
  // The kept support ended a descent, so no move gains from it.
  nextMove = moves.ranked.length;
  if (presentKey() == keptKey) return;
  remember(presentKey(), weights.cost);
  moves.rank();
  beforeTrial.copyFrom(weights);
  nextMove = 0;
}

export function improve(leastGain: f64, mostWork: f64): i32 {
  // A cost with missed limits in it is so large that its rounding may pass for a gain.
  const threshold = weights.cost - leastGain - 1e-12 * abs(weights.cost);
  for (const end = weights.work + mostWork; weights.work < end; nextMove++) {
    if (nextMove == moves.ranked.length) return 0;
    if (attempt(moves.ranked.at(nextMove), threshold)) return 1;
  }
  return -1;
}

export function force(n: i32, first: i32, last: i32, rank: i32): void {
  const piece = pieceOf(problem, n, rank);
  weights.place(n, first, last, piece, within(piece, weights.plan.before(first, n)));
  weights.holdMissedRows();
  setInt(moves.frozen, n, 1);
}

export function thaw(): void {
  memory.fill(moves.frozen, 0, problem.assets << 2);
}

export function keep(): void {
  kept.copyFrom(weights);
  keptKey = presentKey();
}

export function goBack(): void {
  weights.copyFrom(kept);
  moves.centre();
}

export function rankAt(cell: i32): i32 {
  return weights.plan.piece(cell).rank;
}

export function promising(share: f64): i32 {
  return moves.rises.length == 0 ? -1 : moves.rises.at(<i32>(share * moves.rises.length)).asset;
}

export function largestMiss(): f64 {
  let largest: f64 = 0;
  for (let row = 0; row < problem.periods * problem.rows; row++) largest = max(largest, abs(weights.plan.miss(row)));
  return largest;
}

export function cost(): f64 {
  return weights.cost;
}

export function work(): f64 {
  return weights.work;
}
