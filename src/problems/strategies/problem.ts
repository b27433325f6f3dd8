import { z } from 'zod';
import { deviation, dot, flatten, quadraticForm, sum } from '../../core/arrays.js';
import { netLimit } from '../../model/limits/net.js';
import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import {
  checkCovariance,
  checkExtents,
  checkShape,
  commonKeys,
  matrix,
  nonNegative,
  real,
  symmetricMatrix,
  vector,
} from '../schema.js';

export const allocationKeys = {
  bits: z.int().min(1).max(12).default(7),
  /** These three weights are θ1, θ2 and θ3 of Lang et al. Without `budgetWeight`, the QUBO's penalty is derived. */
  sharpeWeight: nonNegative.default(1),
  riskAversion: nonNegative.default(100),
  budgetWeight: real.positive().optional(),
};

export const allocationSchema = z.strictObject({
  ...commonKeys,
  model: z.literal('strategies'),
  date: z.string().default('now'),
  ...allocationKeys,
  sharpes: vector,
  covariance: matrix,
});

export type AllocationSpec = z.infer<typeof allocationSchema>;

/** Lang et al., Eq. 24, in weights w = u / (2^bits − 1): −θ1 Σ SR · w + θ2 wᵀCw, and in the QUBO θ3 (Σw − 1)². */
export function allocationProblem(spec: AllocationSpec): TrajectoryProblem {
  const { assets, sharpeWeight, riskAversion, budgetWeight } = spec;
  const count = checkExtents(spec).assets;
  checkShape(spec.sharpes, 'sharpes', count);
  checkShape(spec.covariance, 'covariance', count, count);
  checkCovariance(spec.covariance, 'covariance');
  const budget = 2 ** spec.bits - 1;
  return trajectoryProblem({
    spec,
    assets,
    periods: [spec.date],
    lower: new Int32Array(assets.length),
    upper: new Int32Array(assets.length).fill(budget),
    initial: new Float64Array(assets.length),
    terms: [
      { name: 'sharpe', linear: Float64Array.from(spec.sharpes, (sharpe) => (-sharpeWeight * sharpe) / budget) },
      {
        name: 'risk',
        quadratic: [symmetricMatrix(spec.covariance, (_i, _j, value) => (riskAversion * value) / budget ** 2)],
      },
    ],
    limits: [netLimit('budget', budget, budget)],
    penalty: budgetWeight && budgetWeight / budget ** 2,
  });
}

/** Section 7.3: the weighted correlation between different strategies over the weights' entropy, plus one over their number. Lower is more diverse. */
export function diversification(covariance: number[][], weights: number[]): number {
  const deviations = covariance.map((row, i) => Math.sqrt(row[i]) || 1);
  const alike = sum(
    covariance.flatMap((row, i) =>
      row.map((value, j) => (i === j ? 0 : (weights[i] * weights[j] * value) / deviations[i] / deviations[j])),
    ),
  );
  const held = weights.filter((weight) => weight > 0);
  return alike / (1e-10 - sum(held.map((weight) => weight * Math.log(weight)))) + 1 / Math.max(1, held.length);
}

export function allocationMetrics(spec: AllocationSpec, [units]: number[][]): Record<string, number | null> {
  const weights = units.map((held) => held / (2 ** spec.bits - 1));
  const volatility = deviation(quadraticForm(flatten(spec.covariance), weights));
  const gain = dot(
    weights,
    spec.sharpes.map((sharpe, i) => sharpe * Math.sqrt(spec.covariance[i][i])),
  );
  return {
    return: gain,
    volatility,
    sharpe: volatility > 0 ? gain / volatility : null,
    diversification: diversification(spec.covariance, weights),
  };
}
