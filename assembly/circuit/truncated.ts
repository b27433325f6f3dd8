// Applies gates one by one, and cuts every bond that a gate crosses back to its largest density-matrix eigenvalues.
// While a gate is applied, a "wide" bond's index is (the gate's term, the old index).
import { doubles, get, set } from '../shared/memory';
import { complexes, entry, factorAt, Site, siteAt, siteCount } from './chain';
import { conjugateTimes, multiply, multiplyByAdjoint } from './complex';
import { eigenvectors } from './hermitian';
import { actOn } from './transfer';

/** Eigenvalues below this are rounding errors. */
const FLOOR = 1e-15;

let mostBond: i32;
/** The share of the state's weight that the cuts have kept. */
export let kept: f64;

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

/** Fills `acted`, and gives the step from one term to the next. With no matrices, all terms share the plain tensor. */
function actWithTerms(site: Site, matrices: usize, rank: i32): i32 {
  const size = 2 * site.left * site.right;
  if (matrices == 0) memory.copy(acted, site.tensor, (<usize>size) << 4);
  else
    for (let term = 0; term < rank; term++)
      actOn(site, entry(matrices, 4 * term), site.tensor, entry(acted, term * size), false);
  return matrices == 0 ? 0 : size;
}

/** From the wide gram on a site's right, the one on its left. */
function widenGram(site: Site, matrices: usize, rank: i32, gram: usize, out: usize): void {
  const left = site.left,
    right = site.right,
    wide = rank * right,
    termStep = actWithTerms(site, matrices, rank);
  for (let term = 0; term < rank; term++) {
    const rows = entry(gram, term * right * wide);
    multiply(
      entry(product, 2 * term * left * wide),
      wide,
      entry(acted, term * termStep),
      right,
      1,
      rows,
      wide,
      2 * left,
      right,
      wide,
    );
  }
  for (let term = 0; term < rank; term++) {
    for (let level = 0; level < 2; level++) {
      const kets = entry(product, level * wide + term * right),
        bras = entry(acted, term * termStep + level * right);
      multiplyByAdjoint(
        level == 1,
        entry(out, term * left),
        rank * left,
        kets,
        2 * wide,
        1,
        bras,
        2 * right,
        1,
        rank * left,
        right,
        left,
      );
    }
  }
}

/** Takes `carried`, which has `rows` rows, through a site. */
function carryThrough(site: Site, matrices: usize, rank: i32, rows: i32): void {
  const left = site.left,
    right = site.right,
    wide = rank * right,
    termStep = actWithTerms(site, matrices, rank);
  for (let term = 0; term < rank; term++) {
    for (let level = 0; level < 2; level++) {
      const out = entry(through, level * wide + term * right),
        tensor = entry(acted, term * termStep + level * right);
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
  const found = eigenvectors(density, size, FLOOR, vectors, values),
    bond = min(found, mostBond);
  let total: f64 = 0;
  for (let k = 0; k < found; k++) total += get(values, k);
  let weight: f64 = 0;
  for (let r = 0; r < bond; r++) {
    let largest = 0;
    for (let k = 1; k < found; k++) if (get(values, k) > get(values, largest)) largest = k;
    weight += get(values, largest);
    set(values, largest, -1);
    for (let i = 0; i < size; i++)
      v128.store(entry(site.tensor, i * bond + r), v128.load(entry(vectors, largest * size + i)));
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

/** The gate of the present sweep: its sites, its terms, and its factors firstFactor … endFactor − 1. */
let firstSite: i32, lastSite: i32, gateRank: i32, firstFactor: i32, endFactor: i32;

/** The matrices that the gate has for a site, or 0. */
function matricesAt(index: i32): usize {
  for (let f = firstFactor; f < endFactor; f++) if (factorAt(f).site == index) return factorAt(f).matrices;
  return 0;
}

/** The wide gram on a site's right. */
function wideGramAfter(index: i32): usize {
  return entry(wideGrams, (lastSite - index) * gateRank * gateRank * mostBond * mostBond);
}

/** Sets the state to |0…0⟩. */
export function resetTruncated(): void {
  for (let index = 0; index < siteCount; index++) {
    const site = siteAt(index);
    site.left = site.right = 1;
    v128.store(site.tensor, f64x2(1, 0));
    v128.store(site.tensor, f64x2.splat(0), 16);
  }
  kept = 1;
}

/** Applies a gate on one qubit, which is a single factor. */
export function applyFactor(index: i32): void {
  const factor = factorAt(index);
  const site = siteAt(factor.site);
  actOn(site, factor.matrices, site.tensor, site.tensor, false);
}

/**
 * Begins to apply a gate to the sites first … last. The sites before them must be isometries from left to right, and
 * `gram` must be up to date after them. `widenGrams`, `cutSites` and `endSweep` follow, in that order.
 */
export function beginSweep(first: i32, last: i32, rank: i32, factor: i32, factors: i32): void {
  firstSite = first;
  lastSite = last;
  gateRank = rank;
  firstFactor = factor;
  endFactor = factor + factors;
  const outer = siteAt(last).right,
    rows = siteAt(first).left;
  for (let i = 0, wide = rank * outer; i < wide; i++) {
    for (let j = 0; j < wide; j++)
      v128.store(
        entry(wideGrams, i * wide + j),
        v128.load(entry(siteAt(last + 1).gram, (i % outer) * outer + (j % outer))),
      );
  }
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < rank * rows; j++)
      v128.store(entry(carried, i * rank * rows + j), f64x2(j % rows == i ? 1 : 0, 0));
  }
}

/** Works out the wide grams of the gate's bonds first … end − 1, which are counted back from its last. */
export function widenGrams(first: i32, end: i32): void {
  for (let index = lastSite - first; index > lastSite - end; index--)
    widenGram(siteAt(index), matricesAt(index), gateRank, wideGramAfter(index), wideGramAfter(index - 1));
}

/** The bond that the cuts have left before a site. */
function bondBefore(index: i32): i32 {
  return index == firstSite ? siteAt(index).left : siteAt(index - 1).right;
}

/** Cuts the gate's bonds first … end − 1, which are counted from its first. The site before each becomes an isometry. */
export function cutSites(first: i32, end: i32): void {
  for (let index = firstSite + first; index < firstSite + end; index++) {
    const site = siteAt(index);
    carryThrough(site, matricesAt(index), gateRank, bondBefore(index));
    cut(site, gateRank * site.right, wideGramAfter(index));
  }
}

/** Adds up the gate's terms in its last site. */
export function endSweep(): void {
  const site = siteAt(lastSite),
    outer = site.right;
  carryThrough(site, matricesAt(lastSite), gateRank, bondBefore(lastSite));
  for (let i = 0; i < 2 * site.left; i++) {
    for (let r = 0; r < outer; r++) {
      let sum = f64x2.splat(0);
      for (let term = 0; term < gateRank; term++)
        sum = f64x2.add(sum, v128.load(entry(through, (i * gateRank + term) * outer + r)));
      v128.store(entry(site.tensor, i * outer + r), sum);
    }
  }
}
