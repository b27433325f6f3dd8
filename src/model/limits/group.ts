import { dot, sum } from '../../core/arrays.js';
import type { Limit, LimitKind } from './limit.js';

interface GroupLimit extends Limit {
  /** 1 for each asset in the group, and 0 for the others. */
  members: Uint8Array;
}

/** The units held in a group of assets, such as a sector. Groups may overlap. */
export const group: LimitKind<GroupLimit> = {
  usage: ({ members }, asset, units) => members[asset] * units,
  slopes: ({ members }, asset) => [members[asset], 0],
  binds({ members, min, max }, portfolio) {
    const total = dot(members, portfolio);
    // A group that holds the whole portfolio could not hold more, whatever its limit.
    return (total === min && min > 0) || (total === max && max < sum(portfolio));
  },
};

export const groupLimit = (name: string, members: Uint8Array, min: number, max: number): GroupLimit => ({
  name: `group ${name}`,
  kind: 'group',
  members,
  min,
  max,
});
