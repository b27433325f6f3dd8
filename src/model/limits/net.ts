import type { Limit, LimitKind } from './limit.js';

/** Units long less units short. With min = max it is a budget. */
export const net: LimitKind = {
  usage: (_limit, _asset, units) => units,
  slopes: () => [1, 0],
};

export const netLimit = (name: string, min: number, max: number): Limit => ({ name, kind: 'net', min, max });

export const isNet = ({ kind }: Limit): boolean => kind === 'net';
