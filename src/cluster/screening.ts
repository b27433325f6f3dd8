import { largestMagnitude, mean, range, variance } from '../core/arrays.js';
import { counted, listed } from '../core/wording.js';

interface Screening {
  kept: number[];
  dropped: number[];
}

/**
 * Drops the assets whose `[asset][day]` returns are below average in both mean and variance. If that leaves fewer
 * than `atLeast`, those with the highest means come back. Those in `keep` stay. All lists are of indices, ascending.
 */
export function screenAssets(returns: Float64Array[], atLeast = 1, keep: number[] = []): Screening {
  const means = returns.map(mean);
  const lowMean = belowAverage(means);
  const lowVariance = belowAverage(returns.map(variance));
  const all = range(returns.length);
  const worstFirst = all
    .filter((asset) => lowMean[asset] && lowVariance[asset] && !keep.includes(asset))
    .sort((a, b) => means[a] - means[b] || b - a);
  const dropped = new Set(worstFirst.slice(0, Math.max(0, returns.length - atLeast)));
  return { kept: all.filter((asset) => !dropped.has(asset)), dropped: all.filter((asset) => dropped.has(asset)) };
}

function belowAverage(values: number[]): boolean[] {
  // The average of equal values can round to just above them.
  const threshold = mean(values) - 1e-12 * largestMagnitude(values);
  return values.map((value) => value < threshold);
}

export function screeningNotes(dropped: string[]): string[] {
  if (dropped.length === 0) return [];
  const which = `${counted(dropped.length, 'asset')}, low in both return and variance: ${listed(dropped, 40)}`;
  return [`Screening left out ${which}. To keep every asset, give --no-screen.`];
}
