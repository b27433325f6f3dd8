// Plans that give weights, where the model counts whole units.
import { sum } from '../core/arrays.js';
import { InputError, type Place } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { modelOf } from '../problems/list.js';
import type { TableOptions } from '../table/options.js';
import { MOST_UNITS } from './plan-schema.js';

/** Whether a weight is some whole units, as far as its printed decimals tell. */
function standsFor(weight: number, units: number, whole: number): boolean {
  const decimals = Math.max(2, String(Number(weight.toPrecision(6))).split('.')[1]?.length ?? 0);
  return Math.abs(weight - units / whole) <= Math.max(1e-6, 0.501 * 10 ** -decimals);
}

/**
 * A plan's rows as units. They are taken as weights if the model has those, and some value is a fraction or every row
 * adds up to 1 or 100 where the units do not. `placeOf` gives the place of a row.
 */
export function unitsIn(
  rows: number[][],
  names: string[],
  { spec }: TrajectoryProblem,
  placeOf: (row: number) => Place,
  { onWarning }: TableOptions,
): number[][] {
  const whole = modelOf(spec).fullWeight?.(spec);
  const areWhole = rows.every((row) => row.every((value) => Number.isInteger(value) && Math.abs(value) <= MOST_UNITS));
  const addUpTo = (total: number): boolean =>
    rows.every((row) => Math.abs(sum(row) / total - 1) <= (areWhole ? 0 : 0.02));
  const scale = whole === undefined || addUpTo(whole) ? undefined : [1, 100].find(addUpTo);
  const areFractions = !areWhole && rows.every((row) => row.every((value) => Math.abs(value) <= 1));
  if (areWhole && scale === undefined) return rows;
  const units = rows.map((row, t) =>
    row.map((value, n) => {
      const fault = (cause: string, fix: string) =>
        new InputError({ ...placeOf(t), cause: `${names[n]} has ${cause}`, fix });
      if (whole === undefined || (scale === undefined && !areFractions)) {
        if (Number.isInteger(value) && Math.abs(value) <= MOST_UNITS) return value;
        throw fault(
          `${quoted(value)}, not a whole number of units`,
          whole ? 'Give whole units, or weights that add up to 1' : 'Give units, not weights',
        );
      }
      const weight = value / (scale ?? 1);
      const nearest = Math.round(weight * whole);
      if (standsFor(weight, nearest, whole) && Math.abs(nearest) <= MOST_UNITS) return nearest;
      throw fault(
        `the weight ${weight}, but the problem's weights are multiples of 1/${whole}`,
        `Round it to ${Number((nearest / whole).toPrecision(6))}, or prepare a problem with more units`,
      );
    }),
  );
  onWarning?.(`${placeOf(0).file}: read the plan as weights, with ${whole} units in all.`);
  return units;
}
