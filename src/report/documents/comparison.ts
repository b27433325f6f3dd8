import { counted } from '../../core/wording.js';
import { SHARPE_NOTE } from '../../problems/dynamic/model.js';
import { faultNote } from '../../solver/proof.js';
import type { Result } from '../../solver/result.js';
import type { CellOutcome } from '../../study/cell.js';
import { faultsOf, type Column, type Comparison } from '../../study/compare.js';
import { holdingsChart, type Chart } from '../charts/chart.js';
import { clusterCharts } from '../charts/clusters.js';
import { fixed, percent, seconds, significant, whole, type Cell, type Document, type Table } from '../document.js';
import { dataLabel } from '../sections/labels.js';
import { gapCell } from '../sections/plan.js';
import { convergenceCharts, gapChart } from '../charts/convergence.js';

function shortfall(cell: CellOutcome): string | undefined {
  if (cell.outcome !== 'solved') return `${cell.outcome}: ${cell.reason}`;
  if (cell.result.status === 'infeasible') return 'found no feasible plan';
  return cell.result.stopped === 'done' ? undefined : `was cut short (${cell.result.stopped})`;
}

/** Why cells are empty or cut short: one line for each solver and reason, or for each size that could not be built. */
function reasons({ cells, columns }: Comparison): string[] {
  const sizesByLine = new Map<string, string[]>();
  for (const cell of cells) {
    if (columns.some(({ size, reason }) => size === cell.size && reason)) continue;
    const line = shortfall(cell);
    const key = `${cell.solver}\n${line}`;
    if (line) sizesByLine.set(key, [...(sizesByLine.get(key) ?? []), cell.size]);
  }
  return [
    ...columns.flatMap(({ size, reason }) => (reason ? [`${size} was left out: ${reason}.`] : [])),
    ...[...sizesByLine]
      .map(([key, sizes]) => `${key.replace('\n', ` at ${sizes.join(', ')} `).replace(/\.$/, '')}.`)
      .sort(),
  ];
}

/**
 * Charts of the largest solved size, each solver's convergence at the largest size that it solved, and the clustering.
 */
function charts({ cells, rows, clustering }: Comparison): Chart[] {
  const solved = cells.flatMap((cell) =>
    cell.outcome === 'solved' && cell.result.status !== 'infeasible' ? [cell] : [],
  );
  const largest = solved.filter(({ size }) => size === solved.at(-1)!.size);
  if (largest.length === 0) return [];
  const labelOf = (name: string): string => rows.find(({ solver }) => solver === name)!.label;
  const { size, solver, result } = largest.reduce((best, cell) =>
    cell.result.objective! < best.result.objective! ? cell : best,
  );
  return [
    ...gapChart(
      largest.map((cell) => [labelOf(cell.solver), cell.result]),
      `Gap against time at ${size}`,
    ),
    ...holdingsChart(
      'holdings',
      `The best plan at ${size}, by ${solver}`,
      'units',
      result.periods!,
      result.assets!,
      result.holdings!,
    ),
    ...rows
      .flatMap((row) => solved.filter((cell) => cell.solver === row.solver).slice(-1))
      .flatMap((cell) => convergenceCharts(cell.result, ` at ${cell.size}`)),
    ...(clustering ? clusterCharts(clustering) : []),
  ];
}

export function comparisonDocument(comparison: Comparison): Document {
  const { data, columns, rows, cells, notes } = comparison;
  const header = ['solver', ...columns.map(({ size }) => size)];
  const columnOf = (name: string): Column => columns.find(({ size }) => size === name)!;
  const table = (id: string, title: string, figure: (result: Result, column: Column) => Cell): Table => ({
    id,
    title,
    header,
    rows: rows.map(({ solver, label }) => [
      label,
      ...cells
        .filter((cell) => cell.solver === solver)
        .map((cell) =>
          cell.outcome === 'solved' && cell.result.status !== 'infeasible'
            ? figure(cell.result, columnOf(cell.size))
            : null,
        ),
    ]),
  });
  const sizes: Table = {
    id: 'sizes',
    title: 'Sizes',
    header: ['size', ...header.slice(1)],
    rows: [
      ...(['assets', 'periods', 'qubits'] as const).map((key) => [key, ...columns.map((column) => whole(column[key]))]),
      ['optimum', ...columns.map(({ bound }) => significant(6)(bound?.optimum ? bound.value : null))],
    ],
  };
  const unproven = columns.filter(({ bound, reason }) => !reason && !bound?.optimum).map(({ size }) => size);
  if (unproven.length > 0)
    sizes.rows.push(['lower bound', ...columns.map(({ bound }) => significant(6)(bound?.value))]);
  const solverNotes = cells.flatMap((cell) =>
    cell.outcome === 'solved'
      ? cell.result.notes.filter((note) => !notes.includes(note)).map((note) => `${cell.solver}: ${note}`)
      : [],
  );
  const settings = Object.entries(comparison.model)
    .filter(([, value]) => typeof value !== 'object')
    .map(([key, value]) => `${key} ${value}`);
  return {
    title: `Solvers by size on ${dataLabel(data)}`,
    data: dataLabel({ ...data, hindsight: true }),
    summary: [
      ...faultsOf(comparison).map(({ size, fault }) => faultNote(fault, ` at ${size}`)),
      `${counted(data.assets, 'asset')}, ${data.from} to ${data.to}; ${[...settings, `seed ${comparison.seed}`].join(', ')}.`,
      ...notes,
    ],
    charts: () => charts(comparison),
    tables: [
      sizes,
      table('sharpe', 'Sharpe ratio (hindsight)', ({ metrics }) => fixed(2)(metrics?.sharpe)),
      table('annualised-sharpe', 'Annualised Sharpe ratio (hindsight)', ({ metrics }, { annualisingFactor }) =>
        fixed(2)(metrics?.sharpe && annualisingFactor && metrics.sharpe * annualisingFactor),
      ),
      table('profit', 'Profit (hindsight)', ({ metrics }) => percent(1)(metrics?.profit)),
      table('seconds', 'Run time in seconds, on one thread', (result) => seconds(result.seconds)),
      table(
        'gap',
        unproven.length > 0 ? 'Gap to the proven optimum or lower bound' : 'Gap to the proven optimum',
        gapCell,
      ),
    ],
    notes: [
      SHARPE_NOTE,
      'Annualised Sharpe is the usual ratio of the same returns and risks: a year of each, before fees, over a riskless rate of 0.',
      ...(unproven.length > 0 ? [`No optimum was proven at ${unproven.join(', ')}.`] : []),
      ...new Set(solverNotes),
      ...reasons(comparison),
    ],
  };
}
