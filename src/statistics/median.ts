/** The confidence of every interval, and so one less the level of every test. */
export const CONFIDENCE = 0.95;

/** Values may be infinite, which stands for worse than any figure. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  const [below, above] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return below === above ? below : (below + above) / 2;
}

/**
 * For `count` independent values: how many to leave out at each end, so that the rest span the true median with at least
 * 95% confidence, and the confidence that this gives. The number of values below the median is binomial, whatever their
 * distribution. Under six values even the whole range falls short of 95%.
 */
export function medianRanks(count: number): { leftOut: number; confidence: number } {
  let logTerm = -count * Math.LN2;
  let [leftOut, tail] = [0, Math.exp(logTerm)];
  for (;;) {
    logTerm += Math.log((count - leftOut) / (leftOut + 1));
    const wider = tail + Math.exp(logTerm);
    if (!(2 * wider <= 1 - CONFIDENCE)) return { leftOut, confidence: 1 - 2 * tail };
    [leftOut, tail] = [leftOut + 1, wider];
  }
}

/** The median of independent values, with its interval from `medianRanks`. */
export function medianInterval(values: number[]): { median: number; low: number; high: number } {
  const sorted = Float64Array.from(values).sort();
  const { leftOut } = medianRanks(sorted.length);
  return { median: median(sorted), low: sorted[leftOut], high: sorted[sorted.length - 1 - leftOut] };
}
