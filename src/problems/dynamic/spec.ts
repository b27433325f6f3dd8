// The file of a dynamic problem.
import { z } from 'zod';
import { commonKeys, matrix, nonNegative, periodLabels, real } from '../schema.js';
import { mandateKeys } from './mandate.js';
import { perAsset, ruleKeys } from './rules.js';
import { uninvestedKeys } from './uninvested.js';

export const MOST_HOLDING_BITS = 20;

export const dynamicSchema = z.strictObject({
  ...commonKeys,
  model: z.literal('dynamic'),
  periods: periodLabels,
  /** For each asset that is a cluster, the names of the assets in it. */
  members: z.array(z.array(z.string()).min(1)).optional(),
  budget: z.int().min(1).max(1_000_000),
  bits: z.int().min(1).max(MOST_HOLDING_BITS),
  riskAversion: nonNegative.default(1),
  tradeCost: z
    .strictObject({
      quadratic: nonNegative.default(0),
      linear: perAsset.optional(),
      /** The rate on sales, if it is not `linear`. */
      sell: perAsset.optional(),
      /** Market impact as a cost: each trade pays this times the square of its weight. */
      impact: perAsset.optional(),
      /** Without initial holdings, whether the first purchases pay too. */
      fromCash: z.boolean().optional(),
    })
    .prefault({}),
  /** If given, the covariances are a period's, as the returns are, and the figures are yearly. */
  periodsPerYear: real.positive().optional(),
  ...ruleKeys,
  ...mandateKeys,
  ...uninvestedKeys,
  /** Weights against which risk is measured. */
  benchmark: z.array(real).optional(),
  /** The units held before the first period, which may be fractions. */
  initial: z.array(nonNegative).optional(),
  returns: matrix,
  covariances: z.array(matrix),
});

export type DynamicSpec = z.infer<typeof dynamicSchema>;
