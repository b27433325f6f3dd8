import { z } from 'zod';
import { amountsByAsset } from '../../market/by-asset.js';
import { withFiguresForKept } from '../kept-figures.js';
import { feeKey, rebalancingKeys, type Rebalancing } from '../rebalancing.js';
import { cashOf, prepareShares, sharesOptions } from './prepare.js';
import { MOST_FEE } from './problem.js';

const sharesRebalancingOptions = sharesOptions.extend({
  model: z.literal('shares'),
  ...rebalancingKeys,
  lot: sharesOptions.shape.lot,
  fee: feeKey(MOST_FEE),
});

export const sharesRebalancing: Rebalancing<z.output<typeof sharesRebalancingOptions>> & {
  options: typeof sharesRebalancingOptions;
} = {
  options: sharesRebalancingOptions,
  opening: (table, options) => ({
    shares: amountsByAsset(table, options.holdings ?? {}, 'holdings'),
    cash: cashOf(options),
  }),
  fees: ({ fixedFee }) => ({ fee: 0, fixedFee }),
  decide(situation, options) {
    const { table, shares, prices, cash, fees, isKept, expect } = situation;
    const own = withFiguresForKept(situation, options);
    const spec = prepareShares(table, { ...options, ...own.figures, cash, holdings: undefined, fee: 0 });
    const [returns, kept] = [expect(spec.returns, 0), table.assets.filter((_, n) => isKept[n])];
    return {
      spec: {
        ...spec,
        ...{ fee: fees.fee, fixedFee: fees.fixedFee, prices, returns },
        ...(shares.some(Boolean) && { initial: shares }),
        ...(kept.length > 0 && { kept }),
      },
      estimates: { returns, covariance: spec.covariance, shrinkage: 0 },
      cautions: own.cautions,
    };
  },
};
