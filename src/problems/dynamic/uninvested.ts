// The parts of the wealth that a dynamic problem does not hold in units: cash, and holdings that are kept as they are.
import { z } from 'zod';
import { sum } from '../../core/arrays.js';
import { InputError, unknownName } from '../../core/errors.js';
import { unitsReaching, unitsWithin } from '../../model/weights.js';
import { nonNegative, real } from '../schema.js';

const weight = nonNegative.max(1);

export const uninvestedKeys = {
  /** The least and the most of the wealth that stays in cash. Without it, none does. */
  cashWeight: z.strictObject({ min: weight.default(0), max: weight.default(1) }).optional(),
  /** What cash earns in a period. */
  cashReturn: real.optional(),
  /** Holdings that are not traded. They have no units, but their weights count for return, risk and the limits. */
  kept: z.array(z.strictObject({ asset: z.string(), weight: nonNegative })).optional(),
};

export type Uninvested = z.output<z.ZodObject<typeof uninvestedKeys>> & { assets: string[]; budget: number };

/** The weight that is kept of each asset, and 0 for those that are traded. */
export function keptWeights({ assets, kept = [] }: Pick<Uninvested, 'assets' | 'kept'>): number[] {
  const weights = assets.map(() => 0);
  kept.forEach(({ asset, weight }, k) => {
    if (!assets.includes(asset)) throw unknownName(asset, 'an asset of the problem', assets, { path: `kept[${k}]` });
    weights[assets.indexOf(asset)] += weight;
  });
  return weights;
}

/** The fewest and the most units that a period holds. Where no whole number leaves the cash in its range, more stays in cash. */
export function investedUnits(spec: Uninvested): [least: number, most: number] {
  const { budget, cashWeight: { min, max } = { min: 0, max: 0 } } = spec;
  if (min > max)
    throw new InputError({
      path: 'cashWeight',
      cause: `its minimum ${min} is over its maximum ${max}`,
      fix: 'Swap them',
    });
  const free = 1 - sum(keptWeights(spec));
  const most = unitsWithin(free - min, budget);
  return [Math.min(most, Math.max(0, unitsReaching(free - max, budget))), most];
}

/** The name of the limit on the units of a period. */
export const budgetName = ({ cashWeight }: Pick<Uninvested, 'cashWeight'>): string =>
  cashWeight ? 'cash weight' : 'budget';
