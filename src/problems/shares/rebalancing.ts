import { z } from 'zod';
import { amountsByAsset } from '../../market/by-asset.js';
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
  decide({ table, shares, cash, fees, expect }, options) {
    const spec = prepareShares(table, { ...options, cash, holdings: undefined, fee: 0 });
    return {
      spec: { ...spec, ...fees, ...(shares.some(Boolean) && { initial: shares }), returns: expect(spec.returns, 0) },
    };
  },
};
