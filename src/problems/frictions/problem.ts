import { z } from 'zod';
import { deviation, flatten, quadraticForm, sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { ROWS_A_YEAR } from '../../market/calendar.js';
import { grossLimit } from '../../model/limits/gross.js';
import { netLimit } from '../../model/limits/net.js';
import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import {
  checkCovariance,
  checkExtents,
  checkShape,
  commonKeys,
  matrix,
  nonNegative,
  periodLabels,
  real,
  symmetricMatrix,
} from '../schema.js';

const units = z.int().min(0).max(10_000);

/** The rates of Chen et al., for one trading day. */
export const DAILY_RATES = { loanRate: 0.000025, cashRate: 0.0001 };

/** The model's settings, with the values of Chen et al. as defaults. Rates are for one period. */
export const frictionsKeys = {
  riskWeight: nonNegative,
  /** The most units held, long and short together. */
  maxUnits: units.min(1),
  maxPerAsset: units.min(1).max(100).default(3),
  /** Longs less shorts lie in minNet … capital; the rest of the capital earns interest. */
  capital: units.default(10),
  minNet: z.int().min(-10_000).max(0).default(-5),
  /** What one unit of any asset, or of cash, is worth on the first day. */
  unitValue: real.positive().default(100_000),
  fee: nonNegative.max(1).default(0.001),
  loanRate: nonNegative.max(1).default(DAILY_RATES.loanRate),
  cashRate: real.min(-1).max(1).default(DAILY_RATES.cashRate),
};

export const frictionsSchema = z.strictObject({
  ...commonKeys,
  model: z.literal('frictions'),
  /** `qoblib` rounds each coefficient, earns no return on the last day, and does not link it to the day before. */
  form: z.enum(['paper', 'qoblib']).default('paper'),
  periods: periodLabels,
  /** Absent if the periods are trading days. It only annualises the Sharpe ratio. */
  periodsPerYear: real.positive().optional(),
  ...frictionsKeys,
  /** [day][asset]. The paper's form has one more day, on which the last return is earned. */
  prices: z.array(z.array(real.min(1e-30))),
  /** [day][asset][asset], of simple daily returns. */
  covariances: z.array(matrix),
});

export type FrictionsSpec = z.infer<typeof frictionsSchema>;

/** Whether a problem is of the frictions model, the only one that QOBLIB's files and options describe. */
export const isFrictions = (spec: { model?: unknown }): spec is FrictionsSpec => spec.model === 'frictions';

const roundHalfAway = (value: number): number => Math.sign(value) * Math.round(Math.abs(value)) || 0;

/** The value of one unit, as [day][asset]. */
const unitPrices = ({ prices, unitValue }: FrictionsSpec): number[][] =>
  prices.map((row) => row.map((price, n) => (unitValue * price) / prices[0][n]));

function check(spec: FrictionsSpec): void {
  const { assets, periods } = checkExtents(spec);
  checkShape(
    spec.prices,
    'prices',
    spec.form === 'paper' ? [periods[0] + 1, 'days (the periods and one after)'] : periods,
    assets,
  );
  checkShape(spec.covariances, 'covariances', periods, assets, assets);
  spec.covariances.forEach((rows, t) => checkCovariance(rows, `covariances[${t}]`));
  if (spec.periods.length * assets[0] * spec.maxPerAsset > 1e7) {
    throw new InputError({
      path: 'maxPerAsset',
      cause: 'the plan would have over 10 million units to place',
      fix: 'Use larger units',
    });
  }
}

/** Chen, Koch, Peng and Zhang, Eq. 9, or QOBLIB's problem 06: net units, starting from cash. The objective is money. */
export function frictionsProblem(spec: FrictionsSpec): TrajectoryProblem {
  check(spec);
  const { assets, periods, riskWeight, fee, maxPerAsset } = spec;
  const qoblib = spec.form === 'qoblib';
  const round = qoblib ? roundHalfAway : (value: number): number => value;
  const p = unitPrices(spec);
  const last = periods.length - 1;
  const each = (value: (t: number, n: number) => number): Float64Array =>
    Float64Array.from(periods.flatMap((_, t) => assets.map((_, n) => value(t, n))));
  const linked = (t: number): boolean => !qoblib || t < last;
  const interest = round(spec.cashRate * spec.unitValue);
  // max(−v, 0) = (|v| − v) / 2
  const halfLoan = each((t, n) => round(spec.loanRate * p[t][n]) / 2);
  return trajectoryProblem({
    spec,
    assets,
    periods,
    lower: new Int32Array(assets.length).fill(-maxPerAsset),
    upper: new Int32Array(assets.length).fill(maxPerAsset),
    initial: new Float64Array(assets.length),
    terms: [
      { name: 'return', linear: each((t, n) => (linked(t) ? -round(p[t + 1][n] - p[t][n]) : 0)) },
      {
        name: 'risk',
        quadratic: spec.covariances.map((rows, t) =>
          symmetricMatrix(rows, (i, j, value) => round(riskWeight * value * p[t][i] * p[t][j])),
        ),
      },
      { name: 'trading', tradeLinear: each((t, n) => (linked(t) ? round(fee * p[t][n]) : 0)) },
      { name: 'liquidation', absolute: each((t, n) => (t === last ? round(fee * p[t][n]) : 0)) },
      { name: 'loan', absolute: halfLoan, linear: halfLoan.map((half) => -half) },
      { name: 'interest', linear: each(() => interest), constant: -interest * spec.capital * periods.length },
    ],
    limits: [netLimit('capital', spec.minNet, spec.capital), grossLimit('positions', spec.maxUnits)],
  });
}

/**
 * In money: profit after all costs, the fees among them, and volatility as the standard deviation of that profit by the
 * problem's covariances. Sharpe is the daily profit above interest on the whole capital, over its deviation, annualised.
 */
export function frictionsMetrics(
  spec: FrictionsSpec,
  holdings: number[][],
  terms: Record<string, number>,
): Record<string, number | null> {
  const p = unitPrices(spec);
  const days = holdings.length;
  const variance = sum(
    holdings.map((row, t) =>
      quadraticForm(
        flatten(spec.covariances[t]),
        row.map((held, n) => held * p[t][n]),
      ),
    ),
  );
  const fees = terms.trading + terms.liquidation;
  const profit = -(terms.return + terms.loan + terms.interest + fees);
  const excess = profit - days * spec.cashRate * spec.unitValue * spec.capital;
  const { periodsPerYear = ROWS_A_YEAR['5-day'] } = spec;
  const sharpe = variance > 0 ? (excess / Math.sqrt(days * variance)) * Math.sqrt(periodsPerYear) : null;
  return { profit, volatility: deviation(variance), sharpe, fees };
}
