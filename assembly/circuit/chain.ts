// The records of a circuit held as a matrix product state. Every number in a tensor or a gate is complex, as two doubles.
import { allocate } from '../shared/memory';

/** One qubit of the chain. One more record follows the last site, for what lies on the bond beyond it. */
@unmanaged
export class Site {
  /** The bond dimensions on either side. */
  left: i32;
  right: i32;
  /** The largest that `left` may be. */
  mostLeft: i32;
  /** A[left][level][right] */
  tensor: usize;
  /** [ket][bra] on the left bond: the overlaps of the states of this site and all later ones. */
  gram: usize;
  /** [ket][part][bra][channel] on the left bond: all earlier sites, contracted with the cost's MPO. */
  environment: usize;
  /** In an exact chain, the factors that act here are firstFactor … endFactor − 1, in the order of the circuit. */
  firstFactor: i32;
  endFactor: i32;
  /** An offset into the tensor for each choice of terms of the gates that pass over the site without touching it. */
  passing: usize;
  passingCount: i32;
}

/** A gate is a sum of `rank` products of 2 × 2 matrices. A factor is the matrices that act on one of its qubits. */
@unmanaged
class Factor {
  site: i32;
  rank: i32;
  /** [constant, cosine or sine][term][row][column]: the matrices are constant + cos(ωθ) · cosine + sin(ωθ) · sine. */
  table: usize;
  /** [term][row][column], at the present angle. */
  matrices: usize;
  /** The index of θ among the angles, or −1 if the matrices are constant. */
  angle: i32;
  /** In an exact chain, how far the next term lies in the site's tensor. */
  stride: i32;
  frequency: f64;
  cosine: f64;
  sine: f64;
}

export let siteCount: i32;
let factorCount: i32;
let sites: usize;
let factors: usize;

export function siteAt(index: i32): Site {
  return changetype<Site>(sites + <usize>index * offsetof<Site>());
}

export function factorAt(index: i32): Factor {
  return changetype<Factor>(factors + <usize>index * offsetof<Factor>());
}

export function complexes(count: i32): usize {
  return allocate((<usize>count) << 4);
}

/** The address of complex number `index` of an array. */
export function entry(array: usize, index: i32): usize {
  return array + ((<usize>index) << 4);
}

export function openChain(length: i32, factorsInAll: i32): void {
  siteCount = length;
  factorCount = factorsInAll;
  sites = allocate(<usize>(length + 1) * offsetof<Site>());
  factors = allocate(<usize>factorsInAll * offsetof<Factor>());
  setSite(length, 1, 1);
  store<f64>(siteAt(length).gram, 1);
}

/** Makes room for a site whose bonds are at most `left` and `right`. */
export function setSite(index: i32, left: i32, right: i32): void {
  const site = siteAt(index);
  site.left = site.mostLeft = left;
  site.right = right;
  site.tensor = complexes(2 * left * right);
  site.gram = complexes(left * left);
}

export function tensorAt(index: i32): usize {
  return siteAt(index).tensor;
}

export function setFactor(index: i32, site: i32, rank: i32, table: usize, angle: i32, frequency: f64): void {
  const factor = factorAt(index);
  factor.site = site;
  factor.rank = rank;
  factor.table = table;
  factor.matrices = angle < 0 ? table : complexes(4 * rank);
  factor.angle = angle;
  factor.frequency = frequency;
}

/** out = constant · (the table's constant) + cosine · (its cosine) + sine · (its sine) */
export function combineTable(out: usize, factor: Factor, constant: f64, cosine: f64, sine: f64): void {
  const bytes = (<usize>factor.rank) << 6;
  for (let k: usize = 0, table = factor.table; k < bytes; k += 16) {
    const fixed = f64x2.mul(f64x2.splat(constant), v128.load(table + k));
    const even = f64x2.mul(f64x2.splat(cosine), v128.load(table + bytes + k));
    const odd = f64x2.mul(f64x2.splat(sine), v128.load(table + 2 * bytes + k));
    v128.store(out + k, f64x2.add(fixed, f64x2.add(even, odd)));
  }
}

export function setAngles(angles: usize): void {
  for (let f = 0; f < factorCount; f++) {
    const factor = factorAt(f);
    if (factor.angle < 0) continue;
    NativeMath.sincos(factor.frequency * load<f64>(angles + ((<usize>factor.angle) << 3)));
    factor.cosine = NativeMath.sincos_cos;
    factor.sine = NativeMath.sincos_sin;
    combineTable(factor.matrices, factor, 1, factor.cosine, factor.sine);
  }
}
