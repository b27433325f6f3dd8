// The limits that a manager's mandate sets, as keys of a dynamic problem. Weights are units over the budget.
import { z } from 'zod';
import { dot } from '../../core/arrays.js';
import { changing, InputError, unknownName } from '../../core/errors.js';
import { quoted } from '../../core/wording.js';
import { assetCountLimit } from '../../model/limits/asset-count.js';
import { buyInLimit } from '../../model/limits/buy-in.js';
import { groupLimit } from '../../model/limits/group.js';
import type { Limit } from '../../model/limits/limit.js';
import type { Turnover } from '../../model/limits/turnover.js';
import { unitsReaching, unitsWithin } from '../../model/weights.js';
import { checkDistinct, nonNegative } from '../schema.js';
import { keptWeights, type Uninvested } from './uninvested.js';

const weight = nonNegative.max(1);

export const mandateKeys = {
  maxAssets: z.int().min(1).optional(),
  /** The least weight of an asset that is held. */
  minWeight: weight.optional(),
  groups: z
    .array(
      z.strictObject({ name: z.string(), assets: z.array(z.string()), min: weight.optional(), max: weight.optional() }),
    )
    .max(200)
    .optional(),
  /** The most Σ |Δw| in a period. */
  maxTurnover: nonNegative.optional(),
};

type Mandate = z.infer<z.ZodObject<typeof mandateKeys>> & Uninvested & { initial?: number[] };

function groupLimits({ groups = [], assets, budget }: Mandate, kept: number[]): Limit[] {
  checkDistinct(
    groups.map(({ name }) => name),
    'groups',
  );
  const indices = new Map(assets.map((asset, n) => [asset, n]));
  return groups.map(({ name, assets: named, min = 0, max = 1 }, k) => {
    const members = new Uint8Array(assets.length);
    named.forEach((asset, i) => {
      if (!indices.has(asset))
        throw unknownName(asset, 'an asset of the problem', assets, { path: `groups[${k}].assets[${i}]` });
      members[indices.get(asset)!] = 1;
    });
    const taken = dot(members, kept);
    const [least, most] = [unitsReaching(Math.max(0, min - taken), budget), unitsWithin(max - taken, budget)];
    if (least <= most) return groupLimit(name, members, least, most);
    throw new InputError({
      path: `groups[${k}]`,
      cause: `no whole number of the ${budget} units gives the group ${quoted(name)} a weight from ${min} to ${max}`,
      fix: 'Widen its limit, or use more units',
      remedies: changing('groupLimit'),
    });
  });
}

/** A mandate's limits on each period, and on the trades between them. Those that every portfolio keeps are left out. */
export function mandateLimits(mandate: Mandate): { limits: Limit[]; turnover?: Turnover } {
  const { assets, budget, maxAssets = Infinity, minWeight = 0, maxTurnover, initial } = mandate;
  const [least, kept] = [unitsReaching(minWeight, budget), keptWeights(mandate)];
  return {
    limits: [
      ...(maxAssets < assets.length ? [assetCountLimit(maxAssets - kept.filter(Boolean).length)] : []),
      ...(least > 1 ? [buyInLimit(least)] : []),
      ...groupLimits(mandate, kept),
    ],
    ...(maxTurnover !== undefined && { turnover: { max: maxTurnover * budget, first: initial ? 0 : 1 } }),
  };
}
