// The options of `prepare`, `plan` and `backtest` that become a mandate's keys in a problem.
import { z } from 'zod';
import { sum } from '../../core/arrays.js';
import { InputError, unknownName } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import { amountsByAsset, assetFinder } from '../../market/by-asset.js';
import type { PriceTable } from '../../market/prices.js';
import { weightText } from '../account-limits.js';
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
    const { min = 0, max = 1 } = limit;
    if (min > max)
      throw new InputError({
        path: 'groupLimit',
        cause: `the least weight of ${quoted(name)}, ${weightText(min, 4)}, is above its most, ${weightText(max, 4)}`,
        fix: 'Give the least first',
      });
    const members = priced.filter(([, own]) => own.includes(name)).map(([asset]) => assets[findAsset(asset)]);
    return { name, assets: [...new Set(members)], ...limit };
  });
}

/** The names in limited groups that have no prices, and the assets that have prices but no group. */
function unmatched(
  assets: string[],
  { groups = {}, groupLimit = {} }: Options,
): { unpriced: string[]; loose: string[] } {
  const [findAsset, findLimit] = [assetFinder(assets), assetFinder(Object.keys(groupLimit))];
  const named = new Set(Object.keys(groups).map(findAsset));
  return {
    unpriced: Object.keys(groups).filter(
      (name) => findAsset(name) < 0 && groups[name].some((group) => findLimit(group) >= 0),
    ),
    loose: assets.filter((_, n) => !named.has(n)),
  };
}

const are = (names: string[]): string => `${listed(names, 5)} ${names.length === 1 ? 'is' : 'are'}`;

const mismatchText = (unpriced: string[], loose: string[]): string =>
  `${are(unpriced)} not among the prices, and ${are(loose)} in no group`;

/** Whether two names look like one asset's, as with `AAA` and `AAA.N` or `NYSE:AAA`, or `BRK.B` and `BRK-B`. */
function areAlike(a: string, b: string): boolean {
  const [short, long] = [a, b]
    .map((name) => name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [])
    .sort((x, y) => x.length - y.length);
  return short.join('') === long.join('') || ` ${long.join(' ')} `.includes(` ${short.join(' ')} `);
}

/**
 * Refuses groups from which an asset seems to escape under another name: it is in no group, while a limited group has a
 * name without prices that is like its own, or has only such names. A file may well cover a whole market otherwise.
 */
export function checkGrouped(assets: string[], options: Options): void {
  const { unpriced, loose } = unmatched(assets, options);
  if (loose.length === 0 || unpriced.length === 0) return;
  const { groups = {}, groupLimit = {} } = options;
  const [findAsset, findLimit] = [assetFinder(assets), assetFinder(Object.keys(groupLimit))];
  const filled = new Set(Object.keys(groups).flatMap((name) => (findAsset(name) >= 0 ? groups[name] : [])));
  const alike = unpriced.filter((name) => loose.some((asset) => areAlike(name, asset)));
  const alone = unpriced.filter((name) => groups[name].some((group) => findLimit(group) >= 0 && !filled.has(group)));
  if (alike.length + alone.length === 0) return;
  const twins = loose.filter((asset) => alike.some((name) => areAlike(name, asset)));
  throw new InputError({
    path: 'groups',
    cause: alike.length > 0 ? mismatchText(alike, twins) : mismatchText(alone, loose),
    fix: 'Spell the names as the prices do, or give every asset a group',
  });
}

/** Says where an asset might still escape a group under another name. `isAbsent` knows the names priced on other days. */
export function groupCautions(assets: string[], options: Options, isAbsent: (name: string) => boolean): string[] {
  const { unpriced, loose } = unmatched(assets, options);
  const unknown = unpriced.filter((name) => !isAbsent(name));
  return loose.length > 0 && unknown.length > 0
    ? [`Check the names in the groups: ${mismatchText(unknown, loose)}.`]
    : [];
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
