// The report of `plan`.
import type { Problem } from '../../problems/problem.js';
import type { TodaysPlan } from '../../trading/plan-today.js';
import { percent, type Document, type Table } from '../document.js';
import { explanationNotes, explanationTables } from '../sections/explanation.js';
import { ordersTable } from '../sections/orders.js';
import { NONE_FOUND, resultDocument } from './result.js';

/** The weights of the periods after the first, if any differs from the first. */
function laterWeights({ periods, unfolded }: TodaysPlan): Table[] {
  const { assets: names, weights } = unfolded!;
  if (weights.every((row) => row.every((weight, n) => weight === weights[0][n]))) return [];
  const rows = names.flatMap((asset, n) =>
    weights.some((row) => row[n] > 0) ? [[asset, ...weights.map((row) => percent(2)(row[n]))]] : [],
  );
  return [{ id: 'ahead', title: 'Weights planned for each period', header: ['asset', ...periods!], rows }];
}

function weightsTable({ today, orders, periods }: TodaysPlan): Table {
  return {
    id: 'today',
    title: `Weights to hold from ${periods![0]}`,
    header: ['asset', 'current', 'target', 'trade', ...(orders ? ['after orders'] : [])],
    rows: today!.map(({ asset, current, target, weight }) => [
      asset,
      ...[current, target, target - current, ...(orders ? [weight] : [])].map(percent(2)),
    ]),
  };
}

/** A plan in weights, led by the trades to make today. `reasons` come after those. */
function tradesDocument(problem: Problem, plan: TodaysPlan, reasons: Table[], forFile: boolean): Document {
  const { orders, periods } = plan;
  const isClustered = plan.unfolded!.assets.length > plan.assets!.length;
  const document = resultDocument(
    problem,
    { ...plan, orders: undefined, ...(!isClustered && { unfolded: undefined }) },
    forFile,
  );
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
      weightsTable(plan),
      ...(orders ? [ordersTable(orders, periods![0])] : []),
      ...laterWeights(plan),
      ...reasons,
      ...others,
    ],
    notes: [
      ...document.notes,
      `Fees and turnover are those of today's ${orders ? 'orders' : 'trades'}, as shares of wealth.`,
    ],
  };
}

/** The cautions, the trades to make today, and the reasons for them. */
export function planDocument(problem: Problem, given: TodaysPlan, forFile: boolean): Document {
  const { cautions, explanation, today, orders } = given;
  const plan = { ...given, notes: given.notes.filter((note) => !cautions.includes(note)) };
  if (plan.status === 'infeasible' && !plan.conflict) {
    // The figures would be those of a plan that breaks the limits.
    const { title, data } = resultDocument(problem, plan);
    const heading = title.replace(/, objective .*$/, ', as no plan was found');
    return { title: heading, data, cautions, summary: [NONE_FOUND], tables: [], notes: plan.notes };
  }
  const held = new Set((today ?? orders)?.map(({ asset }) => asset));
  const reasons = explanation ? explanationTables(explanation, held, forFile) : [];
  const document = today ? tradesDocument(problem, plan, reasons, forFile) : resultDocument(problem, plan, forFile);
  return {
    ...document,
    cautions,
    tables: today ? document.tables : [...document.tables, ...reasons],
    notes: [...document.notes, ...(explanation ? explanationNotes(explanation) : [])],
  };
}
