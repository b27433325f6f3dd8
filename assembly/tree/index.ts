// A depth-first tree that visits every portfolio of one period whose cost may be under a ceiling.
// src/classical/exact/period-tree.ts documents the exports.
import { copy, doubles, get, getInt, ints, setInt } from '../shared/memory';
import { Certificate } from './certificate';
import { Period } from './period';
import { Relaxed } from './relaxed';

export { allocate } from '../shared/memory';

/** A level this near to a whole number counts as one. The springs leave smaller errors. */
const WHOLE = 1e-3;

/** A box of levels that is still to be searched, with its parent's bound and fractional levels. */
class Node {
  bound: f64 = 0;
  low: usize = ints(period.assets);
  high: usize = ints(period.assets);
  levels: usize = doubles(period.width);
  /** The stack's neighbours. Nodes are kept for reuse, since nothing is freed. */
  below: Node | null = null;
  above: Node | null = null;
}

let period!: Period;
let relaxed!: Relaxed;
let certificate!: Certificate;
let root!: Node;
let top: Node | null = null;
let found: usize;
let nodes: f64 = 0;

export function configure(given: Period, foundAt: usize): void {
  period = given;
  relaxed = new Relaxed(period);
  certificate = new Certificate(period);
  root = new Node();
  found = foundAt;
}

export function begin(spans: usize, levels: usize, scale: f64): f64 {
  relaxed.scale = scale;
  memory.fill(root.low, 0, period.assets << 2);
  memory.copy(root.high, spans, period.assets << 2);
  relaxed.solve(root.low, root.high, levels);
  copy(root.levels, levels, period.assets);
  top = root;
  setInt(found, 0, i32.MIN_VALUE);
  return (root.bound = certificate.bound(root.low, root.high, levels, relaxed.gradient, relaxed.prices));
}

function isWhole(level: f64): bool {
  return abs(level - nearest(level)) <= WHOLE;
}

/** Puts a node's rounded levels in `found`, as units. Gives whether they differ from what was there. */
function keepRounded(node: Node): bool {
  let differs = false;
  for (let n = 0; n < period.assets; n++) {
    const level = max(getInt(node.low, n), min(getInt(node.high, n), <i32>nearest(get(node.levels, n))));
    differs = differs || getInt(found, n) != getInt(period.lower, n) + level;
    setInt(found, n, getInt(period.lower, n) + level);
  }
  return differs;
}

/** The asset whose rounding should cost most. If all are whole, any that is not fixed; −1 if all are. */
function branchingAsset(node: Node): i32 {
  relaxed.measureCurvatures();
  let chosen = -1;
  let most: f64 = -1;
  for (let n = 0; n < period.assets; n++) {
    const low = getInt(node.low, n);
    const high = getInt(node.high, n);
    if (low == high) continue;
    const level = get(node.levels, n);
    const part = level - Math.floor(level);
    // A whole level inside its range comes before one at an end, since the chords lie lower there.
    const score = isWhole(level)
      ? relaxed.scale * min(0.5, max(0, (level - low) * (high - level)))
      : relaxed.scale + part * (1 - part) * get(relaxed.curvatures, n);
    if (score <= most) continue;
    most = score;
    chosen = n;
  }
  return chosen;
}

/** Splits a node's range of asset n. The side that is nearer to the fractional level goes on top. */
function split(node: Node, n: i32): void {
  if (!node.above) node.above = new Node();
  const near = node.above!;
  near.below = node;
  near.bound = node.bound;
  memory.copy(near.low, node.low, period.assets << 2);
  memory.copy(near.high, node.high, period.assets << 2);
  copy(near.levels, node.levels, period.assets);
  const level = get(node.levels, n);
  const last = max(getInt(node.low, n), min(getInt(node.high, n) - 1, <i32>Math.floor(level + WHOLE)));
  const isBelow = level - last < 0.5;
  setInt((isBelow ? near : node).high, n, last);
  setInt((isBelow ? node : near).low, n, last + 1);
  top = near;
}

export function advance(ceiling: f64, mostWork: f64): i32 {
  while (top && relaxed.work < mostWork) {
    const node = top!;
    top = node.below;
    if (node.bound >= ceiling) continue;
    nodes++;
    relaxed.solve(node.low, node.high, node.levels);
    const bound = certificate.bound(node.low, node.high, node.levels, relaxed.gradient, relaxed.prices);
    if (bound >= ceiling) continue;
    // A bound that is not a number proves nothing, and fails this test.
    if (bound > -Infinity) certificate.narrow(node.low, node.high, ceiling - bound);
    if (bound > node.bound) node.bound = bound;
    const n = branchingAsset(node);
    // A whole answer is handed over at once, though its box may hold others, since it may lower the ceiling.
    const isNew = (n < 0 || isWhole(get(node.levels, n))) && keepRounded(node);
    if (n >= 0) split(node, n);
    if (isNew) return 1;
  }
  return 0;
}

export function openBound(): f64 {
  let least = Infinity;
  let node = top;
  while (node) {
    least = min(least, node.bound);
    node = node.below;
  }
  return least;
}

export function workDone(): f64 {
  return relaxed.work;
}

export function nodeCount(): f64 {
  return nodes;
}

export function gradientAt(): usize {
  return relaxed.gradient;
}

export function excessAt(): usize {
  return certificate.excess;
}
