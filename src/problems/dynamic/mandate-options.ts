// The options of `prepare`, `plan` and `backtest` that become a mandate's keys in a problem.
import { z } from 'zod';
import { sum } from '../../core/arrays.js';
import { InputError, unknownName } from '../../core/errors.js';
import { listed } from '../../core/wording.js';
import { amountsByAsset, assetFinder } from '../../market/by-asset.js';
import type { PriceTable } from '../../market/prices.js';
import { nonNegative } from '../schema.js';
import { mandateKeys } from './mandate.js';
import type { DynamicSpec } from './spec.js';

const weight = nonNegative.max(1);

export const mandateOptions = {
  maxAssets: mandateKeys.maxAssets,
  minWeight: mandateKeys.minWeight,
  maxTurnover: mandateKeys.maxTurnover,
  /** The groups that each asset belongs to. */
  groups: z.record(z.string(), z.array(z.string())).optional(),
  /** The least and the most weight of some of those groups. */
  groupLimit: z.record(z.string(), z.strictObject({ min: weight.optional(), max: weight.optional() })).optional(),
  /** Weights or amounts by asset, which are scaled to add up to 1. */
  benchmark: z.record(z.string(), nonNegative).optional(),
};

type Options = z.output<z.ZodObject<typeof mandateOptions>>;

function groupsOf(assets: string[], { groups, groupLimit }: Options): DynamicSpec['groups'] {
  if (!groups && !groupLimit) return undefined;
  if (!groups || !groupLimit) {
    const [path, cause, fix] = groups
      ? ['groups', 'no group has a limit', 'Add --group-limit NAME=MIN:MAX']
      : ['groupLimit', 'no file says which assets are in the groups', 'Add --groups FILE'];
    throw new InputError({ path, cause, fix });
  }
  // A file of sectors may cover a whole market, so assets without prices are passed over.
  const findAsset = assetFinder(assets);
  const known = [...new Set(Object.values(groups).flat())];
  const findGroup = assetFinder(known);
  const priced = Object.entries(groups).filter(([asset]) => findAsset(asset) >= 0);
  return Object.entries(groupLimit).map(([given, limit]) => {
    const name = known[findGroup(given)];
    if (name === undefined) throw unknownName(given, 'a group of the file', known, { path: 'groupLimit' });
    const members = priced.filter(([, own]) => own.includes(name)).map(([asset]) => assets[findAsset(asset)]);
    return { name, assets: [...new Set(members)], ...limit };
  });
}

/**
 * Refuses groups in which a limited group names an asset that has no prices, while an asset that has is in no group:
 * the two are likely to be one asset under two names, which would escape the limit.
 */
export function checkGrouped(assets: string[], { groups = {}, groupLimit = {} }: Options): void {
  const [findAsset, findLimit] = [assetFinder(assets), assetFinder(Object.keys(groupLimit))];
  const named = new Set(Object.keys(groups).map(findAsset));
  const loose = assets.filter((_, n) => !named.has(n));
  const unpriced = Object.keys(groups).filter(
    (name) => findAsset(name) < 0 && groups[name].some((group) => findLimit(group) >= 0),
  );
  if (loose.length === 0 || unpriced.length === 0) return;
  const are = (names: string[]): string => `${listed(names, 5)} ${names.length === 1 ? 'is' : 'are'}`;
  throw new InputError({
    path: 'groups',
    cause: `${are(unpriced)} not among the prices, and ${are(loose)} in no group`,
    fix: 'Spell the names as the prices do, or give every asset a group',
  });
}

function benchmarkOf(table: PriceTable, members: number[][], benchmark: Record<string, number>): number[] {
  const amounts = amountsByAsset(table, benchmark, 'benchmark');
  const total = sum(amounts);
  if (total === 0) throw new InputError({ path: 'benchmark', cause: 'all its weights are 0', fix: 'Give some weight' });
  return members.map(([n]) => amounts[n] / total);
}

/** `members` has each of the problem's assets as indices into the table. */
export function mandateOf(
  table: PriceTable,
  members: number[][],
  options: Options,
): Pick<DynamicSpec, keyof typeof mandateKeys | 'benchmark'> {
  const { maxAssets, minWeight, maxTurnover, groups, benchmark } = options;
  const onAssets = Object.entries({ maxAssets, minWeight, groups, benchmark }).find(([, value]) => value !== undefined);
  if (onAssets && members.length < table.assets.length)
    throw new InputError({
      path: onAssets[0],
      cause: 'this is about single assets, but they are clustered or screened',
      fix: 'Add --clusters all',
    });
  const mandate = {
    maxAssets,
    minWeight,
    groups: groupsOf(table.assets, options),
    maxTurnover,
    benchmark: benchmark && benchmarkOf(table, members, benchmark),
  };
  return Object.fromEntries(Object.entries(mandate).filter(([, value]) => value !== undefined));
}
