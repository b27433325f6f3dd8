// Probabilities, shots and amplitudes of the chain's state. They need no canonical form, only each site's `gram`.
import { set } from '../shared/memory';
import { uniform } from '../shared/random';
import { complexes, entry, siteAt, siteCount } from './chain';
import { multiply, multiplyByAdjoint, sumOfProducts } from './complex';
import { takeBack, throughKet } from './transfer';

/** [ket][bra] on one bond, or one vector there; and the same taken through a site, [left][level][right]. */
let carried: usize;
let through: usize;
let weighted: usize;

export function openMeasurement(mostBond: i32): void {
  carried = complexes(mostBond * mostBond);
  through = complexes(2 * mostBond * mostBond);
  weighted = complexes(mostBond);
}

/** Works out `gram` for the sites from end − 1 down to `first`. That of site `end` must be up to date. */
export function updateGrams(first: i32, end: i32): void {
  for (let index = end - 1; index >= first; index--) {
    const site = siteAt(index);
    takeBack(site, site.tensor, siteAt(index + 1).gram, site.tensor, through, site.gram, false);
  }
}

/** The chance that each of the sites first … end − 1 is measured as 1. The call before must have ended at `first`. */
export function writeMeans(means: usize, first: i32, end: i32): void {
  if (first == 0) v128.store(carried, f64x2(1, 0));
  for (let index = first; index < end; index++) {
    const site = siteAt(index),
      left = site.left,
      right = site.right,
      step = 2 * right;
    throughKet(site, carried, site.tensor, through);
    const ones = entry(site.tensor, right);
    multiplyByAdjoint(false, carried, right, entry(through, right), 1, step, ones, 1, step, right, left, right);
    set(
      means,
      index,
      f64x2.extract_lane(sumOfProducts(carried, 1, siteAt(index + 1).gram, 1, right * right, false), 0),
    );
    multiplyByAdjoint(true, carried, right, through, 1, step, site.tensor, 1, step, right, left, right);
  }
}

/** The squared norm of all that follows a vector on a bond. */
function weightOf(vector: usize, gram: usize, bond: i32): f64 {
  multiply(weighted, 0, vector, 0, 1, gram, bond, 1, bond, bond);
  return max(0, f64x2.extract_lane(sumOfProducts(weighted, 1, vector, 1, bond, true), 0));
}

/** Draws bits[shot][site], each site given the ones before it. */
export function sample(shots: i32, bits: usize): void {
  for (; shots > 0; shots--) {
    v128.store(carried, f64x2(1, 0));
    for (let index = 0; index < siteCount; index++, bits++) {
      const site = siteAt(index),
        right = site.right,
        gram = siteAt(index + 1).gram;
      multiply(through, 0, carried, 0, 1, site.tensor, 2 * right, 1, site.left, 2 * right);
      const zero = weightOf(through, gram, right),
        one = weightOf(entry(through, right), gram, right);
      const bit = <i32>(uniform() * (zero + one) < one);
      store<u8>(bits, bit);
      const scale = f64x2.splat(1 / Math.sqrt(bit ? one : zero));
      for (let r = 0; r < right; r++)
        v128.store(entry(carried, r), f64x2.mul(scale, v128.load(entry(through, bit * right + r))));
    }
  }
}

/** Gives the address of the amplitude of bits[site]. */
export function amplitude(bits: usize): usize {
  v128.store(carried, f64x2(1, 0));
  for (let index = 0; index < siteCount; index++) {
    const site = siteAt(index),
      right = site.right;
    multiply(
      through,
      0,
      carried,
      0,
      1,
      entry(site.tensor, <i32>load<u8>(bits + index) * right),
      2 * right,
      1,
      site.left,
      right,
    );
    memory.copy(carried, through, (<usize>right) << 4);
  }
  return carried;
}
