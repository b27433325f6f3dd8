// Scans a list of portfolios, held as blocks of heads × tails, for the lowest values of uᵀQu + Σ_n table[n][u_n].
// src/model/portfolio-list.ts documents the arguments.
import { at, doubles, get, getInt, set, setInt } from '../shared/memory';

export { allocate } from '../shared/memory';

class Block {
  headCount: i32;
  tailCount: i32;
  /** heads[h][n] and tails[k][m], as integers. */
  heads: usize;
  tails: usize;
  /** columns[m][k] = tails[k][m] as doubles, padded to four. */
  columns: usize;
}

const blocks: Block[] = [];
let assets: i32;
let half: i32;
let longest: i32 = 0;
let quadratic: usize;
let table: usize;
/** cells[n] + u is the place of asset n with u units in the table. */
let cells: usize;
let foundIndex: usize;
let foundValue: usize;
let tailCosts: usize;
let cross: usize;
let lanes: usize;

let found: i32;
let wanted: i32;
let ceiling: f64;
let worst: i32;

export function addBlock(heads: usize, headCount: i32, tails: usize, tailCount: i32, tailAssets: i32): void {
  const padded = (tailCount + 3) & ~3;
  const columns = doubles(tailAssets * padded);
  for (let k = 0; k < tailCount; k++) {
    for (let m = 0; m < tailAssets; m++) set(columns, m * padded + k, getInt(tails, k * tailAssets + m));
  }
  blocks.push({ heads, headCount, tails, tailCount, columns });
  longest = max(longest, padded);
}

export function configure(
  assetCount: i32,
  matrix: usize,
  costs: usize,
  offsets: usize,
  indices: usize,
  values: usize,
): void {
  assets = assetCount;
  half = assetCount >> 1;
  quadratic = matrix;
  table = costs;
  cells = offsets;
  foundIndex = indices;
  foundValue = values;
  tailCosts = doubles(longest);
  cross = doubles(assets);
  lanes = doubles(4);
}

/** The cost of assets first … first + count − 1 among themselves. */
function ownCost(part: usize, first: i32, count: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < count; i++) {
    const units = getInt(part, i);
    total += get(table, getInt(cells, first + i) + units);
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

function scanHead(block: Block, head: usize, firstIndex: i32): void {
  const tailAssets = assets - half;
  const step = (<usize>((block.tailCount + 3) & ~3)) << 3;
  for (let m = 0; m < tailAssets; m++) {
    const row = at(quadratic, (half + m) * assets);
    let sum: f64 = 0;
    for (let n = 0; n < half; n++) sum += get(row, n) * getInt(head, n);
    set(cross, m, 2 * sum);
  }
  const headCost = f64x2.splat(ownCost(head, 0, half));
  const crossEnd = at(cross, tailAssets);
  for (let k = 0, count = block.tailCount; k < count; k += 4) {
    let low = f64x2.add(headCost, v128.load(at(tailCosts, k)));
    let high = f64x2.add(headCost, v128.load(at(tailCosts, k), 16));
    for (let factor = cross, column = at(block.columns, k); factor < crossEnd; factor += 8, column += step) {
      const f = v128.load64_splat(factor);
      low = f64x2.add(low, f64x2.mul(f, v128.load(column)));
      high = f64x2.add(high, f64x2.mul(f, v128.load(column, 16)));
    }
    if (!v128.any_true(f64x2.lt(f64x2.pmin(low, high), f64x2.splat(ceiling)))) continue;
    v128.store(lanes, low);
    v128.store(lanes, high, 16);
    for (let j = 0; j < min(4, count - k); j++) if (get(lanes, j) < ceiling) keep(firstIndex + k + j, get(lanes, j));
  }
}

/** Finds the `most` lowest portfolios below `limit`, and gives their number. */
export function scan(most: i32, limit: f64): i32 {
  found = worst = 0;
  wanted = most;
  ceiling = limit;
  for (let b = 0, index = 0; b < blocks.length; b++) {
    const block = blocks[b];
    const tailAssets = assets - half;
    for (let k = 0; k < block.tailCount; k++)
      set(tailCosts, k, ownCost(block.tails + 4 * k * tailAssets, half, tailAssets));
    for (let h = 0; h < block.headCount; h++, index += block.tailCount)
      scanHead(block, block.heads + 4 * h * half, index);
  }
  return found;
}
