import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { firstAsymmetry } from '../market/covariance.js';

/** Large enough for any money amount, and small enough that products of several stay finite. */
const LARGEST = 1e30;
export const real = z.number().min(-LARGEST).max(LARGEST);
export const nonNegative = real.min(0);

const reals = z.array(real);
const isSound = (value: unknown): boolean =>
  Array.isArray(value) && value.findIndex((entry) => typeof entry !== 'number' || !(Math.abs(entry) <= LARGEST)) < 0;
/**
 * A list of numbers. Matrices hold millions and zod is slow, so zod checks a row only after a plain loop finds a fault.
 */
export const vector = z
  .custom<number[]>()
  .check(({ value, issues }) => {
    if (!isSound(value)) issues.push(...(reals.safeParse(value, { reportInput: true }).error!.issues as typeof issues));
  })
  .transform((row) => [...row]);
export const matrix = z.array(vector);

/** The keys that every problem file has, whatever its model. */
export const commonKeys = {
  format: z.literal('tensorfolio.problem'),
  version: z.literal(1),
  description: z.string().optional(),
  /** Where the numbers came from; results repeat these labels. */
  data: z.strictObject({ source: z.string(), synthetic: z.boolean(), hindsight: z.boolean() }).optional(),
  assets: z.array(z.string()).min(1),
};

export const periodLabels = z.array(z.string()).min(1);

export function checkSize(assets: number, periods: number): void {
  checkLimit(assets, LIMITS.assets, 'assets', 'Cluster them, or choose fewer', { path: 'assets' });
  checkLimit(periods, LIMITS.periods, 'periods', 'Use fewer, longer periods', { path: 'periods' });
  checkLimit(periods * assets ** 2, LIMITS.covariances, 'covariances', 'Use fewer assets or periods');
}

/** A length for `checkShape`, and what it counts. */
type Extent = [length: number, what: string];

/** Checks a problem's size and names, and gives the extents of its arrays. */
export function checkExtents({
  assets,
  periods,
}: {
  assets: string[];
  periods?: string[];
}): Record<'assets' | 'periods', Extent> {
  const count = periods?.length ?? 1;
  checkSize(assets.length, count);
  checkDistinct(assets, 'assets');
  return { assets: [assets.length, 'assets'], periods: [count, 'periods'] };
}

export function checkDistinct(names: readonly string[], path: string): void {
  const seen = new Set<string>();
  names.forEach((name, i) => {
    if (seen.has(name))
      throw new InputError({ path: `${path}[${i}]`, cause: `"${name}" appears twice`, fix: 'Rename one' });
    seen.add(name);
  });
}

/** Checks nested lists against one extent for each level. */
export function checkShape(value: readonly unknown[], path: string, ...levels: Extent[]): void {
  const [[length, what], ...inner] = levels;
  if (value.length !== length) {
    throw new InputError({
      path,
      cause: `has ${value.length} entries, but there are ${length} ${what}`,
      fix: `Give one entry for each of the ${what}`,
    });
  }
  if (inner.length > 0) value.forEach((item, i) => checkShape(item as unknown[], `${path}[${i}]`, ...inner));
}

/** Checks that a square matrix has no negative variance and is symmetric, up to the rounding of printed numbers. */
export function checkCovariance(rows: readonly number[][], path: string): void {
  const n = rows.findIndex((row, i) => row[i] < 0);
  if (n >= 0)
    throw new InputError({
      path: `${path}[${n}][${n}]`,
      cause: `the variance ${rows[n][n]} is negative`,
      fix: 'Correct it',
    });
  const entry = firstAsymmetry(rows);
  if (!entry) return;
  const [i, j] = entry;
  throw new InputError({
    path: `${path}[${i}][${j}]`,
    cause: `is ${rows[i][j]}, but its mirror image ${path}[${j}][${i}] is ${rows[j][i]}`,
    fix: 'Make the covariance matrix symmetric',
  });
}

/** The row-major matrix `entry(i, j, covariance)`, exactly symmetric. */
export function symmetricMatrix(
  rows: readonly number[][],
  entry: (i: number, j: number, covariance: number) => number,
): Float64Array {
  const size = rows.length;
  const flat = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) flat[i * size + j] = flat[j * size + i] = entry(i, j, (rows[i][j] + rows[j][i]) / 2);
  }
  return flat;
}

/** A value for all assets, or a list with one for each, as that list. */
export function eachAsset(value: number | number[], assets: number, path: string): number[] {
  if (typeof value === 'number') return new Array<number>(assets).fill(value);
  checkShape(value, path, [assets, 'assets']);
  return value;
}

export const isoDate = z.string().refine((date) => z.iso.date().safeParse(date).success, {
  error: 'this is not a date',
  params: { fix: 'Write year-month-day, as in 2020-01-31' },
});
