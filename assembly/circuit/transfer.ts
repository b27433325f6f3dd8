// Takes a matrix [ket][bra] on one bond through a site, between a ket's tensor and a bra's of the same shape.
import { entry, Site } from './chain';
import { multiply, multiplyByAdjoint, rowTimes } from './complex';

/** out = (out, if `adding`) + matrix · tensor, where the 2 × 2 matrix acts on the level. They may be the same array. */
export function actOn(site: Site, matrix: usize, tensor: usize, out: usize, adding: bool): void {
  for (let l = 0; l < site.left; l++) {
    for (let k = 2 * l * site.right, end = k + site.right; k < end; k++) {
      const zero = v128.load(entry(tensor, k)),
        one = v128.load(entry(tensor, k + site.right));
      for (let level = 0; level < 2; level++) {
        const target = entry(out, k + level * site.right),
          value = rowTimes(matrix, level, zero, one);
        v128.store(target, adding ? f64x2.add(value, v128.load(target)) : value);
      }
    }
  }
}

/** half[bra's left][level][ket's right] = Σ before[left][bra's left] · ket[left][level][right] */
export function throughKet(site: Site, before: usize, ket: usize, half: usize): void {
  const step = 2 * site.right;
  multiply(half, step, before, 1, site.left, ket, step, site.left, site.left, step);
}

/** after[ket's right][bra's right] = (after, if `adding`) + Σ half · conj(bra) */
export function throughBra(site: Site, half: usize, bra: usize, after: usize, adding: bool): void {
  const right = site.right;
  multiplyByAdjoint(adding, after, right, half, 1, right, bra, 1, right, right, 2 * site.left, right);
}

/** out[left][level][bra's right] = Σ tensor[left][level][right] · after[right][bra's right] */
export function joinRight(site: Site, tensor: usize, after: usize, out: usize): void {
  multiply(out, site.right, tensor, site.right, 1, after, site.right, 2 * site.left, site.right, site.right);
}

/** From right to left: before = (before, if `adding`) + Σ ket · after · conj(bra). `half` is scratch. */
export function takeBack(
  site: Site,
  ket: usize,
  after: usize,
  bra: usize,
  half: usize,
  before: usize,
  adding: bool,
): void {
  const left = site.left,
    step = 2 * site.right;
  joinRight(site, ket, after, half);
  multiplyByAdjoint(adding, before, left, half, step, 1, bra, step, 1, left, step, left);
}
