// What a decision knows on one day: which assets take part, and which of those are left as they are.
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { listed } from '../core/wording.js';
import { assetFinder } from '../market/by-asset.js';
import { SHORTEST_WINDOW } from '../market/estimators.js';
import { hasPrice, universeOn } from '../market/universe.js';
import { sliceDays } from '../market/window.js';
import type { Fees } from '../model/fees.js';
import type { Situation } from '../problems/rebalancing.js';
import type { Account } from './account.js';
import type { Outlook } from './outlook.js';
import type { Rebalancer } from './rebalancer.js';

/** The fees of some assets, given as indices. */
export function feesOfSome(fees: Fees, assets: number[]): Fees {
  const own = (rates: Fees['fee']): Fees['fee'] => (typeof rates === 'number' ? rates : assets.map((n) => rates[n]));
  return { ...fees, fee: own(fees.fee), ...(fees.sellFee !== undefined && { sellFee: own(fees.sellFee) }) };
}

/** Says which assets are left as they are, and why. `unseasoned` are those without a window of prices. */
function keptCautions(
  { table, keep, unpriced }: Rebalancer,
  account: Account,
  universe: number[],
  unseasoned: Set<number>,
): string[] {
  const names = (test: (asset: number) => boolean): string => listed(universe.filter(test).map((n) => table.assets[n]));
  const isHalted = (n: number): boolean => !hasPrice(table, n, account.day);
  const isHeld = (n: number): boolean => account.shares[n] > 0;
  const cases = [
    ['Not traded, as asked', names((n) => keep.includes(n))],
    ['Kept, and valued at the last price, as there is none on the day', names((n) => isHalted(n) && isHeld(n))],
    ['Not bought, as there is no price on the day', names((n) => isHalted(n) && !isHeld(n) && !keep.includes(n))],
    [
      'Kept, with too short a history for --window, so that the risk reads low',
      names((n) => unseasoned.has(n) && !isHalted(n)),
    ],
    ['Kept without prices, and so left out of the wealth, the weights, the risk and the limits', listed(unpriced)],
  ];
  return cases.flatMap(([what, which]) => (which ? [`${what}: ${which}.`] : []));
}

/** The situation of an account, from the prices up to its day. `universe` has its assets as indices into the table. */
export function situationOf(
  rebalancer: Rebalancer,
  account: Account,
  outlook: Outlook,
): { situation: Situation; universe: number[]; cautions: string[] } {
  const { table, options, fees, takesFineUnits } = rebalancer;
  const { day, shares } = account;
  const seasoned = new Set(universeOn(table, day, options.window));
  if (seasoned.size === 0)
    throw new InputError({
      cause: 'no asset has prices over the whole window',
      fix: universeOn(table, day, SHORTEST_WINDOW).length > 0 ? 'Give a shorter --window' : 'Give other dates',
    });
  const universe = range(shares.length).filter((n) => seasoned.has(n) || shares[n] > 0);
  const unseasoned = new Set(universe.filter((n) => !seasoned.has(n)));
  const own = <T>(values: T[]): T[] => universe.map((asset) => values[asset]);
  const [find, present] = [assetFinder(table.assets), new Set(universe)];
  const tradable = { ...table, assets: own(table.assets), prices: own(table.prices), listings: undefined };
  const { expect, notes } = outlook(rebalancer, day, universe);
  const isStuck = universe.map((n) => unseasoned.has(n) || !hasPrice(table, n, day));
  return {
    situation: {
      table: sliceDays(tradable, day - options.window, day + 1),
      prices: own(account.quotes.prices),
      shares: own(shares),
      cash: account.cash,
      isKept: universe.map((n, k) => isStuck[k] || !account.mayTrade(n)),
      isStuck,
      fees: feesOfSome(fees, universe),
      isAbsent: (name) => find(name) >= 0 && !present.has(find(name)),
      expect,
      takesFineUnits,
    },
    universe,
    cautions: [...notes, ...keptCautions(rebalancer, account, universe, unseasoned)],
  };
}
