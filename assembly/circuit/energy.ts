// ⟨ψ|H|ψ⟩ for H = (the cost's MPO) + Σ bias_q · bit_q − field · Σ X_q, and its gradient by running the contraction
// backwards. The MPO's channels are the innermost index, so the products are long even at bond dimension 2. A complex
// number is two `parts`, and a complex tensor acts on them as a real matrix.
//
//   environment[ket][part][bra][channel] ─ ket ─▶ half[ket'][level][part][bra][channel] ─ MPO, bra ─▶ the next environment
import { DONE, Role, START, Term } from '../dmrg/network';
import { add, at, doubles, get, getInt, set } from '../shared/memory';
import { addDots, setCombinations } from '../shared/products';
import { clear } from '../shared/vectors';
import { complexes, entry, Site, siteAt, siteCount } from './chain';
import { sumOfLanes } from './complex';
import { addAngleDerivatives } from './exact';

let parts: i32;
/** The number of channels, rounded up to a multiple of four. */
let width: i32;
let siteStarts: usize, terms: usize, operators: usize, fixed: usize, ramped: usize;
/** One site's MPO: [level][channel] out of START, [level][channel] into DONE, and 1 for each channel that passes. */
let opens: usize, closes: usize, passes: usize;
/** One site's tensor as real matrices: ket[(right, level, part)][(left, part)] and bra[(part, right)][(level, part, left)]. */
let ket: usize, bra: usize;
let half: usize, byEnvironment: usize, byKet: usize, byTensor: usize;

/** Makes room for an MPO of up to `channels` channels. */
export function openEnergy(complex: bool, channels: i32, mostBond: i32): void {
  parts = complex ? 2 : 1;
  width = (channels + 3) & ~3;
  for (let index = 0; index <= siteCount; index++) {
    const site = siteAt(index);
    site.environment = doubles(site.mostLeft * site.mostLeft * parts * width);
  }
  set(siteAt(0).environment, START, 1);
  const square = mostBond * mostBond;
  opens = doubles(4 * width);
  closes = at(opens, 2 * width);
  passes = doubles(width);
  ket = doubles(8 * square);
  bra = doubles(8 * square);
  byKet = doubles(8 * square);
  half = doubles(2 * square * parts * width);
  byEnvironment = doubles(square * parts * width);
  byTensor = complexes(2 * square);
}

/** The arrays of `Mpo` in src/tensor/mpo.ts. */
@unmanaged
class Cost {
  siteStarts: usize;
  terms: usize;
  operators: usize;
  fixed: usize;
  ramped: usize;
}

export function setCost(cost: Cost): void {
  siteStarts = cost.siteStarts;
  terms = cost.terms;
  operators = cost.operators;
  fixed = cost.fixed;
  ramped = cost.ramped;
}

function loadMpo(index: i32, ramp: f64, bias: f64): void {
  clear(opens, 4 * width);
  for (let c = 0; c < width; c += 2) v128.store(at(passes, c), f64x2.splat(1));
  set(opens, width + DONE, bias);
  for (let k = getInt(siteStarts, index), end = getInt(siteStarts, index + 1); k < end; k++) {
    const term = changetype<Term>(terms + <usize>k * offsetof<Term>());
    const role = term.role,
      channel = term.channel;
    if (role == Role.Cut) {
      set(passes, channel, 0);
      continue;
    }
    const factor = get(fixed, k) + ramp * get(ramped, k),
      operator = at(operators, term.operator);
    const target = role == Role.Opens ? opens : closes;
    add(target, channel, factor * get(operator, 0));
    add(target, width + channel, factor * get(operator, 1));
  }
}

function loadTensor(site: Site): void {
  const left = site.left,
    right = site.right;
  for (let l = 0, source = site.tensor; l < left; l++) {
    for (let level = 0; level < 2; level++) {
      for (let r = 0; r < right; r++, source += 16) {
        const real = get(source, 0),
          imaginary = get(source, 1);
        const inKet = at(ket, ((2 * r + level) * parts * left + l) * parts);
        const inBra = at(bra, (2 * r + level) * parts * left + l);
        set(inKet, 0, real);
        set(inBra, 0, real);
        if (parts == 1) continue;
        set(inKet, 1, -imaginary);
        set(inKet, 2 * left, imaginary);
        set(inKet, 2 * left + 1, real);
        set(inBra, left, imaginary);
        set(inBra, 4 * left * right, -imaginary);
        set(inBra, 4 * left * right + left, real);
      }
    }
  }
}

/** Channel `source` feeds the others by `spread`, and they feed `sink` by `gather`. */
function mixChannels(cell: usize, spread: usize, gather: usize, source: f64, sink: i32, extra: f64): void {
  const sources = f64x2.splat(source);
  let total = f64x2.splat(0);
  for (let k: usize = 0, end = (<usize>width) << 3; k < end; k += 16) {
    const old = v128.load(cell + k);
    total = f64x2.add(total, f64x2.mul(old, v128.load(gather + k)));
    v128.store(cell + k, f64x2.add(f64x2.mul(old, v128.load(passes + k)), f64x2.mul(sources, v128.load(spread + k))));
  }
  add(cell, sink, sumOfLanes(total) + extra);
}

/** Applies the site's MPO to `half`: from START to DONE, or transposed, from DONE to START. */
function applyMpo(site: Site, field: f64, spread: usize, gather: usize, source: i32, sink: i32): void {
  const cells = parts * site.left;
  for (let r = 0; r < site.right; r++) {
    for (let j = 0; j < cells; j++) {
      const zero = at(half, (2 * r * cells + j) * width),
        one = at(zero, cells * width);
      const fromZero = get(zero, source),
        fromOne = get(one, source);
      mixChannels(zero, spread, gather, fromZero, sink, -field * fromOne);
      mixChannels(one, at(spread, width), at(gather, width), fromOne, sink, -field * fromZero);
    }
  }
}

/** Takes the environment through sites first … end − 1. */
export function contract(ramp: f64, biases: usize, field: f64, first: i32, end: i32): void {
  for (let index = first; index < end; index++) {
    const site = siteAt(index),
      next = siteAt(index + 1).environment;
    const lefts = parts * site.left,
      rights = parts * site.right,
      row = site.left * width;
    loadMpo(index, ramp, get(biases, index));
    loadTensor(site);
    setCombinations(half, row, 2 * rights, ket, lefts, 1, site.environment, row, lefts, row);
    applyMpo(site, field, opens, closes, START, DONE);
    for (let r = 0; r < site.right; r++) {
      const rows = at(half, 2 * r * lefts * width);
      setCombinations(at(next, r * rights * width), width, rights, bra, 2 * lefts, 1, rows, width, 2 * lefts, width);
    }
  }
}

/** ⟨ψ|H|ψ⟩, once every site is contracted. */
export function energy(): f64 {
  return get(siteAt(siteCount).environment, DONE);
}

/** The derivative in the tensor is twice that through the ket alone, since H is Hermitian. */
function foldKetDerivative(site: Site): void {
  const left = site.left;
  for (let l = 0, target = byTensor; l < left; l++) {
    for (let level = 0; level < 2; level++) {
      for (let r = 0; r < site.right; r++, target = entry(target, 1)) {
        const block = at(byKet, ((2 * r + level) * parts * left + l) * parts);
        set(target, 0, 2 * (parts == 1 ? get(block, 0) : get(block, 0) + get(block, 2 * left + 1)));
        set(target, 1, parts == 1 ? 0 : 2 * (get(block, 2 * left) - get(block, 1)));
      }
    }
  }
}

/**
 * Adds the derivative in each angle of an exact chain's sites end − 1 down to `first`. Calls go from the last site to the
 * first, after `contract` has passed every site with the same H.
 */
export function addGradient(ramp: f64, biases: usize, field: f64, byAngle: usize, first: i32, end: i32): void {
  if (end == siteCount) {
    clear(byEnvironment, parts * width);
    set(byEnvironment, DONE, 1);
  }
  for (let index = end - 1; index >= first; index--) {
    const site = siteAt(index);
    const lefts = parts * site.left,
      rights = parts * site.right,
      row = site.left * width;
    loadMpo(index, ramp, get(biases, index));
    loadTensor(site);
    for (let r = 0; r < site.right; r++) {
      const rows = at(byEnvironment, r * rights * width);
      setCombinations(at(half, 2 * r * lefts * width), width, 2 * lefts, bra, 1, 2 * lefts, rows, width, rights, width);
    }
    applyMpo(site, field, closes, opens, DONE, START);
    setCombinations(byEnvironment, row, lefts, ket, 1, lefts, half, row, 2 * rights, row);
    clear(byKet, 2 * rights * lefts);
    addDots(byKet, lefts, half, row, 2 * rights, site.environment, row, lefts, row);
    foldKetDerivative(site);
    addAngleDerivatives(site, byTensor, byAngle);
  }
}
