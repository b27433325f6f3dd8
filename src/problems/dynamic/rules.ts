// The real-life rules of Mugel et al., section VI.A, for the dynamic model.
import { z } from 'zod';
import { range, sum } from '../../core/arrays.js';
import { changing, InputError, type Fault } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import type { Term } from '../../model/costs.js';
import { tenFiveForty } from '../../model/limits/concentration.js';
import type { Limit } from '../../model/limits/limit.js';
import { unitsReaching, unitsWithin } from '../../model/weights.js';
import { weightText } from '../account-limits.js';
import { eachAsset, nonNegative } from '../schema.js';
import { investedUnits, keptWeights, type Uninvested } from './uninvested.js';

/** One value for all assets, or one for each. */
export const perAsset = z.union([nonNegative, z.array(nonNegative)]);

export const ruleKeys = {
  marketImpact: perAsset.optional(),
  /** The least and the most weight of each asset. */
  bands: z.strictObject({ min: perAsset.optional(), max: perAsset.optional() }).optional(),
  /** No weight over 10%, and those over 5% total at most 40%. */
  tenFiveForty: z.boolean().optional(),
};

type Rules = z.infer<z.ZodObject<typeof ruleKeys>> & Uninvested & { bits: number };

interface Bounds {
  lower: Int32Array;
  upper: Int32Array;
  limits: Limit[];
}

/** Each asset's bounds in units, the limit that the 10-5-40 rule adds, and the most units that they leave room for. */
function boundsOf(rules: Rules): Bounds & { room: number } {
  const { assets, budget, bits, bands } = rules;
  const kept = new Set(rules.kept?.map(({ asset }) => asset));
  const lower = Int32Array.from(eachAsset(bands?.min ?? 0, assets.length, 'bands.min'), (weight, n) =>
    kept.has(assets[n]) ? 0 : unitsReaching(Math.min(weight, 2), budget),
  );
  const upper = Int32Array.from(eachAsset(bands?.max ?? Infinity, assets.length, 'bands.max'), (weight, n) =>
    kept.has(assets[n]) ? 0 : Math.min(2 ** bits - 1, unitsWithin(weight, budget)),
  );
  if (!rules.tenFiveForty) return { lower, upper, limits: [], room: sum(upper) };
  const rule = tenFiveForty(budget, upper, keptWeights(rules));
  return { lower, upper: rule.upper, limits: [rule.limit], room: rule.room };
}

/** Why no portfolio can lie within the bounds, if none can. */
export function boundsFault(rules: Rules): Fault | undefined {
  const { assets, budget, bits } = rules;
  const [least, most] = investedUnits(rules);
  const capacity = assets.length * (2 ** bits - 1);
  if (capacity < least)
    return {
      path: 'budget',
      cause: `${counted(assets.length, 'asset')} of ${counted(bits, 'bit')} can hold at most ${counted(capacity, 'unit')}, fewer than the budget of ${least}`,
      fix: 'Lower the budget, or add bits or assets',
      remedies: changing('size', 'clusters'),
    };
  if (most < 0)
    return {
      cause: 'the kept holdings leave too little for the cash',
      fix: 'Keep fewer',
      remedies: changing('keep', 'cashWeight'),
    };
  const { lower, upper, room } = boundsOf(rules);
  const share = (units: number): string => weightText(units / budget, 4);
  const empty = lower.findIndex((floor, n) => floor > upper[n]);
  if (empty >= 0)
    return {
      cause: `the floor of ${assets[empty]} is above its ceiling: in whole units it must hold at least ${share(lower[empty])} and at most ${share(upper[empty])}`,
      fix: 'Move them apart, or raise the budget and the bits',
      remedies: changing('floor', 'ceiling', 'size'),
    };
  if (sum(lower) > most)
    return {
      cause: `the floors take ${share(sum(lower))} of the wealth, and only ${share(most)} can be invested`,
      fix: 'Lower them',
      remedies: changing('floor'),
    };
  if (room >= least) return undefined;
  const cause = `the assets can hold at most ${share(room)} of the wealth, and ${share(least)} must be invested`;
  if (rules.tenFiveForty)
    return { path: 'tenFiveForty', cause, fix: 'Use at least 16 assets and a budget that is a multiple of 20' };
  return rules.bands
    ? { cause, fix: 'Raise the ceilings', remedies: changing('ceiling', 'size') }
    : { cause, fix: 'Keep fewer assets, or allow some cash', remedies: changing('keep', 'cashWeight') };
}

/** Each asset's bounds in units, and the limit that the 10-5-40 rule adds. It refuses rules that no portfolio can meet. */
export function ruleBounds(rules: Rules): Bounds {
  const fault = boundsFault(rules);
  if (fault) throw new InputError(fault);
  return boundsOf(rules);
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
