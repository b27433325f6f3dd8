import { unfold } from '../../cluster/fold.js';
import type { Model } from '../model.js';
import { dynamicConflict } from './constraints.js';
import { bindingBounds, namedRules } from './named-rules.js';
import { dynamicOptions, prepareDynamic } from './prepare.js';
import { dynamicMetrics, dynamicProblem } from './problem.js';
import { dynamicSchema, type DynamicSpec } from './spec.js';
import { dynamicRebalancing } from './rebalancing.js';

declare module '../../model/trajectory.js' {
  interface ModelSpecs {
    dynamic: DynamicSpec;
  }
}

export const SHARPE_NOTE =
  "Sharpe is the paper's Eq. 8: whole-period returns over daily volatility. It is not annualised, and reads high.";

const YEARLY_NOTE =
  'Return, volatility and Sharpe are yearly and before fees; profit is over the plan, after fees. All follow from the estimates.';

export const dynamic = {
  schema: dynamicSchema,
  build: dynamicProblem,
  options: dynamicOptions,
  prepare: (prices, options) => prepareDynamic(prices, options).spec,
  metrics: dynamicMetrics,
  moneyMetrics: { cash: 2 },
  metricsNote: SHARPE_NOTE,
  ownMetricsNote: ({ periodsPerYear }) => (periodsPerYear ? YEARLY_NOTE : undefined),
  fullWeight: ({ budget }) => budget,
  planDetails: ({ members, budget }, holdings) =>
    members
      ? {
          unfolded: unfold(
            holdings.map((row) => row.map((held) => held / budget)),
            members,
          ),
        }
      : {},
  members: ({ members, assets }) => members ?? assets.map((asset) => [asset]),
  conflict: dynamicConflict,
  rules: namedRules,
  groups: ({ groups }) => groups,
  bindingBounds,
  riskSweep: { key: 'riskAversion', risks: [0, 1, 3, 10, 30, 100, 300, 1000] },
  rebalancing: dynamicRebalancing,
} satisfies Model<DynamicSpec, typeof dynamicOptions>;
