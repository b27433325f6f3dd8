import { ESTIMATES_NOTE, type Model } from '../model.js';
import { prepareShares, sharesOptions } from './prepare.js';
import { ordersOf, sharesMetrics, sharesProblem, sharesSchema, type SharesSpec } from './problem.js';
import { sharesRebalancing } from './rebalancing.js';

declare module '../../model/trajectory.js' {
  interface ModelSpecs {
    shares: SharesSpec;
  }
}

export const shares = {
  schema: sharesSchema,
  build: sharesProblem,
  options: sharesOptions,
  prepare: prepareShares,
  metrics: sharesMetrics,
  moneyMetrics: { fees: 2, cash: 2 },
  metricsNote: ESTIMATES_NOTE,
  planDetails: (spec, [portfolio]) => ({ orders: ordersOf(spec, portfolio) }),
  rebalancing: sharesRebalancing,
} satisfies Model<SharesSpec, typeof sharesOptions>;
