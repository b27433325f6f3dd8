import type { Limit, LimitKind } from './limit.js';

/** The number of assets that are held. */
export const assetCount: LimitKind = {
  usage: (_limit, _asset, units) => Number(units !== 0),
  kinks: () => [0],
};

export const assetCountLimit = (max: number): Limit => ({ name: 'number of assets', kind: 'assetCount', min: 0, max });
