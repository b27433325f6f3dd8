import { ESTIMATES_NOTE, type Model } from '../model.js';
import { selectStrategies, strategyOptions } from './prepare.js';
import { allocationMetrics, allocationProblem, allocationSchema, type AllocationSpec } from './problem.js';

declare module '../../model/trajectory.js' {
  interface ModelSpecs {
    strategies: AllocationSpec;
  }
}

export const strategies = {
  schema: allocationSchema,
  build: allocationProblem,
  options: strategyOptions,
  prepare: (prices, options) => selectStrategies(prices, options).spec,
  metrics: allocationMetrics,
  metricsNote: ESTIMATES_NOTE,
  fullWeight: ({ bits }) => 2 ** bits - 1,
} satisfies Model<AllocationSpec, typeof strategyOptions>;
