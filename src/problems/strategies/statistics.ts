import { mean, range, variance } from '../../core/arrays.js';

/** The least-squares line of y on x. The slope is 0 where x is constant. */
export function fitLine(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
): { slope: number; intercept: number; correlation: number } {
  const [meanX, meanY] = [mean(x), mean(y)];
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    xx += (x[i] - meanX) ** 2;
    xy += (x[i] - meanX) * (y[i] - meanY);
    yy += (y[i] - meanY) ** 2;
  }
  return { slope: xy / xx || 0, intercept: meanY - (xy / xx || 0) * meanX, correlation: xy / Math.sqrt(xx * yy) || 0 };
}

/** The t statistic of γ in Δy_t = γ y_{t−1} + δ Δy_{t−1} (+ a constant). NaN where the series has no noise. */
function dickeyFuller(y: Float64Array, constant: boolean): number {
  const count = y.length - 2;
  // a is the level, b the change before, and c the change.
  const [meanA, meanB, meanC] = constant
    ? [mean(y.subarray(1, -1)), (y[count] - y[0]) / count, (y[count + 1] - y[1]) / count]
    : [0, 0, 0];
  let [aa, ab, bb, ac, bc, cc] = [0, 0, 0, 0, 0, 0];
  for (let t = 2; t < y.length; t++) {
    const a = y[t - 1] - meanA;
    const b = y[t - 1] - y[t - 2] - meanB;
    const c = y[t] - y[t - 1] - meanC;
    aa += a * a;
    ab += a * b;
    bb += b * b;
    ac += a * c;
    bc += b * c;
    cc += c * c;
  }
  const determinant = aa * bb - ab * ab;
  const [gamma, delta] = [(bb * ac - ab * bc) / determinant, (aa * bc - ab * ac) / determinant];
  const noise = (cc - gamma * ac - delta * bc) / (count - 2 - Number(constant));
  return gamma / Math.sqrt((noise * bb) / determinant);
}

/** A unit root is rejected at 5% when the statistic is below the critical value, which is MacKinnon's (2010). */
interface UnitRootTest {
  statistic: number;
  critical: number;
}

/** MacKinnon's response surface: a critical value as a polynomial in 1 / observations. */
const surface = (coefficients: number[], observations: number): number =>
  coefficients.reduce((total, c, power) => total + c / observations ** power, 0);

/** The augmented Dickey-Fuller test, with a constant and one lag. */
export function adf(series: Float64Array): UnitRootTest {
  return {
    statistic: dickeyFuller(series, true),
    critical: surface([-2.86154, -2.8903, -4.234, -40.04], series.length - 2),
  };
}

/** The Engle-Granger test of y − hedge · x. A fitted hedge makes a spread look steadier, so its critical value is lower. */
export function engleGranger(y: Float64Array, x: Float64Array): UnitRootTest & { hedge: number } {
  const { slope, intercept, correlation } = fitLine(x, y);
  const residuals = new Float64Array(y.length);
  for (let t = 0; t < y.length; t++) residuals[t] = y[t] - intercept - slope * x[t];
  // Two copies of one series leave only rounding to test.
  const statistic = Math.abs(correlation) < 1 - 1e-12 ? dickeyFuller(residuals, false) : NaN;
  return { statistic, critical: surface([-3.33613, -6.1101, -6.823], y.length - 1), hedge: slope };
}

const changes = (series: Float64Array, lag: number): Float64Array =>
  series.subarray(lag).map((value, t) => value - series[t]);

/** H in Var(y_{t+τ} − y_t) ∝ τ^(2H), over lags 2 to 20: ½ for a random walk, less if it reverts, more if it trends. */
export function hurst(series: Float64Array): number {
  const lags = range(Math.min(20, series.length >> 2) + 1).slice(2);
  return (
    fitLine(
      lags.map(Math.log),
      lags.map((lag) => Math.log(variance(changes(series, lag)))),
    ).slope / 2
  );
}

/** Lo and MacKinlay's overlapping variance ratio, with its z score under a random walk of constant variance. */
export function varianceRatio(series: Float64Array, lag: number): { ratio: number; score: number } {
  const count = series.length - 1;
  const drift = (series[count] - series[0]) / count;
  const squares = (by: number): number =>
    changes(series, by).reduce((total, change) => total + (change - by * drift) ** 2, 0);
  const ratio = squares(lag) / (lag * (count - lag + 1) * (1 - lag / count)) / (squares(1) / (count - 1));
  return { ratio, score: (ratio - 1) / Math.sqrt((2 * (2 * lag - 1) * (lag - 1)) / (3 * lag * count)) };
}

/** The days in which a deviation from the mean halves; Infinity if it does not shrink. */
export function halfLife(series: Float64Array): number {
  const { slope } = fitLine(series.subarray(0, -1), changes(series, 1));
  return slope < 0 ? -Math.LN2 / slope : Infinity;
}
