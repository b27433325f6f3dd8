import { mean, variance } from '../../core/arrays.js';
import type { PriceTable } from '../../market/prices.js';
import { engleGranger, halfLife, hurst } from './statistics.js';
import { tradedReturns, type Strategy } from './strategy.js';

const [ENTRY, EXIT] = [1.28, 0.25];
const MOST_HURST = 0.4;
const SHORTEST_WINDOW = 5;

/** Short the spread when its z score against the days before is high, long when low, and out when it is back near 0. */
export function spreadPositions(spread: Float64Array, window: number): Int8Array {
  const positions = new Int8Array(spread.length - 1);
  for (let day = window, position = 0; day < positions.length; day++) {
    const before = spread.subarray(day - window, day);
    const score = (spread[day] - mean(before)) / Math.sqrt(variance(before));
    if (Math.abs(score) > ENTRY) position = -Math.sign(score);
    else if (position * score > -EXIT) position = 0;
    positions[day] = position;
  }
  return positions;
}

/** Every pair of distinct assets whose spread is stationary over the first `fitDays` (Lang et al., Algorithms 1 and 2). */
export function* pairStrategies({ assets, prices }: PriceTable, fitDays: number, fee: number): Generator<Strategy> {
  const fitting = prices.map((series) => series.subarray(0, fitDays));
  for (let i = 0; i < assets.length; i++) {
    for (let j = i + 1; j < assets.length; j++) {
      const { statistic, critical, hedge } = engleGranger(fitting[i], fitting[j]);
      if (!(statistic < critical)) continue;
      const spread = prices[i].map((price, day) => price - hedge * prices[j][day]);
      const figures = {
        statistic,
        hedge,
        hurst: hurst(spread.subarray(0, fitDays)),
        halfLife: halfLife(spread.subarray(0, fitDays)),
      };
      if (!(figures.hurst < MOST_HURST && figures.halfLife < fitDays / 2)) continue;
      const positions = spreadPositions(spread, Math.max(SHORTEST_WINDOW, Math.round(figures.halfLife)));
      // The capital at work is the value of both legs.
      const move = (day: number): number =>
        (spread[day + 1] - spread[day]) / (prices[i][day] + Math.abs(hedge) * prices[j][day]);
      yield {
        name: `pair ${assets[i]} / ${assets[j]}`,
        kind: 'pair',
        figures,
        returns: tradedReturns(positions, move, fee),
      };
    }
  }
}
