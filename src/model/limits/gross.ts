import type { Limit, LimitKind } from './limit.js';

/** Units long and short together. */
export const gross: LimitKind = {
  usage: (_limit, _asset, units) => Math.abs(units),
  slopes: () => [0, 1],
};

export const grossLimit = (name: string, max: number): Limit => ({ name, kind: 'gross', min: 0, max });

export const isGross = ({ kind }: Limit): boolean => kind === 'gross';
