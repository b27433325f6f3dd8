// The real-life rules of Mugel et al., section VI.A, for the dynamic model.
import { z } from 'zod';
import { range, sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import type { Term } from '../../model/costs.js';
import { tenFiveForty } from '../../model/limits/concentration.js';
import type { Limit } from '../../model/limits/limit.js';
import { unitsReaching, unitsWithin } from '../../model/weights.js';
import { eachAsset, nonNegative } from '../schema.js';

/** One value for all assets, or one for each. */
export const perAsset = z.union([nonNegative, z.array(nonNegative)]);

export const ruleKeys = {
  marketImpact: perAsset.optional(),
  /** The least and the most weight of each asset. */
  bands: z.strictObject({ min: perAsset.optional(), max: perAsset.optional() }).optional(),
  /** No weight over 10%, and those over 5% total at most 40%. */
  tenFiveForty: z.boolean().optional(),
};

type Rules = z.infer<z.ZodObject<typeof ruleKeys>> & { assets: string[]; budget: number; bits: number };

/** Each asset's bounds in units, and the limit that the 10-5-40 rule adds. It refuses rules that no portfolio can meet. */
export function ruleBounds({ assets, budget, bits, bands, tenFiveForty: concentrated }: Rules): {
  lower: Int32Array;
  upper: Int32Array;
  limits: Limit[];
} {
  const refuse = (path: string, cause: string, fix: string): never => {
    throw new InputError({ path, cause, fix });
  };
  const cap = 2 ** bits - 1;
  if (assets.length * cap < budget) {
    refuse(
      'budget',
      `${counted(assets.length, 'asset')} of ${counted(bits, 'bit')} can hold at most ${counted(assets.length * cap, 'unit')}, fewer than the budget of ${budget}`,
      'Lower the budget, or add bits or assets',
    );
  }
  const lower = Int32Array.from(eachAsset(bands?.min ?? 0, assets.length, 'bands.min'), (weight) =>
    unitsReaching(Math.min(weight, 2), budget),
  );
  const ceilings = eachAsset(bands?.max ?? Infinity, assets.length, 'bands.max');
  const banded = Int32Array.from(ceilings, (weight) => Math.min(cap, unitsWithin(weight, budget)));
  const rule = concentrated ? tenFiveForty(budget, banded) : undefined;
  const { upper, room } = rule ?? { upper: banded, room: sum(banded) };
  const empty = lower.findIndex((least, n) => least > upper[n]);
  if (empty >= 0)
    refuse(
      'bands',
      `the floor of ${assets[empty]} is above its ceiling: it must hold at least ${counted(lower[empty], 'unit')} and at most ${upper[empty]}`,
      'Widen its band, or raise the budget and the bits',
    );
  if (sum(lower) > budget)
    refuse('bands', `the floors take ${sum(lower)} units, more than the budget of ${budget}`, 'Lower them');
  if (room < budget)
    refuse(
      rule ? 'tenFiveForty' : 'bands',
      `the assets can hold at most ${room} units, fewer than the budget of ${budget}`,
      rule ? 'Use at least 16 assets and a budget that is a multiple of 20' : 'Raise the ceilings',
    );
  return { lower, upper, limits: rule ? [rule.limit] : [] };
}

/**
 * Market impact (Eq. 32): −Σ_t Δw_tᵀ Λ w_t, over the periods that pay for trading. With v the holding before, (u − v) ·
 * u = (u² − v² + (u − v)²) / 2, so the u² and v² terms cancel except in the first and last period.
 */
export function marketImpact(rates: number[], budget: number, periods: number, initial: number[] | undefined): Term {
  const assets = rates.length;
  const halves = rates.map((rate) => rate / budget ** 2 / 2);
  const squares = (factor: number): Float64Array =>
    new Float64Array(assets * assets).map((_, k) => (k % (assets + 1) === 0 ? factor * halves[k / (assets + 1)] : 0));
  return {
    name: 'impact',
    constant: sum((initial ?? []).map((held, n) => halves[n] * held ** 2)),
    quadratic: range(periods).map((t) => squares(Number(t === 0 && !initial) - Number(t === periods - 1))),
    tradeSquare: new Float64Array(periods * assets).map((_, at) =>
      initial || at >= assets ? -halves[at % assets] : 0,
    ),
  };
}
