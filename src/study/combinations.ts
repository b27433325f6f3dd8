import { checkLimit } from '../core/size-limits.js';

/** Every combination of the listed values. */
export function combinations(grid: Record<string, unknown[]>): Record<string, unknown>[] {
  checkLimit(
    Object.values(grid).reduce((count, values) => count * values.length, 1),
    1_000_000,
    'combinations',
    'List fewer values',
  );
  return Object.entries(grid).reduce<Record<string, unknown>[]>(
    (points, [key, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [key]: value }))),
    [{}],
  );
}
