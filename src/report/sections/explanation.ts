// The tables that say why today's plan is what it is.
import type { Explanation } from '../../trading/explanation.js';
import { cellText, percent, type Table } from '../document.js';

const share = percent(2);

/** A terminal shows the estimates of every asset up to this many, and beyond only of those that are held or traded. */
const MOST_ESTIMATES = 20;

/** `held` has the assets that are held before or after today's trades. */
export function explanationTables(explanation: Explanation, held: Set<string>, forFile: boolean): Table[] {
  const { before, after, groups, limitCosts, estimates } = explanation;
  const hasBenchmark = after.trackingError !== undefined;
  const isWhole = forFile || estimates.length <= MOST_ESTIMATES;
  const tables: Table[] = [
    {
      id: 'prospects',
      title: 'Expected in a year, before fees',
      header: ['account', 'return', 'volatility', ...(hasBenchmark ? ['tracking error'] : [])],
      rows: Object.entries({ before, after }).map(([name, each]) => [
        `${name} trading`,
        ...[each.return, each.volatility, ...(hasBenchmark ? [each.trackingError] : [])].map(share),
      ]),
    },
    {
      id: 'groups',
      title: 'Groups beside their limits',
      header: ['group', 'before', 'after', 'least', 'most'],
      rows: groups.map((group) => [group.name, ...[group.before, group.after, group.min, group.max].map(share)]),
    },
    {
      id: 'limit-costs',
      title: 'What each limit that binds costs a year',
      header: ['limit', 'cost'],
      rows: limitCosts.map(({ words, cost }) => [words, percent(3)(cost)]),
    },
    {
      id: 'estimates',
      title: `Yearly estimates that were used${isWhole ? '' : ', for the assets that are held'}`,
      header: ['asset', 'return', 'volatility'],
      rows: estimates
        .filter(({ asset }) => isWhole || held.has(asset))
        .map((each) => [each.asset, share(each.return), share(each.volatility)]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function explanationNotes({ limitCosts, shrinkage }: Explanation): string[] {
  const costs =
    "A limit's cost is what a brief search gained without that limit alone, in return less the charges for risk and fees. The true cost may be higher.";
  const shrunk = `Shrinkage removed ${cellText(percent(0)(shrinkage))} of the differences between past mean returns.`;
  return [...(limitCosts.length > 0 ? [costs] : []), ...(shrinkage > 0 ? [shrunk] : [])];
}
