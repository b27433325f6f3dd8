// Finds the portfolios of a list with the lowest uᵀQu + Σ_n table[n][u_n]. It is called from
// src/model/portfolio-list.ts.
// A portfolio is a head (the units of the first half of the assets) and a tail (the rest). Its value is the head's own
// cost, the tail's own cost and the cross term 2 · headᵀ Q tail, so only the last is computed for each pair.
import { at, doubles, get, getInt, set, setInt } from '../shared/memory';

export { allocate } from '../shared/memory';

/** The portfolios made of any of these heads with any of these tails. They are numbered head-major. */
@unmanaged
class Block {
  headCount: i32;
  tailCount: i32;
  tailAssets: i32;
  /** heads[h][n] and tails[k][m], as integers. */
  heads: usize;
  tails: usize;
  /** columns[m][k] = tails[k][m] as doubles, padded to four. `addBlock` makes them. */
  columns: usize;
}

@unmanaged
class Setting {
  assets: i32;
  quadratic: usize;
  /** table[zeroIndex[n] + u] is the cost of u units of asset n. */
  table: usize;
  zeroIndex: usize;
  /** Where a scan leaves the numbers of the portfolios that it found, and their values. */
  indices: usize;
  values: usize;
}

const INT_BYTES = 4;

const blocks: Block[] = [];
let assets: i32;
let headAssets: i32;
let mostTails: i32 = 0;
let quadratic: usize;
let table: usize;
let zeroIndex: usize;
let foundIndex: usize;
let foundValue: usize;
/** The own cost of each tail of the current block. */
let tailCosts: usize;
/** 2 · Σ_n Q[m][n] · head[n] for each tail asset m, for the current head. */
let crossFactors: usize;
let laneValues: usize;

let found: i32;
let wanted: i32;
let ceiling: f64;
/** The slot of the highest value found. */
let worst: i32;

export function addBlock(block: Block): void {
  const tailAssets = block.tailAssets;
  const padded = (block.tailCount + 3) & ~3;
  block.columns = doubles(tailAssets * padded);
  for (let k = 0; k < block.tailCount; k++) {
    for (let m = 0; m < tailAssets; m++) set(block.columns, m * padded + k, getInt(block.tails, k * tailAssets + m));
  }
  blocks.push(block);
  mostTails = max(mostTails, padded);
}

export function configure(setting: Setting): void {
  assets = setting.assets;
  headAssets = assets >> 1;
  quadratic = setting.quadratic;
  table = setting.table;
  zeroIndex = setting.zeroIndex;
  foundIndex = setting.indices;
  foundValue = setting.values;
  tailCosts = doubles(mostTails);
  crossFactors = doubles(assets);
  laneValues = doubles(4);
}

/** The cost of assets first … first + count − 1 among themselves. */
function ownCost(part: usize, first: i32, count: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < count; i++) {
    const units = getInt(part, i);
    total += get(table, getInt(zeroIndex, first + i) + units);
    if (units == 0) continue;
    const row = at(quadratic, (first + i) * assets + first);
    let sum = get(row, i) * units;
    for (let j = 0; j < i; j++) sum += 2 * get(row, j) * getInt(part, j);
    total += units * sum;
  }
  return total;
}

/** Once `wanted` portfolios are found, each new one replaces the worst and the ceiling comes down. */
function keep(index: i32, value: f64): void {
  const slot = found < wanted ? found++ : worst;
  setInt(foundIndex, slot, index);
  set(foundValue, slot, value);
  if (found < wanted) return;
  for (let k = 0; k < found; k++) if (get(foundValue, k) > get(foundValue, worst)) worst = k;
  ceiling = get(foundValue, worst);
}

/** Scores one head with every tail of its block, four tails at a time. */
function scanHead(block: Block, head: usize, firstIndex: i32): void {
  const tailAssets = assets - headAssets;
  const columnBytes = (<usize>((block.tailCount + 3) & ~3)) << 3;
  for (let m = 0; m < tailAssets; m++) {
    const row = at(quadratic, (headAssets + m) * assets);
    let sum: f64 = 0;
    for (let n = 0; n < headAssets; n++) sum += get(row, n) * getInt(head, n);
    set(crossFactors, m, 2 * sum);
  }
  const headCost = f64x2.splat(ownCost(head, 0, headAssets));
  const crossEnd = at(crossFactors, tailAssets);
  for (let k = 0, count = block.tailCount; k < count; k += 4) {
    let low = f64x2.add(headCost, v128.load(at(tailCosts, k)));
    let high = f64x2.add(headCost, v128.load(at(tailCosts, k), 16));
    for (
      let factor = crossFactors, column = at(block.columns, k);
      factor < crossEnd;
      factor += 8, column += columnBytes
    ) {
      const f = v128.load64_splat(factor);
      low = f64x2.add(low, f64x2.mul(f, v128.load(column)));
      high = f64x2.add(high, f64x2.mul(f, v128.load(column, 16)));
    }
    if (!v128.any_true(f64x2.lt(f64x2.pmin(low, high), f64x2.splat(ceiling)))) continue;
    v128.store(laneValues, low);
    v128.store(laneValues, high, 16);
    for (let j = 0; j < min(4, count - k); j++)
      if (get(laneValues, j) < ceiling) keep(firstIndex + k + j, get(laneValues, j));
  }
}

/** Finds up to `most` portfolios with the lowest values under `below`, unsorted, and gives their number. */
export function scan(most: i32, below: f64): i32 {
  found = worst = 0;
  wanted = most;
  ceiling = below;
  for (let b = 0, index = 0; b < blocks.length; b++) {
    const block = blocks[b];
    const tailAssets = assets - headAssets;
    for (let k = 0; k < block.tailCount; k++)
      set(tailCosts, k, ownCost(block.tails + INT_BYTES * k * tailAssets, headAssets, tailAssets));
    for (let h = 0; h < block.headCount; h++, index += block.tailCount)
      scanHead(block, block.heads + INT_BYTES * h * headAssets, index);
  }
  return found;
}
