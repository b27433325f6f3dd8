import { excess } from '../limits/usage.js';
import { casesRuleOut } from './branching.js';
import { requirementsOf, type Constraints, type Requirement } from './requirements.js';

/** The work that one proof may take, by listing and by cases. Each is about a tenth of a second. */
const [LISTING_STEPS, CASE_STEPS] = [100_000, 20_000_000];

/** Whether a list of every portfolio has none that fits. False also if there are too many. */
function listingRulesOut({ lower, upper }: Constraints, requirements: Requirement[]): boolean {
  let reached = [requirements.map(() => 0)];
  const neverFalls = requirements.map(({ use }) =>
    lower.every((least, n) => least >= 0 && use(n, least) >= 0 && use(n, upper[n]) >= 0),
  );
  for (let n = 0, steps = 0; n < lower.length; n++) {
    if ((steps += reached.length * (upper[n] - lower[n] + 1)) > LISTING_STEPS) return false;
    const next = new Map<string, number[]>();
    for (const totals of reached) {
      for (let units = lower[n]; units <= upper[n]; units++) {
        const after = totals.map((total, k) => total + requirements[k].use(n, units));
        if (after.every((total, k) => !neverFalls[k] || total <= requirements[k].max)) next.set(after.join(), after);
      }
    }
    reached = [...next.values()];
  }
  return !reached.some((totals) => totals.every((total, k) => excess(requirements[k], total) === 0));
}

/** Whether it is proven that no plan meets the constraints. False also if the proof would take too long. */
export function provablyHasNoPlan(problem: Constraints, isLate?: () => boolean): boolean {
  const requirements = requirementsOf(problem);
  return (
    casesRuleOut(problem, requirements, { steps: CASE_STEPS, isLate }) ||
    (!isLate?.() && listingRulesOut(problem, requirements))
  );
}
