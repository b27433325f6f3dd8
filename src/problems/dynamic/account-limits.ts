// A dynamic problem's limits as they apply to the account itself, and the conflicts that need no search.
import { range, sum } from '../../core/arrays.js';
import { amountText, listed } from '../../core/wording.js';
import { CONCENTRATION_NAME, TEN_FIVE_FORTY } from '../../model/limits/concentration.js';
import { TURNOVER_NAME } from '../../model/limits/turnover.js';
import { keepName, weightText, type AccountLimit, type Conflict } from '../account-limits.js';
import type { Situation } from '../rebalancing.js';
import { eachAsset } from '../schema.js';
import { namedRules } from './named-rules.js';
import type { DynamicSpec } from './spec.js';
import { budgetName } from './uninvested.js';

/**
 * `members` has each of the problem's assets as indices into the situation's. A holding that cannot be traded counts
 * towards the limits that it shares with others, but its own weight is beyond anyone's control.
 */
export function accountLimits(
  spec: DynamicSpec,
  members: number[][],
  { isStuck }: Situation,
  { maxTurnover, minOrder }: { maxTurnover?: number; minOrder?: number },
): AccountLimit[] {
  const { assets, bands, groups = [], minWeight, maxAssets, cashWeight = { min: 0, max: 0 } } = spec;
  const floors = eachAsset(bands?.min ?? 0, assets.length, 'floor');
  const ceilings = eachAsset(bands?.max ?? 1, assets.length, 'ceiling');
  const rules = namedRules(spec);
  const named = (name: string): Pick<AccountLimit, 'name' | 'words'> => ({
    name,
    words: rules.find((rule) => rule.name === name)?.words ?? 'the cash',
  });
  const limits: AccountLimit[] = [{ kind: 'cash', ...named(budgetName(spec)), ...cashWeight }];
  const addWeight = (label: ReturnType<typeof named>, own: number[], min = 0, max = 1): void => {
    if (min > 0 || max < 1) limits.push({ kind: 'weight', ...label, assets: own, min, max });
  };
  members.forEach((own, c) => {
    if (isStuck[own[0]]) return;
    const label = (name: string, weight: number): ReturnType<typeof named> => ({
      name,
      words: `the ${name} of ${weightText(weight, 6)} for ${assets[c]}`,
    });
    addWeight(label('floor', floors[c]), own, floors[c]);
    addWeight(label('ceiling', ceilings[c]), own, 0, ceilings[c]);
    if (spec.tenFiveForty) addWeight(named(CONCENTRATION_NAME), own, 0, TEN_FIVE_FORTY.ceiling);
  });
  const places = new Map(assets.map((asset, c) => [asset, members[c]]));
  for (const { name, assets: own, min, max } of groups)
    addWeight(
      named(`group ${name}`),
      [...new Set(own)].flatMap((asset) => places.get(asset)!),
      min,
      max,
    );
  const tradable = range(isStuck.length).filter((n) => !isStuck[n]);
  const { threshold, total } = TEN_FIVE_FORTY;
  if (spec.tenFiveForty) limits.push({ kind: 'concentration', ...named(CONCENTRATION_NAME), threshold, max: total });
  if (minWeight) limits.push({ kind: 'minWeight', ...named('minimum weight'), assets: tradable, min: minWeight });
  if (maxAssets !== undefined) limits.push({ kind: 'count', ...named('number of assets'), max: maxAssets });
  if (maxTurnover !== undefined) {
    const words = `a turnover of at most ${weightText(maxTurnover, 4)}`;
    limits.push({ kind: 'turnover', name: TURNOVER_NAME, words, max: maxTurnover });
  }
  if (minOrder) {
    const words = `the minimum order of ${amountText(minOrder)}`;
    limits.push({ kind: 'minOrder', name: 'minimum order', words, min: minOrder });
  }
  return limits;
}

/** Says which of the holdings that cannot be traded lie outside their own floor, ceiling or minimum weight. */
export function stuckCautions(
  spec: DynamicSpec,
  members: number[][],
  held: number[],
  { table, isStuck }: Situation,
): string[] {
  const { assets, bands, minWeight = 0, tenFiveForty } = spec;
  const floors = eachAsset(bands?.min ?? 0, assets.length, 'floor');
  const ceilings = eachAsset(bands?.max ?? Infinity, assets.length, 'ceiling');
  const names = members.flatMap(([n], c) => {
    const least = Math.max(floors[c], held[n] > 0 ? minWeight : 0);
    const most = Math.min(ceilings[c], tenFiveForty ? TEN_FIVE_FORTY.ceiling : Infinity);
    return isStuck[n] && (held[n] < least || held[n] > most) ? [table.assets[n]] : [];
  });
  return names.length > 0 ? [`Left outside their own limits, as they cannot be traded: ${listed(names)}.`] : [];
}

/** A weight that is given as exactly its limit may come out this much over it. */
const ROUNDING = 1e-12;

/** The kept assets that break a limit whatever is done with the others. */
function keptCulprits(limit: AccountLimit, held: number[], isKept: boolean[]): number[] {
  const kept = range(held.length).filter((n) => isKept[n]);
  const ifOver = (some: number[], max: number): number[] =>
    sum(some.map((n) => held[n])) > max + ROUNDING ? some.filter((n) => held[n] > 0) : [];
  switch (limit.kind) {
    case 'weight': {
      const own = limit.assets.filter((n) => isKept[n]);
      const isShort = own.length === limit.assets.length && sum(own.map((n) => held[n])) < limit.min - ROUNDING;
      return isShort ? own : ifOver(own, limit.max);
    }
    case 'minWeight':
      return limit.assets.filter((n) => isKept[n] && held[n] > 0 && held[n] < limit.min - ROUNDING).slice(0, 1);
    case 'count': {
      const own = kept.filter((n) => held[n] > 0);
      return own.length > limit.max ? own : [];
    }
    case 'concentration':
      return ifOver(
        kept.filter((n) => held[n] > limit.threshold),
        limit.max,
      );
    default:
      return [];
  }
}

/** A limit that the kept holdings break by themselves. `held` has the weights now. */
export function keptConflict(all: AccountLimit[], held: number[], situation: Situation): Conflict | undefined {
  for (const limit of all) {
    const culprits = keptCulprits(limit, held, situation.isKept);
    if (culprits.length === 0) continue;
    const weight = weightText(sum(culprits.map((n) => held[n])));
    const names = culprits.map((n) => situation.table.assets[n]);
    return {
      limits: [limit.name, keepName(names)],
      reason: `No portfolio can keep to ${limit.words} without trading ${listed(names)}, now ${weight} of the wealth.`,
    };
  }
  return undefined;
}
