// The best plans that `exact` proved, and what they have in common.
import type { ExactDetails } from '../../classical/exact/exact.js';
import { counted, grouped, listed } from '../../core/wording.js';
import { relativeGap } from '../../solver/proof.js';
import type { Result } from '../../solver/result.js';
import { gap, significant, whole, type Table } from '../document.js';

/** A terminal shows this many of them. */
const SHOWN = 10;

/** The details of a user's solver may hold anything under these names. */
const detailsOf = ({ details }: Result): ExactDetails =>
  Array.isArray(details.shared) && Array.isArray(details.alternatives) && 'portfoliosPerPeriod' in details
    ? details
    : {};

export function bestPlanLines(result: Result): string[] {
  const { alternatives, shared } = detailsOf(result);
  if (!alternatives || !shared) return [];
  const firm = shared.flat().filter((units) => units !== null).length;
  return [
    `Proven: the best ${counted(alternatives.length, 'plan')}. They agree on ${grouped(firm)} of the ${counted(shared.flat().length, 'holding')}.`,
  ];
}

export function bestPlanTables(result: Result, forFile: boolean): Table[] {
  const [{ alternatives }, { periods, assets, holdings, objective }] = [detailsOf(result), result];
  if (!alternatives || !periods || !holdings) return [];
  const shown = forFile ? alternatives : alternatives.slice(0, SHOWN);
  const spread = (t: number, n: number): string => {
    const units = alternatives.map((plan) => plan.holdings[t][n]);
    const [least, most] = [Math.min(...units), Math.max(...units)];
    return least === most ? String(least) : `${least} to ${most}`;
  };
  return [
    {
      id: 'best-plans',
      title: `The best ${counted(shown.length, 'plan')}${shown.length < alternatives.length ? ` of ${grouped(alternatives.length)}` : ''}`,
      header: ['rank', 'objective', 'gap', 'differs from the answer'],
      rows: shown.map((plan, k) => {
        const changed = periods.filter((_, t) => plan.holdings[t].join() !== holdings[t].join());
        const where = changed.length === 0 ? 'nowhere' : listed(changed, forFile ? Infinity : 3);
        return [whole(k + 1), significant(10)(plan.objective), gap(relativeGap(plan.objective, objective!)), where];
      }),
    },
    {
      id: 'shared-holdings',
      title: `Units over the best ${counted(alternatives.length, 'plan')}: a single number is firm`,
      header: ['period', ...assets!],
      rows: periods.map((period, t) => [period, ...assets!.map((_, n) => spread(t, n))]),
    },
  ];
}
