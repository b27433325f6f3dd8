// Squared Euclidean distances between all pairs of points, for src/cluster/distances.ts.
import { add, at } from '../shared/memory';

export { allocate } from '../shared/memory';

/** This many points stay in the cache while all later ones pass by. */
const BLOCK = 64;

function addSquare(sum: v128, x: v128, y: v128): v128 {
  const difference = f64x2.sub(x, y);
  return f64x2.add(sum, f64x2.mul(difference, difference));
}

function addPair(triangle: usize, i: i32, j: i32, sum: v128): void {
  if (j < i) add(triangle, ((i * (i - 1)) >> 1) + j, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
}

/** Points i … i + 3 against points j and j + 1, so that six loads serve eight pairs. */
function addTile(points: usize, length: i32, i: i32, j: i32, triangle: usize): void {
  const row = (<usize>length) << 3;
  let s00 = f64x2.splat(0),
    s01 = s00,
    s10 = s00,
    s11 = s00,
    s20 = s00,
    s21 = s00,
    s30 = s00,
    s31 = s00;
  let q = at(points, j * length);
  for (let p = at(points, i * length), end = p + row; p < end; p += 16, q += 16) {
    const y0 = v128.load(q),
      y1 = v128.load(q + row);
    const x0 = v128.load(p);
    s00 = addSquare(s00, x0, y0);
    s01 = addSquare(s01, x0, y1);
    const x1 = v128.load(p + row);
    s10 = addSquare(s10, x1, y0);
    s11 = addSquare(s11, x1, y1);
    const x2 = v128.load(p + 2 * row);
    s20 = addSquare(s20, x2, y0);
    s21 = addSquare(s21, x2, y1);
    const x3 = v128.load(p + 3 * row);
    s30 = addSquare(s30, x3, y0);
    s31 = addSquare(s31, x3, y1);
  }
  addPair(triangle, i, j, s00);
  addPair(triangle, i, j + 1, s01);
  addPair(triangle, i + 1, j, s10);
  addPair(triangle, i + 1, j + 1, s11);
  addPair(triangle, i + 2, j, s20);
  addPair(triangle, i + 2, j + 1, s21);
  addPair(triangle, i + 3, j, s30);
  addPair(triangle, i + 3, j + 1, s31);
}

/**
 * Adds the squared distance of points i and j < i to triangle[i (i − 1) / 2 + j]. `points` is [point][coordinate], with
 * a `count` that is a multiple of 4 and an even `length`.
 */
export function addSquaredDistances(points: usize, count: i32, length: i32, triangle: usize): void {
  for (let block = 0; block < count; block += BLOCK) {
    for (let i = block; i < count; i += 4) {
      for (let j = block; j < min(block + BLOCK, i + 4); j += 2) addTile(points, length, i, j, triangle);
    }
  }
}
