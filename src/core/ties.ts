/**
 * Figures closer than this share of their scale are equal. Sums over thousands of days round by about 1e-13, and no
 * estimate from prices is good to nine digits.
 */
const TIE = 1e-9;

/** Whether two figures differ by no more than rounding. `scale` is their usual size, which decides it near zero. */
export function isTie(a: number, b: number, scale = 1): boolean {
  return Math.abs(a - b) <= TIE * Math.max(Math.abs(a), Math.abs(b), scale);
}

/** How far `a` exceeds `b`, which is exactly 0 for a tie, so that rounding never counts as a win. */
export function lead(a: number, b: number, scale = 1): number {
  return isTie(a, b, scale) ? 0 : a - b;
}
