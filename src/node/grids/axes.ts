// The points of a grid: every combination of its lists, except that lists named `together` step side by side.
import { range } from '../../core/arrays.js';
import { InputError, unknownName } from '../../core/errors.js';
import { combinations } from '../../study/combinations.js';

export type Axes = Record<string, unknown[]>;

/** One value of each list, and its place there. */
export interface GridPoint {
  values: Record<string, unknown>;
  places: Record<string, number>;
}

export function pointsOf(axes: Axes): GridPoint[] {
  const lists = Object.entries(axes);
  return combinations(Object.fromEntries(lists.map(([name, { length }]) => [name, range(length)]))).map((chosen) => {
    const places = chosen as GridPoint['places'];
    return { places, values: Object.fromEntries(lists.map(([name, list]) => [name, list[places[name]]])) };
  });
}

/** Whether some points, taken together, are at one place in the lists of each group. */
export const areInStep = (together: string[][], ...points: GridPoint[]): boolean =>
  together.every(
    (group) => new Set(points.flatMap(({ places }) => group.flatMap((name) => places[name] ?? []))).size <= 1,
  );

/** Refuses a group that names no list, or lists of different lengths. */
export function checkTogether(together: string[][], all: Axes[], file: string): void {
  const known = [...new Set(all.flatMap(Object.keys))];
  for (const group of together) {
    const lengths = group.flatMap((name) => {
      const own = all.flatMap((axes) => (Object.hasOwn(axes, name) ? [axes[name].length] : []));
      if (own.length === 0) throw unknownName(name, 'a setting of this grid', known, { file, path: 'together' });
      return own;
    });
    if (new Set(lengths).size > 1)
      throw new InputError({
        file,
        path: 'together',
        cause: `${group.join(' and ')} have ${lengths.join(' and ')} values`,
        fix: 'List as many for each',
      });
  }
}
