// Names the limits that cannot all be met.
import { provablyHasNoPlan } from '../model/conflicts/no-plan.js';
import { TURNOVER_NAME } from '../model/limits/turnover.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Conflict } from './account-limits.js';

/** Something that the user asked of a problem, which can be left out on its own. */
export interface Rule<Subject> {
  /** As `conflict` and `binding` name it in a result. */
  name: string;
  /** As a sentence names it, with its figures: "at most 8 assets". */
  words: string;
  without(subject: Subject): Subject;
}

/**
 * Rules that cannot all be met, none of which the proof can do without, and the subject with only those. Undefined if
 * there is no proof. Once `isLate`, the rules that have not been tried stay in the set.
 */
export function leastConflict<Subject>(
  subject: Subject,
  rules: Rule<Subject>[],
  isImpossible: (subject: Subject, isLate: () => boolean) => boolean,
  isLate: () => boolean,
): { rules: Rule<Subject>[]; subject: Subject } | undefined {
  if (!isImpossible(subject, isLate)) return undefined;
  const needed: Rule<Subject>[] = [];
  for (const rule of rules.toReversed()) {
    const looser = rule.without(subject);
    if (!isLate() && isImpossible(looser, isLate)) subject = looser;
    else needed.unshift(rule);
  }
  return needed.length > 0 ? { rules: needed, subject } : undefined;
}

/** The conflict of a model that has no words of its own for its limits. */
export function plainConflict(problem: TrajectoryProblem, isLate: () => boolean): Conflict | undefined {
  const rule = (name: string, without: Rule<TrajectoryProblem>['without']) => ({ name, words: name, without });
  const rules = [
    ...problem.limits.map((limit) =>
      rule(limit.name, (some) => ({ ...some, limits: some.limits.filter((other) => other !== limit) })),
    ),
    ...(problem.turnover ? [rule(TURNOVER_NAME, (some) => ({ ...some, turnover: undefined }))] : []),
  ];
  const limits = leastConflict(problem, rules, provablyHasNoPlan, isLate)?.rules.map(({ name }) => name);
  return limits && { limits, reason: `These limits cannot all be met: ${limits.join('; ')}.` };
}
