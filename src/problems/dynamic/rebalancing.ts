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
import { rebalancingKeys, type Decision, type Rebalancing, type Schedule, type Situation } from '../rebalancing.js';
import { checkSize } from '../schema.js';
import { excessClusters, shortageError } from './advice.js';
import { clusterRates, memberWeights } from './cluster-trades.js';
import { dynamicFrame, dynamicOptions, groupAssets, PRESETS } from './prepare.js';
import { dynamicMetrics, dynamicProblem, type DynamicSpec } from './problem.js';
import { parseSize, type Size } from './sizes.js';

/** Without clusters, a unit is a basis point of wealth. */
export const FINE_UNITS = 10_000;

const DEFAULT_PERIODS = 3;

/** Without a preset. It is on the usual scale, where risk and return cover the same time. */
const DEFAULT_RISK_AVERSION = 10;

const dynamicRebalancingOptions = dynamicOptions.extend({
  model: z.literal('dynamic').default('dynamic'),
  /** Clusters the assets. Its periods are how far each plan looks ahead. Default: every asset, in fine units. */
  size: z.string().optional(),
  /** How many periods each plan looks ahead. Default: those of the size, or 3. */
  periods: z.int().min(1).max(LIMITS.periods).optional(),
  preset: dynamicOptions.shape.preset.unwrap().optional(),
  /** How far past means are pulled to their average, from 0 to 1. Default: by the share of their spread that is noise. */
  shrinkage: z.number().min(0).max(1).optional(),
  ...rebalancingKeys,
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

/** The cap on turnover, raised where the cash could not be invested within it. `initial` is in units. */
function capAllowingCash(cap: number, initial: number[], budget: number): number {
  const cash = budget - sum(initial);
  // Whole units are nearest where the largest fractions are rounded up. The others are sold, and bought elsewhere.
  const fractions = initial.map((units) => units % 1).sort((a, b) => b - a);
  const rounding = 2 * sum(fractions.slice(Math.round(budget - sum(initial.map(Math.floor)))));
  return rounding <= cap * budget && cash + rounding > cap * budget + 1e-9 ? (cash + rounding) / budget : cap;
}

function decide(situation: Situation, options: Options & Schedule): Decision {
  const { table, shares, cash, fees, expect } = situation;
  const { window, periodDays, preset, maxTurnover } = options;
  const amounts = shares.map((count, n) => count * table.prices[n][window]);
  const wealth = cash + sum(amounts);
  const held = amounts.map((amount) => amount / (wealth || 1));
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
    // The frame's own fee and holdings are replaced below.
    fee: undefined,
    weights: undefined,
  };
  // Screening an asset out would sell it whatever that costs.
  const { members } = groupAssets(table, size, { ...settings, keep: range(held.length).filter((n) => held[n] > 0) });
  checkSize(members.length, size.periods);

  const year = periodsPerYear(table);
  const periods = range(size.periods).map((t) =>
    t === 0 ? table.dates[window] : `+${counted(t * periodDays, rowNoun(year))}`,
  );
  const [yearly, part] = [yearlyMoments(table, options), periodDays / year];
  const estimates = options.expectedReturns
    ? [...yearly.returns]
    : shrunkMeans(withOwnNoise(yearly, table, options), window / year, options.shrinkage).means;
  const returns = periods.map((_, t) => expect(estimates, t).map((value) => part * value));
  const covariance = toRows(
    yearly.covariance.map((value) => part * value),
    held.length,
  );
  const folded =
    clusters === 'all'
      ? covariance
      : members.map((a) => members.map((b) => mean(a.flatMap((i) => b.map((j) => covariance[i][j])))));
  const initial = held.some(Boolean) ? members.map((group) => size.budget * sum(group.map((n) => held[n]))) : undefined;
  const cap = initial && maxTurnover !== undefined ? capAllowingCash(maxTurnover, initial, size.budget) : maxTurnover;
  const spec: DynamicSpec = {
    ...dynamicFrame(table, members, size, { ...settings, maxTurnover: cap }),
    data: { source: table.source, synthetic: table.synthetic, hindsight: false },
    tradeCost: { quadratic: 0, ...clusterRates(members, held, fees), ...(!initial && { fromCash: true }) },
    ...(initial && { initial }),
    periodsPerYear: 1 / part,
    periods,
    returns: returns.map((row) => members.map((group) => mean(group.map((n) => row[n])))),
    covariances: periods.map(() => folded),
  };
  const byAsset = { ...spec, budget: 1, returns, covariances: periods.map(() => covariance) };
  const isCoarsened = !situation.takesFineUnits && options.size === undefined;
  return {
    spec,
    weightsOf: (units) =>
      memberWeights(
        members,
        held,
        units.map((count) => count / size.budget),
      ),
    metricsOf: (weights, terms) => dynamicMetrics(byAsset, weights, terms),
    notes: [
      ...(isCoarsened
        ? [`This solver needs few units, so wealth is split into ${size.budget}. --size changes that.`]
        : []),
      ...(cap !== maxTurnover ? ['The cap on turnover was raised as far as it takes to invest the cash.'] : []),
    ],
  };
}

export const dynamicRebalancing: Rebalancing<Options> & { options: typeof dynamicRebalancingOptions } = {
  options: dynamicRebalancingOptions,
  opening(table, { holdings, weights, cash, lot }) {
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
      ? amountsByAsset(table, holdings, 'holdings')
      : amountsByAsset(table, weights ?? {}, 'weights').map((amount, n) => amount / table.prices[n].at(-1)!);
    return { shares, cash: cash ?? (shares.some(Boolean) ? 0 : 1) };
  },
  fees: ({ preset = 'paper' }) => ({ fee: PRESETS[preset].fee, fixedFee: 0 }),
  decide,
};
