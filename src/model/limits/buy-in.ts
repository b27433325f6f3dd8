import type { Limit, LimitKind } from './limit.js';

interface BuyInLimit extends Limit {
  /** The fewest units of an asset that is held. */
  least: number;
}

/** The number of holdings that are too small, which must be none. It removes the levels between 0 and `least`. */
export const buyIn: LimitKind<BuyInLimit> = {
  usage: ({ least }, _asset, units) => Number(units !== 0 && Math.abs(units) < least),
  kinks: ({ least }) => [-least, 0, least],
  binds: ({ least }, portfolio) => portfolio.some((units) => Math.abs(units) === least),
};

export const buyInLimit = (least: number): BuyInLimit => ({
  name: 'minimum weight',
  kind: 'buyIn',
  least,
  min: 0,
  max: 0,
});
