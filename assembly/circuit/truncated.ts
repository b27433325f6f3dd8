// Applies gates one by one, and cuts every bond that a gate crosses back to its largest density-matrix eigenvalues.
// While a gate is applied, a "wide" bond's index is (the gate's term, the old index).
import { doubles, get, getInt, set } from '../shared/memory';
import { complexes, entry, factorAt, Site, siteAt, siteCount } from './chain';
import { conjugateTimes, multiply, multiplyByAdjoint, rowTimes } from './complex';
import { eigenvectors } from './hermitian';
import { updateGrams } from './measure';

/** Eigenvalues below this are rounding errors. */
const FLOOR = 1e-15;

let mostBond: i32;
/** The sites before this one are isometries from left to right. */
let isometricUntil: i32;
/** `gram` is up to date from this site on. */
let gramsFrom: i32;
/** The share of the state's weight that the cuts have kept. */
let kept: f64;

/** The grams of the wide bonds of one gate, from its last site backwards. */
let wideGrams: usize;
/** One site's tensor under each term: [term][left][level][right]. */
let acted: usize;
/** [new index][wide index] on the bond that the sweep has reached, and that taken through a site: [left][level][wide]. */
let carried: usize, through: usize;
let product: usize, density: usize, vectors: usize, values: usize;

/** `gramEntries` bounds the entries of the wide grams of any gate, or of the plain grams of the whole chain. */
export function openTruncated(bond: i32, mostRank: i32, gramEntries: i32): void {
  const wide = mostRank * bond;
  mostBond = bond;
  wideGrams = complexes(gramEntries);
  acted = complexes(2 * wide * bond);
  carried = complexes(bond * wide);
  through = complexes(2 * bond * wide);
  product = complexes(2 * wide * wide);
  density = complexes(4 * bond * bond);
  vectors = complexes(4 * bond * bond);
  values = doubles(2 * bond);
}

/** out = matrix · (the site's tensor). They may be the same array. */
function actOn(site: Site, matrix: usize, out: usize): void {
  for (let l = 0; l < site.left; l++) {
    for (let k = 2 * l * site.right, end = k + site.right; k < end; k++) {
      const zero = v128.load(entry(site.tensor, k)), one = v128.load(entry(site.tensor, k + site.right));
      v128.store(entry(out, k), rowTimes(matrix, 0, zero, one));
      v128.store(entry(out, k + site.right), rowTimes(matrix, 1, zero, one));
    }
  }
}

/** Fills `acted`, and gives the step from one term to the next. With no matrices, all terms share the plain tensor. */
function actWithTerms(site: Site, matrices: usize, rank: i32): i32 {
  const size = 2 * site.left * site.right;
  if (matrices == 0) memory.copy(acted, site.tensor, (<usize>size) << 4);
  else for (let term = 0; term < rank; term++) actOn(site, entry(matrices, 4 * term), entry(acted, term * size));
  return matrices == 0 ? 0 : size;
}

/** From the wide gram on a site's right, the one on its left. */
function widenGram(site: Site, matrices: usize, rank: i32, gram: usize, out: usize): void {
  const left = site.left, right = site.right, wide = rank * right, termStep = actWithTerms(site, matrices, rank);
  for (let term = 0; term < rank; term++) {
    const rows = entry(gram, term * right * wide);
    multiply(entry(product, 2 * term * left * wide), wide, entry(acted, term * termStep), right, 1, rows, wide, 2 * left, right, wide);
  }
  for (let term = 0; term < rank; term++) {
    for (let level = 0; level < 2; level++) {
      const kets = entry(product, level * wide + term * right), bras = entry(acted, term * termStep + level * right);
      multiplyByAdjoint(level == 1, entry(out, term * left), rank * left, kets, 2 * wide, 1, bras, 2 * right, 1, rank * left, right, left);
    }
  }
}

/** Takes `carried`, which has `rows` rows, through a site. */
function carryThrough(site: Site, matrices: usize, rank: i32, rows: i32): void {
  const left = site.left, right = site.right, wide = rank * right, termStep = actWithTerms(site, matrices, rank);
  for (let term = 0; term < rank; term++) {
    for (let level = 0; level < 2; level++) {
      const out = entry(through, level * wide + term * right), tensor = entry(acted, term * termStep + level * right);
      multiply(out, 2 * wide, entry(carried, term * left), rank * left, 1, tensor, 2 * right, rows, left, right);
    }
  }
  site.left = rows;
}

/** Splits `through` into the site's new tensor and the next `carried`. */
function cut(site: Site, wide: i32, gram: usize): void {
  const size = 2 * site.left;
  multiply(product, wide, through, wide, 1, gram, wide, size, wide, wide);
  multiplyByAdjoint(false, density, size, product, wide, 1, through, wide, 1, size, wide, size);
  const found = eigenvectors(density, size, FLOOR, vectors, values), bond = min(found, mostBond);
  let total: f64 = 0;
  for (let k = 0; k < found; k++) total += get(values, k);
  let weight: f64 = 0;
  for (let r = 0; r < bond; r++) {
    let largest = 0;
    for (let k = 1; k < found; k++) if (get(values, k) > get(values, largest)) largest = k;
    weight += get(values, largest);
    set(values, largest, -1);
    for (let i = 0; i < size; i++) v128.store(entry(site.tensor, i * bond + r), v128.load(entry(vectors, largest * size + i)));
  }
  if (bond < found) kept *= weight / total;
  site.right = bond;
  const scale = f64x2.splat(1 / Math.sqrt(weight));
  for (let r = 0; r < bond; r++) {
    for (let k = 0; k < wide; k++) {
      let sum = f64x2.splat(0);
      for (let i = 0; i < size; i++)
        sum = f64x2.add(sum, conjugateTimes(entry(site.tensor, i * bond + r), v128.load(entry(through, i * wide + k))));
      v128.store(entry(carried, r * wide + k), f64x2.mul(scale, sum));
    }
  }
}

/** The matrices that the factors firstFactor … endFactor − 1 have for a site, or 0. */
function matricesAt(index: i32, firstFactor: i32, endFactor: i32): usize {
  for (let f = firstFactor; f < endFactor; f++) if (factorAt(f).site == index) return factorAt(f).matrices;
  return 0;
}

/** Applies a gate to the sites first … last, and leaves all but the last as isometries. */
function sweep(first: i32, last: i32, rank: i32, firstFactor: i32, endFactor: i32): void {
  updateGrams(last + 1, gramsFrom);
  const end = siteAt(last), outer = end.right, slot = rank * rank * mostBond * mostBond;
  for (let i = 0, wide = rank * outer; i < wide; i++) {
    for (let j = 0; j < wide; j++)
      v128.store(entry(wideGrams, i * wide + j), v128.load(entry(siteAt(last + 1).gram, (i % outer) * outer + (j % outer))));
  }
  for (let index = last; index > first; index--) {
    const gram = entry(wideGrams, (last - index) * slot);
    widenGram(siteAt(index), matricesAt(index, firstFactor, endFactor), rank, gram, entry(gram, slot));
  }

  let rows = siteAt(first).left;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < rank * rows; j++) v128.store(entry(carried, i * rank * rows + j), f64x2(j % rows == i ? 1 : 0, 0));
  }
  for (let index = first; index < last; index++) {
    const site = siteAt(index);
    carryThrough(site, matricesAt(index, firstFactor, endFactor), rank, rows);
    cut(site, rank * site.right, entry(wideGrams, (last - index) * slot));
    rows = site.right;
  }
  carryThrough(end, matricesAt(last, firstFactor, endFactor), rank, rows);
  for (let i = 0; i < 2 * rows; i++) {
    for (let r = 0; r < outer; r++) {
      let sum = f64x2.splat(0);
      for (let term = 0; term < rank; term++) sum = f64x2.add(sum, v128.load(entry(through, (i * rank + term) * outer + r)));
      v128.store(entry(end.tensor, i * outer + r), sum);
    }
  }
  isometricUntil = last;
  gramsFrom = last + 1;
}

/**
 * Runs the circuit from |0…0⟩, and gives the share of the weight that was kept. Gate g has the factors
 * gateStarts[g] … gateStarts[g + 1] − 1, in the order of their sites.
 */
export function buildTruncated(gateStarts: usize, gates: i32): f64 {
  for (let index = 0; index < siteCount; index++) {
    const site = siteAt(index);
    site.left = site.right = 1;
    v128.store(site.tensor, f64x2(1, 0));
    v128.store(site.tensor, f64x2.splat(0), 16);
  }
  isometricUntil = gramsFrom = siteCount;
  kept = 1;
  for (let g = 0; g < gates; g++) {
    const firstFactor = getInt(gateStarts, g), endFactor = getInt(gateStarts, g + 1);
    const factor = factorAt(firstFactor), first = factor.site, last = factorAt(endFactor - 1).site;
    if (first == last) {
      actOn(siteAt(first), factor.matrices, siteAt(first).tensor);
      continue;
    }
    if (isometricUntil < first) sweep(isometricUntil, first, 1, 0, 0);
    sweep(first, last, factor.rank, firstFactor, endFactor);
  }
  return kept;
}
