import { z } from 'zod';
import { amountsByAsset } from '../../market/by-asset.js';
import { rebalancingKeys, type Rebalancing } from '../rebalancing.js';
import { DEFAULT_CASH, prepareShares, sharesOptions } from './prepare.js';

const sharesRebalancingOptions = sharesOptions.extend({ model: z.literal('shares'), ...rebalancingKeys });

export const sharesRebalancing: Rebalancing<z.output<typeof sharesRebalancingOptions>> & {
  options: typeof sharesRebalancingOptions;
} = {
  options: sharesRebalancingOptions,
  opening: (table, { holdings, cash = holdings ? 0 : DEFAULT_CASH, fee, fixedFee }) => ({
    shares: amountsByAsset(table, holdings ?? {}, 'holdings'),
    cash,
    fee,
    fixedFee,
  }),
  holding: (options, holdings, cash) => ({ ...options, holdings, cash: Math.max(0, cash) }),
  decide: (table, options) => ({ spec: prepareShares(table, options) }),
};
