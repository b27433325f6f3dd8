// A dynamic problem's limits as the user gave them, in the user's words.
import { counted, listed } from '../../core/wording.js';
import { CONCENTRATION_NAME } from '../../model/limits/concentration.js';
import { TURNOVER_NAME } from '../../model/limits/turnover.js';
import type { Binding } from '../../model/score.js';
import { unitsReaching, unitsWithin } from '../../model/weights.js';
import { keepName, weightText } from '../account-limits.js';
import type { Rule } from '../conflict.js';
import { eachAsset } from '../schema.js';
import type { DynamicSpec } from './spec.js';
import { budgetName, keptWeights } from './uninvested.js';

const share = (weight: number): string => weightText(weight, 6);

function rangeWords({ min = 0, max = 1 }: { min?: number; max?: number }): string {
  if (min === max) return `exactly ${share(min)}`;
  return min === 0 ? `at most ${share(max)}` : max === 1 ? `at least ${share(min)}` : `${share(min)} to ${share(max)}`;
}

const boundWords = (noun: string, bound: number | number[]): string =>
  typeof bound === 'number' ? `the ${noun} of ${share(bound)} for each asset` : `the ${noun}s`;

/** The kept holdings as ordinary ones, which may be traded. */
function released(spec: DynamicSpec): Partial<DynamicSpec> {
  const initial = keptWeights(spec).map((weight, n) => (spec.initial?.[n] ?? 0) + weight * spec.budget);
  return { kept: undefined, ...(spec.initial && { initial }) };
}

/** Being fully invested is not among them: it is the model's own, unless a weight of cash is given. */
export function namedRules(spec: DynamicSpec): Rule<DynamicSpec>[] {
  const { bands, groups = [], minWeight, maxAssets, maxTurnover, cashWeight, kept } = spec;
  const rules: Rule<DynamicSpec>[] = [];
  const add = (name: string, words: string, change: (some: DynamicSpec) => Partial<DynamicSpec>): void => {
    rules.push({ name, words, without: (some) => ({ ...some, ...change(some) }) });
  };
  if (minWeight) add('minimum weight', `the minimum weight of ${share(minWeight)}`, () => ({ minWeight: undefined }));
  if (maxAssets) add('number of assets', `at most ${counted(maxAssets, 'asset')}`, () => ({ maxAssets: undefined }));
  if (bands?.min) add('floor', boundWords('floor', bands.min), (some) => ({ bands: { max: some.bands?.max } }));
  if (bands?.max !== undefined)
    add('ceiling', boundWords('ceiling', bands.max), (some) => ({ bands: { min: some.bands?.min } }));
  if (spec.tenFiveForty) add(CONCENTRATION_NAME, 'the 10-5-40 rule', () => ({ tenFiveForty: undefined }));
  for (const group of groups)
    add(`group ${group.name}`, `${rangeWords(group)} in ${group.name}`, (some) => ({
      groups: some.groups!.filter(({ name }) => name !== group.name),
    }));
  if (cashWeight)
    add(budgetName(spec), `${rangeWords(cashWeight)} in cash`, () => ({ cashWeight: { min: 0, max: 1 } }));
  if (maxTurnover !== undefined)
    add(TURNOVER_NAME, `a turnover of at most ${weightText(maxTurnover, 4)}`, () => ({ maxTurnover: undefined }));
  const keptNames = kept?.map(({ asset }) => asset);
  if (keptNames) add(keepName(keptNames), `not trading ${listed(keptNames, 4)}`, released);
  return rules;
}

const SETTINGS_OF_RULES: [name: RegExp, setting: string][] = [
  [/^minimum weight/, 'minWeight'],
  [/^number of assets/, 'maxAssets'],
  [/^floor/, 'floor'],
  [/^ceiling/, 'ceiling'],
  [/^group /, 'groupLimit'],
  [/^turnover/, 'maxTurnover'],
  [/^cash/, 'cashWeight'],
  [/^keep|^kept/, 'keep'],
  [/order/, 'minOrder'],
];

/** The options that set the limits which a conflict names. */
export const settingsOfLimits = (limits: string[]): string[] =>
  SETTINGS_OF_RULES.flatMap(([name, setting]) => (limits.some((limit) => name.test(limit)) ? [setting] : []));

/** The floors and ceilings that a plan stands at. `holdings` is [period][asset]. */
export function bindingBounds({ assets, periods, budget, bands }: DynamicSpec, holdings: number[][]): Binding[] {
  const floors = eachAsset(bands?.min ?? 0, assets.length, 'floor').map((weight) => unitsReaching(weight, budget));
  const ceilings = eachAsset(bands?.max ?? 1, assets.length, 'ceiling').map((weight) => unitsWithin(weight, budget));
  const where = (standsAt: (units: number, asset: number) => boolean): string[] =>
    periods.filter((_, t) => holdings[t].some(standsAt));
  return [
    { limit: 'floor', periods: where((units, n) => units > 0 && units === floors[n]) },
    { limit: 'ceiling', periods: where((units, n) => units > 0 && units < budget && units === ceilings[n]) },
  ].filter((each) => each.periods.length > 0);
}
