// The report of `plan`.
import type { Problem } from '../../problems/problem.js';
import type { TodaysPlan } from '../../trading/plan-today.js';
import { percent, type Document, type Table } from '../document.js';
import { ordersTable, ordersTitle } from '../sections/orders.js';
import { resultDocument } from './result.js';

/** The weights of the periods after the first, if any differs from the first. */
function laterWeights({ periods, unfolded }: TodaysPlan): Table[] {
  const { assets: names, weights } = unfolded!;
  if (weights.every((row) => row.every((weight, n) => weight === weights[0][n]))) return [];
  const rows = names.flatMap((asset, n) =>
    weights.some((row) => row[n] > 0) ? [[asset, ...weights.map((row) => percent(2)(row[n]))]] : [],
  );
  return [{ id: 'ahead', title: 'Weights planned for each period', header: ['asset', ...periods!], rows }];
}

/** A result, led by the trades to make today. */
export function planDocument(problem: Problem, plan: TodaysPlan, forFile: boolean): Document {
  const { today, orders, periods } = plan;
  if (!today) return resultDocument(problem, plan, forFile);
  const isClustered = plan.unfolded!.assets.length > plan.assets!.length;
  const document = resultDocument(
    problem,
    { ...plan, orders: undefined, ...(!isClustered && { unfolded: undefined }) },
    forFile,
  );
  const weights = {
    id: 'today',
    title: `Weights to hold from ${periods![0]}`,
    header: ['asset', 'current', 'target', 'trade'],
    rows: today.map(({ asset, current, target }) => [asset, ...[current, target, target - current].map(percent(2))]),
  };
  // On a terminal the weights say all that the units of single assets would.
  const others = document.tables
    .filter(({ id }) => forFile || isClustered || !['holdings', 'trades'].includes(id))
    .map((table) =>
      table.id === 'clusters'
        ? { ...table, title: 'Clusters: each buys its members equally, and sells them in proportion' }
        : table,
    );
  return {
    ...document,
    tables: [
      weights,
      ...(orders ? [ordersTable(ordersTitle(orders, periods![0]), orders)] : []),
      ...laterWeights(plan),
      ...others,
    ],
    notes: [
      ...document.notes,
      `Fees and turnover are those of today's ${orders ? 'orders' : 'trades'}, as shares of wealth.`,
    ],
  };
}
