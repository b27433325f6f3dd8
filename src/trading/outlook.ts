// The returns that a decision expects.
import { listed } from '../core/wording.js';
import { returnOver } from '../market/forecasts.js';
import type { Situation } from '../problems/rebalancing.js';
import type { Rebalancer } from './rebalancer.js';

/** What is expected on a day of the assets in `universe`, which are indices into the table. */
export type Outlook = (
  rebalancer: Rebalancer,
  day: number,
  universe: number[],
) => Pick<Situation, 'expect'> & { notes: string[] };

/** Each asset's latest forecast, or else the model's own estimate, as it fades over the plan's periods. */
export const forecastOutlook: Outlook = ({ table, forecasts, options }, day, universe) => {
  const { periodDays, forecastHalfLife, expectedReturns } = options;
  const latest = universe.map((asset) => forecasts?.latest(asset, day));
  const inUse = latest.some(Boolean);
  // Past means are far more spread out than forecasts are, and would drown them.
  const expectsNothing = inUse && !expectedReturns;
  const lacking = universe.filter((_, k) => !latest[k]).map((asset) => table.assets[asset]);
  const standIn = expectedReturns ? 'the expected returns' : inUse ? 'a return of 0' : 'past means';
  const reaches = latest.map((forecast) => forecast?.steps.at(-1)![0] ?? 0);
  const isShort = reaches.some(Boolean) && Math.max(...reaches) < periodDays / 2;
  return {
    expect: (estimates, period) =>
      estimates.map((estimate, k) => {
        const forecast = latest[k] ?? { row: day, steps: [[0, expectsNothing ? 0 : estimate]] };
        return returnOver(forecast, day + period * periodDays, periodDays, forecastHalfLife);
      }),
    notes: [
      ...(forecasts && !inUse ? [`No forecast was known yet, so ${standIn} stood in.`] : []),
      ...(inUse && lacking.length > 0 ? [`With no forecast yet for ${listed(lacking)}, ${standIn} stood in.`] : []),
      ...(isShort ? ['The horizons all end early in the first period. They count rows of prices, not periods.'] : []),
      ...(forecasts?.unpriced.length
        ? [`The forecasts for ${listed(forecasts.unpriced)} have no prices to go with.`]
        : []),
    ],
  };
};

/** The returns that each period went on to have, and 0 after the last prices. */
export const hindsightOutlook: Outlook = ({ table, options: { periodDays } }, day, universe) => {
  const row = (period: number): number => Math.min(day + period * periodDays, table.dates.length - 1);
  return {
    expect: (_estimates, period) =>
      universe.map((asset) => {
        const gain = table.prices[asset][row(period + 1)] / table.prices[asset][row(period)] - 1;
        return (gain * table.periodsPerYear) / periodDays;
      }),
    notes: [],
  };
};
