// Which plans of a dynamic problem are feasible, and why none is.
import { provablyHasNoPlan } from '../../model/conflicts/no-plan.js';
import type { Constraints } from '../../model/conflicts/requirements.js';
import { netLimit } from '../../model/limits/net.js';
import type { Conflict } from '../account-limits.js';
import { leastConflict } from '../conflict.js';
import { mandateLimits } from './mandate.js';
import { namedRules } from './named-rules.js';
import { boundsFault, ruleBounds } from './rules.js';
import type { DynamicSpec } from './spec.js';
import { budgetName, investedUnits } from './uninvested.js';

export function dynamicConstraints(spec: DynamicSpec): Constraints {
  const { lower, upper, limits } = ruleBounds(spec);
  const mandate = mandateLimits(spec);
  return {
    lower,
    upper,
    initial: spec.initial ? Float64Array.from(spec.initial) : new Float64Array(spec.assets.length),
    ...mandate,
    limits: [netLimit(budgetName(spec), ...investedUnits(spec)), ...limits, ...mandate.limits],
  };
}

const isImpossible = (spec: DynamicSpec, isLate: () => boolean): boolean =>
  boundsFault(spec) !== undefined || provablyHasNoPlan(dynamicConstraints(spec), isLate);

/** Below this many units, the size of a unit may be what makes limits conflict. */
const FEW_UNITS = 1000;

/** A least set of the user's limits that provably cannot all be met. */
export function dynamicConflict(spec: DynamicSpec, isLate = (): boolean => false): Conflict | undefined {
  const rules = namedRules(spec);
  const least = rules.length > 0 ? leastConflict(spec, rules, isImpossible, isLate) : undefined;
  if (!least) return undefined;
  const subject = spec.cashWeight ? 'portfolio' : 'fully invested portfolio';
  const units = spec.budget < FEW_UNITS ? ` of ${spec.budget} whole units` : '';
  const words = least.rules.map((rule) => rule.words);
  const wanted = words.length > 1 ? `all of these limits: ${words.join('; ')}` : words[0];
  const cause = boundsFault(least.subject)?.cause;
  return {
    limits: least.rules.map(({ name }) => name),
    reason: `No ${subject}${units} can keep to ${wanted}${cause ? ` (${cause})` : ''}.`,
  };
}
