import { range } from '../../core/arrays.js';
import { periodsPerYear, rowsSpanning } from '../../market/calendar.js';
import type { PriceTable } from '../../market/prices.js';
import { adf, fitLine, hurst, varianceRatio } from './statistics.js';
import { tradedReturns, type Strategy } from './strategy.js';

/** The lookbacks and holding periods to try, in trading days. */
const PERIODS = [1, 5, 10, 25, 60];
const FEWEST_SAMPLES = 10;
/** The one-sided 10% point of the normal distribution. */
const SIGNIFICANT = 1.28;

/** The lookback and holding period whose returns are most surely correlated, over samples that do not overlap. */
function bestPeriods(
  logs: Float64Array,
  periods: number[],
): { lookback: number; holding: number; correlation: number } | undefined {
  const tried = periods.flatMap((lookback) =>
    periods.flatMap((holding) => {
      const days = range(Math.floor((logs.length - 1 - lookback) / holding)).map((k) => lookback + k * holding);
      if (days.length < FEWEST_SAMPLES) return [];
      const { correlation } = fitLine(
        days.map((day) => logs[day] - logs[day - lookback]),
        days.map((day) => logs[day + holding] - logs[day]),
      );
      return [{ fit: { lookback, holding, correlation }, score: Math.abs(correlation) * Math.sqrt(days.length) }];
    }),
  );
  return tried.sort((a, b) => b.score - a.score)[0]?.fit;
}

/** Every asset that trends over the first `fitDays`: no stationarity, a Hurst exponent over ½, and a high variance ratio. */
export function* trendStrategies(table: PriceTable, fitDays: number, fee: number): Generator<Strategy> {
  const { assets, prices } = table;
  const year = periodsPerYear(table);
  const periods = [...new Set(PERIODS.map((days) => rowsSpanning(days, year)))];
  for (const [n, series] of prices.entries()) {
    const logs = series.subarray(0, fitDays).map(Math.log);
    const { statistic, critical } = adf(logs);
    const [exponent, { ratio, score }] = [hurst(logs), varianceRatio(logs, 5)];
    const fit = statistic > critical && exponent > 0.5 && score > SIGNIFICANT ? bestPeriods(logs, periods) : undefined;
    if (!fit) continue;
    const { lookback, holding, correlation } = fit;
    const positions = new Int8Array(series.length - 1);
    for (let day = lookback; day < positions.length; day += holding)
      positions.fill(Math.sign(correlation * (series[day] - series[day - lookback])), day, day + holding);
    const returns = tradedReturns(positions, (day) => series[day + 1] / series[day] - 1, fee);
    yield {
      name: `trend ${assets[n]}`,
      kind: 'trend',
      figures: { hurst: exponent, varianceRatio: ratio, ...fit },
      returns,
    };
  }
}
