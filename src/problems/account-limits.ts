import { listed } from '../core/wording.js';

/**
 * A limit on an account just after its orders. Weights are shares of the wealth that the fees leave, and `assets` are
 * indices. Cash is no asset: only the kind `cash` speaks of it.
 */
export type AccountLimit = {
  /** As `conflict` names it, and as a sentence does, with its figures. */
  name: string;
  words: string;
} & (
  | { kind: 'weight'; assets: number[]; min: number; max: number }
  /** Each of the assets is not held, or has at least this weight. */
  | { kind: 'minWeight'; assets: number[]; min: number }
  | { kind: 'count'; max: number }
  /** The weights above `threshold` total at most `max`. */
  | { kind: 'concentration'; threshold: number; max: number }
  /** Purchases and sales together, without their fees, as a share of the wealth before them. */
  | { kind: 'turnover'; max: number }
  /** If min = max, whole shares cannot meet it: the cash is then at least that, and as near to it as they allow. */
  | { kind: 'cash'; min: number; max: number }
  /** No order is for a smaller amount of money, unless it closes a holding. */
  | { kind: 'minOrder'; min: number }
);

/** Limits that provably cannot all be met, and sentences that say so in the user's words. */
export interface Conflict {
  limits: string[];
  reason: string;
}

/** The name, in a conflict, of not trading these assets. */
export const keepName = (assets: string[]): string => `keep ${listed(assets, 4)}`;

/** A weight for a message: 31.7%. */
export const weightText = (weight: number, digits = 3): string => `${Number((100 * weight).toPrecision(digits))}%`;
