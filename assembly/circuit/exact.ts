// The exact tensors of a circuit. A site follows its own qubit through the circuit, and branches at each gate into that
// gate's terms. A bond's index lists the term chosen for every gate that crosses it, so no decomposition is needed.
import { add, getInt, ints, setInt } from '../shared/memory';
import { combineTable, complexes, entry, factorAt, Site, siteAt } from './chain';
import { conjugateTimes, rowTimes, sumOfLanes } from './complex';

/** The qubit's state on every branch, [factor][branch][level], and each branch's offset in the tensor. */
let states: usize;
let offsets: usize;
/** The energy's derivative in each of those states. */
let adjoints: usize;
/** The derivative of one factor's matrices in its angle. */
let slopes: usize;

/** `mostBranches` bounds a site's branches, summed over its factors and its start. */
export function openExact(mostBranches: i32, mostRank: i32): void {
  states = complexes(2 * mostBranches);
  adjoints = complexes(2 * mostBranches);
  offsets = ints(mostBranches);
  slopes = complexes(4 * mostRank);
  store<f64>(states, 1);
}

export function setBranching(index: i32, firstFactor: i32, endFactor: i32, passing: usize, passingCount: i32): void {
  const site = siteAt(index);
  site.firstFactor = firstFactor;
  site.endFactor = endFactor;
  site.passing = passing;
  site.passingCount = passingCount;
}

export function setStride(index: i32, stride: i32): void {
  factorAt(index).stride = stride;
}

/** The branches after a site's last factor are firstLeaf … endLeaf − 1. */
let firstLeaf: i32;
let endLeaf: i32;

function branch(site: Site): void {
  let first = 0,
    end = 1;
  for (let f = site.firstFactor; f < site.endFactor; f++) {
    const factor = factorAt(f);
    let next = end;
    for (let b = first; b < end; b++) {
      const zero = v128.load(entry(states, 2 * b)),
        one = v128.load(entry(states, 2 * b), 16);
      for (let term = 0; term < factor.rank; term++, next++) {
        const matrix = entry(factor.matrices, 4 * term);
        v128.store(entry(states, 2 * next), rowTimes(matrix, 0, zero, one));
        v128.store(entry(states, 2 * next), rowTimes(matrix, 1, zero, one), 16);
        setInt(offsets, next, getInt(offsets, b) + term * factor.stride);
      }
    }
    first = end;
    end = next;
  }
  firstLeaf = first;
  endLeaf = end;
}

/** Writes the tensors of sites first … end − 1. Entries that no branch reaches stay zero. */
export function buildExact(first: i32, end: i32): void {
  for (let index = first; index < end; index++) {
    const site = siteAt(index);
    branch(site);
    for (let b = firstLeaf; b < endLeaf; b++) {
      for (let p = 0; p < site.passingCount; p++) {
        const target = entry(site.tensor, getInt(offsets, b) + getInt(site.passing, p));
        v128.store(target, v128.load(entry(states, 2 * b)));
        v128.store(entry(target, site.right), v128.load(entry(states, 2 * b), 16));
      }
    }
  }
}

/** Adds to each angle's derivative, given `byTensor`: ∂E/∂re + i ∂E/∂im for each entry of the site's tensor. */
export function addAngleDerivatives(site: Site, byTensor: usize, byAngle: usize): void {
  branch(site);
  for (let b = firstLeaf; b < endLeaf; b++) {
    let zero = f64x2.splat(0),
      one = zero;
    for (let p = 0; p < site.passingCount; p++) {
      const source = entry(byTensor, getInt(offsets, b) + getInt(site.passing, p));
      zero = f64x2.add(zero, v128.load(source));
      one = f64x2.add(one, v128.load(entry(source, site.right)));
    }
    v128.store(entry(adjoints, 2 * b), zero);
    v128.store(entry(adjoints, 2 * b), one, 16);
  }
  for (let f = site.endFactor - 1, children = firstLeaf, count = endLeaf - firstLeaf; f >= site.firstFactor; f--) {
    const factor = factorAt(f),
      turns = factor.angle >= 0;
    if (turns) combineTable(slopes, factor, 0, -factor.frequency * factor.sine, factor.frequency * factor.cosine);
    count /= factor.rank;
    let derivative = f64x2.splat(0);
    for (let b = children - count, child = children; b < children; b++) {
      const zero = v128.load(entry(states, 2 * b)),
        one = v128.load(entry(states, 2 * b), 16);
      let byZero = f64x2.splat(0),
        byOne = byZero;
      for (let term = 0; term < factor.rank; term++, child++) {
        for (let row = 0; row < 2; row++) {
          const later = v128.load(entry(adjoints, 2 * child + row));
          const matrixRow = entry(factor.matrices, 4 * term + 2 * row);
          byZero = f64x2.add(byZero, conjugateTimes(matrixRow, later));
          byOne = f64x2.add(byOne, conjugateTimes(matrixRow + 16, later));
          if (turns)
            derivative = f64x2.add(derivative, f64x2.mul(later, rowTimes(entry(slopes, 4 * term), row, zero, one)));
        }
      }
      v128.store(entry(adjoints, 2 * b), byZero);
      v128.store(entry(adjoints, 2 * b), byOne, 16);
    }
    if (turns) add(byAngle, factor.angle, sumOfLanes(derivative));
    children -= count;
  }
}
