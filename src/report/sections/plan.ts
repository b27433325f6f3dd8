// The parts of a report that show a plan, whether a solver found it or a user supplied it.
import { modelOf } from '../../problems/list.js';
import type { Problem } from '../../problems/problem.js';
import type { PlanReport, Result } from '../../solver/result.js';
import { cellText, fixed, gap, percent, significant, whole, type Cell, type Table } from '../document.js';
import { ordersTable } from './orders.js';

export const precise = (value: number | null | undefined): string => cellText(significant(10)(value));

/** Holdings are a grid up to this many assets; beyond, each period lists what it holds. */
const WIDEST = 12;

function grid(
  id: string,
  title: string,
  periods: string[],
  assets: string[],
  values: number[][],
  show: (value: number) => Cell,
): Table {
  return {
    id,
    title,
    header: ['period', ...assets],
    rows: periods.map((period, t) => [period, ...values[t].map(show)]),
  };
}

function listing(
  id: string,
  title: string,
  periods: string[],
  assets: string[],
  values: number[][],
  show: (value: number) => Cell,
): Table {
  const line = (row: number[]): string =>
    row.flatMap((value, n) => (value === 0 ? [] : [`${assets[n]} ${cellText(show(value))}`])).join(', ');
  return { id, title, header: ['period', id], rows: periods.map((period, t) => [period, line(values[t]) || 'none']) };
}

export function planTables(
  problem: Problem,
  { assets, periods, holdings, unfolded, orders }: Partial<PlanReport>,
  forFile: boolean,
): Table[] {
  if (problem.kind === 'qubo' || !assets || !periods || !holdings) return [];
  if (orders) {
    const table = ordersTable(orders, periods[0]);
    return forFile ? [table, grid('holdings', 'Holdings, in lots', periods, assets, holdings, whole)] : [table];
  }
  const layout = (names: string[]): typeof grid => (forFile || names.length <= WIDEST ? grid : listing);
  const trades = holdings.map((row, t) =>
    row.map((units, n) => units - (t > 0 ? holdings[t - 1][n] : problem.initial[n])),
  );
  const signed = (value: number): Cell => ({
    value,
    text: value === 0 ? '.' : `${value > 0 ? '+' : ''}${Number(value.toFixed(2))}`,
  });
  const tables = [
    layout(assets)('holdings', 'Holdings, in units', periods, assets, holdings, whole),
    layout(assets)('trades', 'Trades, in units', periods, assets, trades, signed),
  ];
  const members = modelOf(problem.spec).members?.(problem.spec);
  if (!unfolded || !members) return tables;
  const rows = members.map((names, c) => [assets[c], names.join(', ')]);
  tables.push({
    id: 'clusters',
    title: 'Clusters: each splits its weight equally',
    header: ['cluster', 'members'],
    rows,
  });
  if (forFile)
    tables.push(
      grid('weights', 'Weights of the assets themselves', periods, unfolded.assets, unfolded.weights, percent(2)),
    );
  return tables;
}

export function boundLine({
  bound,
  boundBy,
  gap: distance,
  status,
  input,
  fault,
}: Pick<Result, 'input' | 'bound' | 'boundBy' | 'gap' | 'status' | 'fault'>): string {
  const warning = fault ? `FAULT: ${fault}. ` : '';
  if (status === 'optimal')
    return boundBy?.claimed ? `Optimal by ${boundBy.solver}'s own claim, which is not confirmed.` : 'Proven optimal.';
  if (!boundBy) return `${warning}No bound is known.`;
  const kind = boundBy.optimum ? 'Proven optimum' : `${input?.sense === 'maximise' ? 'Upper' : 'Lower'} bound`;
  const source = `${boundBy.claimed ? 'claimed ' : ''}by ${boundBy.solver}`;
  return `${warning}${kind} ${precise(bound)} (${source}); gap ${cellText(gap(distance))}.`;
}

/** The gap for a table. One that rests on the word of a user's solver says so. */
export const gapCell = ({ gap: distance, boundBy }: Result): Cell =>
  boundBy?.claimed && distance !== null ? `${cellText(gap(distance))} (claimed)` : gap(distance);

/** Figures that are ratios. The others are money if the model says so, and else fractions of capital. */
const RATIOS = ['sharpe', 'sharpeAfterFees', 'diversification'];

export function metricCell(problem: Problem, name: string, value: number | null | undefined): Cell {
  const moneyDecimals = problem.kind === 'qubo' ? undefined : modelOf(problem.spec).moneyMetrics?.[name];
  if (moneyDecimals !== undefined) return fixed(moneyDecimals)(value);
  return (RATIOS.includes(name) ? fixed(2) : percent(2))(value);
}

export function metricNotes(problem: Problem): string[] {
  if (problem.kind === 'qubo') return [];
  const model = modelOf(problem.spec);
  return [model.ownMetricsNote?.(problem.spec) ?? model.metricsNote];
}

export function listLine(label: string, items: string[]): string[] {
  return items.length > 0 ? [`${label}: ${items.join(', ')}.`] : [];
}

export function figureLines(
  problem: Problem,
  { terms = {}, metrics = {}, binding = [], periods = [] }: Partial<PlanReport>,
): string[] {
  return [
    ...listLine(
      'Terms',
      Object.entries(terms).map(([name, value]) => `${name} ${cellText(significant(8)(value))}`),
    ),
    ...listLine(
      'Figures',
      Object.entries(metrics).map(([name, value]) => `${name} ${cellText(metricCell(problem, name, value))}`),
    ),
    ...listLine(
      'Limits that bind',
      binding.map((each) =>
        periods.length === 1 ? each.limit : `${each.limit} (${each.periods.length} of ${periods.length} periods)`,
      ),
    ),
  ];
}

const MOST_VIOLATIONS = 10;

export function violationLines({ violations = [] }: Partial<PlanReport>, forFile: boolean): string[] {
  const lines = violations
    .slice(0, forFile ? Infinity : MOST_VIOLATIONS)
    .map(
      ({ period, limit, value, min, max }) =>
        `${period}: ${limit} is ${value}, ${min === max ? `not ${max}` : `outside ${min} to ${max}`}.`,
    );
  return violations.length > lines.length ? [...lines, `And ${violations.length - lines.length} more.`] : lines;
}
