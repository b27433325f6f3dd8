// A dynamic problem's limits as they apply to the account itself, and the conflicts that need no search.
import { range, sum } from '../../core/arrays.js';
import { CONCENTRATION_NAME, TEN_FIVE_FORTY } from '../../model/limits/concentration.js';
import { TURNOVER_NAME } from '../../model/limits/turnover.js';
import { keepName, weightText, type AccountLimit, type Conflict } from '../account-limits.js';
import type { Situation } from '../rebalancing.js';
import { eachAsset } from '../schema.js';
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
  const limits: AccountLimit[] = [{ kind: 'cash', name: budgetName(spec), ...cashWeight }];
  const addWeight = (name: string, own: number[], min = 0, max = 1): void => {
    if (min > 0 || max < 1) limits.push({ kind: 'weight', name, assets: own, min, max });
  };
  members.forEach((own, c) => {
    if (isStuck[own[0]]) return;
    addWeight(`floor of ${assets[c]}`, own, floors[c]);
    addWeight(`ceiling of ${assets[c]}`, own, 0, ceilings[c]);
    if (spec.tenFiveForty) addWeight(`10% ceiling of ${assets[c]}`, own, 0, TEN_FIVE_FORTY.ceiling);
  });
  const places = new Map(assets.map((asset, c) => [asset, members[c]]));
  for (const { name, assets: named, min, max } of groups)
    addWeight(
      `group ${name}`,
      named.flatMap((asset) => places.get(asset)!),
      min,
      max,
    );
  const tradable = range(isStuck.length).filter((n) => !isStuck[n]);
  const { threshold, total } = TEN_FIVE_FORTY;
  if (spec.tenFiveForty) limits.push({ kind: 'concentration', name: CONCENTRATION_NAME, threshold, max: total });
  if (minWeight) limits.push({ kind: 'minWeight', name: 'minimum weight', assets: tradable, min: minWeight });
  if (maxAssets !== undefined) limits.push({ kind: 'count', name: 'number of assets', max: maxAssets });
  if (maxTurnover !== undefined) limits.push({ kind: 'turnover', name: TURNOVER_NAME, max: maxTurnover });
  if (minOrder) limits.push({ kind: 'minOrder', name: 'minimum order', min: minOrder });
  return limits;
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
    const limits = [limit.name, keepName(culprits.map((n) => situation.table.assets[n]))];
    return {
      limits,
      reason: `These limits cannot all be met: ${limits.join('; ')}. What is kept is ${weight} of the wealth.`,
    };
  }
  return undefined;
}
