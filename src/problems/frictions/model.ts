import type { Model } from '../model.js';
import { frictionsOptions, prepareFrictions } from './prepare.js';
import { frictionsMetrics, frictionsProblem, frictionsSchema, type FrictionsSpec } from './problem.js';
import { encodeAsQoblib, fitsQoblibLayout } from './qoblib-layout.js';
import { splitSides } from './sides.js';

declare module '../../model/trajectory.js' {
  interface ModelSpecs {
    frictions: FrictionsSpec;
  }
}

export const frictions = {
  schema: frictionsSchema,
  build: frictionsProblem,
  options: frictionsOptions,
  prepare: prepareFrictions,
  metrics: frictionsMetrics,
  moneyMetrics: { profit: 0, volatility: 0, fees: 0 },
  metricsNote:
    'Profit, volatility and fees are money, over the whole plan. Sharpe is annualised from its few days, and reads high.',
  // The risk weights of Chen et al.
  riskSweep: { key: 'riskWeight', risks: [0, 1e-6, 1e-5, 5e-5, 1e-4, 5e-4, 1e-3, 1e-2] },
  exchangeEncoding: (problem) => (fitsQoblibLayout(problem) ? encodeAsQoblib(problem) : undefined),
  splitSides,
} satisfies Model<FrictionsSpec, typeof frictionsOptions>;
