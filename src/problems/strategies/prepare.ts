import { z } from 'zod';
import { toRows } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { periodsPerYear, rowNoun } from '../../market/calendar.js';
import { estimateKeys, estimatorFor } from '../../market/estimators.js';
import { sharpeRatio } from '../../market/performance.js';
import type { PriceTable } from '../../market/prices.js';
import { nonNegative } from '../schema.js';
import { pairStrategies } from './pairs.js';
import { allocationKeys, type AllocationSpec } from './problem.js';
import type { Strategy } from './strategy.js';
import { trendStrategies } from './trends.js';

export const strategyOptions = z.strictObject({
  /** How many strategies to keep, by Sharpe ratio. */
  keep: z.int().min(1).max(1000).default(18),
  /** The share of the days, at the end, that fitting and selection do not see. */
  holdOut: z.number().min(0).max(0.9).default(0.25),
  fee: nonNegative.max(1).default(0.001),
  ...allocationKeys,
  estimator: estimateKeys.estimator,
  halfLife: estimateKeys.halfLife,
});

const FEWEST_DAYS = 40;

export interface Selection {
  spec: AllocationSpec;
  strategies: Strategy[];
  fitDays: number;
  passed: Record<Strategy['kind'], number>;
}

/** Fits every strategy on the first days, and keeps those with the best Sharpe ratios there. */
export function selectStrategies(table: PriceTable, options: z.infer<typeof strategyOptions>): Selection {
  const { keep, holdOut, fee, bits, sharpeWeight, riskAversion, budgetWeight } = options;
  const year = periodsPerYear(table);
  const fitDays = Math.round((1 - holdOut) * table.dates.length);
  const mostHeldOut = Math.floor(100 * (1 - FEWEST_DAYS / table.dates.length)) / 100;
  if (fitDays < FEWEST_DAYS)
    throw new InputError({
      cause: `fitting needs ${FEWEST_DAYS} ${rowNoun(year)}s of prices, but gets ${fitDays}`,
      fix: `Give a longer history${mostHeldOut >= 0 ? `, or a smaller --hold-out (${mostHeldOut} leaves enough)` : ''}`,
    });
  const passed = { pair: 0, trend: 0 };
  let best: { strategy: Strategy; sharpe: number }[] = [];
  for (const found of [pairStrategies, trendStrategies]) {
    for (const strategy of found(table, fitDays, fee)) {
      passed[strategy.kind]++;
      best = [...best, { strategy, sharpe: sharpeRatio(strategy.returns.subarray(0, fitDays - 1), year) }]
        .sort((a, b) => b.sharpe - a.sharpe)
        .slice(0, keep);
    }
  }
  if (best.length === 0)
    throw new InputError({
      cause: 'no pair is cointegrated and no asset trends',
      fix: 'Give more assets, or other dates',
    });
  const strategies = best.map(({ strategy }) => strategy);
  const assets = strategies.map(({ name }) => name);
  const covariance = estimatorFor({ ...table, assets }, options).covariance(
    strategies.map(({ returns }) => returns),
    0,
    fitDays - 1,
  );
  const spec: AllocationSpec = {
    format: 'tensorfolio.problem',
    version: 1,
    model: 'strategies',
    data: { source: table.source, synthetic: table.synthetic, hindsight: true },
    assets,
    date: table.dates[fitDays - 1],
    ...{ bits, sharpeWeight, riskAversion, budgetWeight },
    sharpes: best.map(({ sharpe }) => sharpe),
    covariance: toRows(
      covariance.map((perRow) => year * perRow),
      assets.length,
    ),
  };
  return { spec, strategies, fitDays, passed };
}
