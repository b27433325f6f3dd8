// The dynamic model for `plan` and `backtest`: returns and risk over one horizon, and the true fees of each trade.
import { z } from 'zod';
import { mean, range, sum, toRows } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/size-limits.js';
import { counted } from '../../core/wording.js';
import { amountsByAsset } from '../../market/by-asset.js';
import { periodsPerYear, rowNoun } from '../../market/calendar.js';
import { yearlyMoments } from '../../market/estimators.js';
import { shrunkMeans, withOwnNoise } from '../../market/shrinkage.js';
import { withFiguresForKept } from '../kept-figures.js';
import {
  feeKey,
  rebalancingKeys,
  type Decision,
  type Estimates,
  type Rebalancing,
  type Schedule,
  type Situation,
} from '../rebalancing.js';
import { checkSize, nonNegative } from '../schema.js';
import { accountLimits, keptConflict, stuckCautions } from './account-limits.js';
import { excessClusters, shortageError } from './advice.js';
import { clusterRates, memberWeights, withKeptApart } from './cluster-trades.js';
import { dynamicConflict } from './constraints.js';
import { checkGrouped, groupCautions } from './mandate-options.js';
import { dynamicFrame, dynamicOptions, groupAssets, PRESETS } from './prepare.js';
import { dynamicMetrics, dynamicProblem } from './problem.js';
import type { DynamicSpec } from './spec.js';
import { parseSize, type Size } from './sizes.js';
import { turnoverCaps } from './turnover-cap.js';
import { investedUnits, uninvestedKeys } from './uninvested.js';

/** Without clusters, a unit is a basis point of wealth. */
export const FINE_UNITS = 10_000;

const DEFAULT_PERIODS = 3;

/** Without a preset. It is on the usual scale, where risk and return cover the same time. */
const DEFAULT_RISK_AVERSION = 10;

const dynamicRebalancingOptions = dynamicOptions.omit({ start: true, fromCash: true }).extend({
  model: z.literal('dynamic').default('dynamic'),
  /** Clusters the assets. Its periods are how far each plan looks ahead. Default: every asset, in fine units. */
  size: z.string().optional(),
  /** How many periods each plan looks ahead. Default: those of the size, or 3. */
  periods: z.int().min(1).max(LIMITS.periods).optional(),
  preset: dynamicOptions.shape.preset.unwrap().optional(),
  /** How far past means are pulled to their average, from 0 to 1. Default: by the share of their spread that is noise. */
  shrinkage: z.number().min(0).max(1).optional(),
  ...rebalancingKeys,
  /** The rate on sales, in the forms of `fee`. Default: `fee`, which is otherwise the rate on purchases alone. */
  sellFee: feeKey(1),
  /** The least and the most of the wealth that stays in cash. Default: none, as far as whole shares allow. */
  cashWeight: uninvestedKeys.cashWeight,
  /** The yearly interest on cash. Default 0. */
  cashRate: z.number().gt(-1).max(10).optional(),
  /** The smallest amount of money in an order that does not close a holding. */
  minOrder: nonNegative.optional(),
});

type Options = z.output<typeof dynamicRebalancingOptions>;

/** The size of one decision, and its number of clusters as `groupAssets` takes that. */
function shapeOf({ table, takesFineUnits }: Situation, options: Options): { size: Size } & Pick<Options, 'clusters'> {
  const { size: given, clusters } = options;
  const count = table.assets.length;
  const isFine = given === undefined && takesFineUnits && (clusters ?? 'all') === 'all';
  const [bits, budget] = isFine ? [Math.ceil(Math.log2(FINE_UNITS + 1)), FINE_UNITS] : [count < 4 ? 4 : 2, 10];
  const size = parseSize(given ?? `${Math.min(8, count)}x${DEFAULT_PERIODS}x${bits}x${budget}`);
  return { size: { ...size, periods: options.periods ?? size.periods }, clusters: isFine ? 'all' : clusters };
}

/** The options whose entries name assets, less those assets that cannot be traded on the day. */
function rulesOnTheDay({ isAbsent }: Situation, options: Options): Pick<Options, 'floor' | 'ceiling' | 'benchmark'> {
  const present = (values: Record<string, number>): Record<string, number> =>
    Object.fromEntries(Object.entries(values).filter(([name]) => !isAbsent(name)));
  const [floor, ceiling] = [options.floor, options.ceiling].map((band) =>
    typeof band === 'object' ? present(band) : band,
  );
  return { floor, ceiling, benchmark: options.benchmark && present(options.benchmark) };
}

/** The yearly estimates of the first period, and the yearly returns of each. */
function estimatesOf(
  situation: Situation,
  options: Options & Schedule,
  periods: number,
): { estimates: Estimates; returns: number[][] } {
  const { table, expect } = situation;
  const yearly = yearlyMoments(table, options);
  const { means, share } = options.expectedReturns
    ? { means: [...yearly.returns], share: 0 }
    : shrunkMeans(withOwnNoise(yearly, table, options), options.window / periodsPerYear(table), options.shrinkage);
  const returns = range(periods).map((t) => expect(means, t));
  // Forecasts may have taken the place of the means.
  const areUsed = expect(
    means.map((value) => value + 1),
    0,
  ).some((value, n) => value !== returns[0][n]);
  const covariance = toRows(yearly.covariance, means.length);
  return { estimates: { returns: returns[0], covariance, shrinkage: areUsed ? share : 0 }, returns };
}

/** The size of the problem, its assets as indices into the table, and all of it that rests on no estimate. */
function frameOf(
  situation: Situation,
  options: Options & Schedule,
  held: number[],
): { size: Size; members: number[][]; frame: ReturnType<typeof dynamicFrame> } {
  const { table, fees, isKept } = situation;
  const { preset, cashWeight } = options;
  const { size, clusters } = shapeOf(situation, options);
  const shortage = { size, clusters, assets: held.length };
  if (excessClusters(shortage))
    throw shortageError(shortage, (remedy) => {
      const changed = { ...options, ...remedy };
      const isShort = excessClusters({ ...shapeOf(situation, changed), assets: held.length });
      return !isShort && dynamicProblem(decide(situation, changed).spec as DynamicSpec);
    });
  const settings = {
    ...options,
    ...rulesOnTheDay(situation, options),
    size: size.name,
    clusters,
    preset: preset ?? 'paper',
    riskAversion: options.riskAversion ?? (preset ? PRESETS[preset].riskAversion : DEFAULT_RISK_AVERSION),
    // The frame's own costs and holdings are replaced below.
    fee: undefined,
    marketImpact: undefined,
    weights: undefined,
  };
  // Screening an asset out would sell it whatever that costs.
  const grouped = groupAssets(table, size, { ...settings, keep: range(held.length).filter((n) => held[n] > 0) });
  const members = withKeptApart(grouped.members, isKept);
  checkSize(members.length, size.periods);
  const frame = dynamicFrame(table, members, size, settings);
  const kept = members.flatMap(([n], c) => (isKept[n] ? [{ asset: frame.assets[c], weight: held[n] }] : []));
  const initial = held.some(Boolean)
    ? members.map((group) => (isKept[group[0]] ? 0 : size.budget * sum(group.map((n) => held[n]))))
    : undefined;
  return {
    size,
    members,
    frame: {
      ...frame,
      tradeCost: { quadratic: 0, ...clusterRates(members, held, fees), ...(!initial && { fromCash: true }) },
      ...(initial && { initial }),
      ...(kept.length > 0 && { kept }),
      ...(cashWeight && cashWeight.max + cashWeight.min > 0 && { cashWeight }),
    },
  };
}

/** What takes the place of the limits in a problem that they would leave without a portfolio. */
const NO_LIMITS = {
  bands: undefined,
  tenFiveForty: undefined,
  groups: undefined,
  maxAssets: undefined,
  kept: undefined,
};

/** Coarse units that leave more than this of the wealth in cash, beyond what was asked for, are worth a word. */
const IDLE_WEIGHT = 0.001;

function decide(situation: Situation, options: Options & Schedule): Decision {
  const { table, shares, prices, cash, isKept } = situation;
  const { window, periodDays, cashRate, minOrder } = options;
  const amounts = shares.map((count, n) => count * prices[n]);
  const wealth = cash + sum(amounts);
  const held = amounts.map((amount) => amount / (wealth || 1));
  const { size, members, frame } = frameOf(situation, options, held);

  const year = periodsPerYear(table);
  const periods = range(size.periods).map((t) =>
    t === 0 ? table.dates[window] : `+${counted(t * periodDays, rowNoun(year))}`,
  );
  const own = withFiguresForKept(situation, options);
  const { estimates, returns: yearly } = estimatesOf(situation, { ...options, ...own.figures }, size.periods);
  const part = periodDays / year;
  const [returns, covariance] = [yearly, estimates.covariance].map((rows) =>
    rows.map((row) => row.map((value) => part * value)),
  );
  const folded =
    members.length === held.length && members.every(([n], c) => n === c)
      ? covariance
      : members.map((a) => members.map((b) => mean(a.flatMap((i) => b.map((j) => covariance[i][j])))));
  const asGiven: DynamicSpec = {
    ...frame,
    data: { source: table.source, synthetic: table.synthetic, hindsight: false },
    periodsPerYear: 1 / part,
    periods,
    ...(cashRate && { cashReturn: part * cashRate }),
    returns: returns.map((row) => members.map((group) => mean(group.map((n) => row[n])))),
    covariances: periods.map(() => folded),
  };
  const caps = turnoverCaps(asGiven, situation, options, size.budget === FINE_UNITS);
  const spec = caps.planned === undefined ? asGiven : { ...asGiven, maxTurnover: caps.planned };
  const limits = accountLimits(spec, members, situation, { maxTurnover: caps.ordered, minOrder });
  const conflict = keptConflict(limits, held, situation) ?? dynamicConflict(spec);
  if (conflict) return { spec: { ...spec, ...NO_LIMITS }, estimates, conflict };

  const byAsset = {
    ...spec,
    assets: table.assets,
    kept: undefined,
    budget: 1,
    returns,
    covariances: periods.map(() => covariance),
  };
  const isCoarsened = !situation.takesFineUnits && options.size === undefined;
  const leastCash = 1 - sum(held.filter((_, n) => isKept[n])) - investedUnits(spec)[1] / size.budget;
  const isIdle = options.cash === undefined && leastCash > (spec.cashWeight?.max ?? 0) + IDLE_WEIGHT;
  return {
    spec,
    estimates,
    limits,
    weightsOf: (units) =>
      memberWeights(
        members,
        held,
        units.map((count) => count / size.budget),
      ).map((weight, n) => (isKept[n] ? held[n] : weight)),
    metricsOf: (weights, terms) => dynamicMetrics(byAsset, weights, terms),
    notes: isCoarsened
      ? [`This solver needs few units, so wealth is split into ${size.budget}. --size changes that.`]
      : [],
    cautions: [
      ...own.cautions,
      ...groupCautions(table.assets, options, situation.isAbsent),
      ...stuckCautions(spec, members, held, situation),
      ...(caps.caution ? [caps.caution] : []),
      ...(isIdle ? [`With wealth split into ${size.budget} units, more stays in cash than was asked for.`] : []),
    ],
  };
}

export const dynamicRebalancing: Rebalancing<Options> & { options: typeof dynamicRebalancingOptions } = {
  options: dynamicRebalancingOptions,
  opening(quotes, options) {
    const { holdings, weights, cash, lot, minOrder } = options;
    checkGrouped(quotes.assets, options);
    if (cash === undefined && minOrder !== undefined)
      throw new InputError({
        path: 'minOrder',
        cause: 'this is for orders, which need the cash',
        fix: 'Add --cash, with 0 if there is none',
      });
    if (cash === undefined && lot !== undefined)
      throw new InputError({
        path: 'lot',
        cause: 'lots are for orders, which need the cash',
        fix: 'Add --cash, with 0 if there is none',
      });
    if (cash !== undefined && weights && !holdings)
      throw new InputError({
        path: 'weights',
        cause: 'orders need the shares held, not their weights',
        fix: 'Give --holdings in their place',
      });
    const shares = holdings
      ? amountsByAsset(quotes, holdings, 'holdings')
      : amountsByAsset(quotes, weights ?? {}, 'weights').map((amount, n) => amount / quotes.prices[n]);
    return { shares, cash: cash ?? (shares.some(Boolean) ? 0 : 1) };
  },
  fees: ({ preset = 'paper' }) => ({ fee: PRESETS[preset].fee, fixedFee: 0 }),
  decide,
};
