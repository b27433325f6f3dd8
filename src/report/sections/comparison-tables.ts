// The tables of a comparison.
import { range } from '../../core/arrays.js';
import { counted } from '../../core/wording.js';
import { SHARPE_NOTE } from '../../problems/dynamic/model.js';
import type { CellStatistics, Column, Comparison } from '../../study/comparison/comparison.js';
import type { Growth } from '../../study/repeats/growth.js';
import { cellText, fixed, gap, percent, seconds, significant, whole } from '../document.js';
import type { Cell, Format, Table } from '../document.js';
import { estimateCell, intervalNote } from './estimates.js';
import { rangeCell, shareCell } from './samples.js';

type FigureName =
  'gap' | 'sharpe' | 'sharpeAfterFees' | 'annualisedSharpe' | 'profit' | 'seconds' | 'feasibleShare' | 'optimumShare';

const FORMATS: Record<FigureName, Format> = {
  gap,
  sharpe: fixed(2),
  sharpeAfterFees: fixed(2),
  annualisedSharpe: fixed(2),
  profit: percent(1),
  seconds,
  feasibleShare: percent(1),
  optimumShare: percent(1),
};

export const isRepeated = ({ seeds, windows }: Comparison): boolean => seeds * windows > 1;

export const labelOf = ({ rows }: Comparison, name: string): string =>
  rows.find(({ solver }) => solver === name)!.label;

/** The sizes at which some window has no proven optimum. */
export const unprovenSizes = ({ columns }: Comparison): string[] =>
  columns.filter(({ windows }) => windows?.some(({ bound }) => !bound?.optimum)).map(({ size }) => size);

/** One solver's figure at one size, marked if a run was cut short or found no plan. */
export function figureCell(comparison: Comparison, own: CellStatistics | undefined, figure: FigureName): Cell {
  if (!own) return null;
  const cell =
    own.feasible > 0 || figure.endsWith('Share')
      ? estimateCell(own[figure], FORMATS[figure], isRepeated(comparison))
      : null;
  const lacking = own.feasible > 0 && own.feasible < own.runs;
  if (own.cut === 0 && !lacking) return cell;
  const words = [own.cut > 0 && 'cut short', lacking && `a plan in ${own.feasible} of ${own.runs} runs`];
  return {
    value: cell?.value ?? null,
    text: `${cellText(cell)}${own.cut > 0 ? '*' : ''}${lacking ? '!' : ''}`,
    more: { ...cell?.more, mark: words.filter(Boolean).join('; ') },
  };
}

/** Says what the intervals and the marks of a table are. */
export function legendOf(comparison: Comparison): string[] {
  const { summary, cutoff } = comparison;
  const counts = summary.map(({ units }) => units);
  const causes = [cutoff !== null && `by the cutoff of ${cutoff} s, which --cutoff none lifts`, 'by an interruption'];
  const isInterrupted = comparison.cells.some((cell) => cell.outcome === 'solved' && cell.result.stopped === 'aborted');
  return [
    isRepeated(comparison) && summary.length > 0 && intervalNote(summary[0].unit, Math.max(...counts)),
    new Set(counts).size > 1 && `Some cells have as few as ${Math.min(...counts)}.`,
    summary.some(({ cut }) => cut > 0) &&
      `* A run was cut short ${causes
        .slice(0, isInterrupted ? 2 : 1)
        .filter(Boolean)
        .join(', or ')}.`,
    summary.some(({ feasible, runs }) => feasible > 0 && feasible < runs) &&
      '! Some runs found no plan. They count as an endless gap, and have no Sharpe or profit.',
  ].filter((line) => line !== false);
}

export function sizesTable(comparison: Comparison): Table {
  const { columns, windows } = comparison;
  const encoding = columns[0].qubo?.encoding;
  const row = (name: string, cell: (column: Column) => Cell): Cell[] => [name, ...columns.map(cell)];
  const bounds = [
    row('optimum', ({ bound }) => significant(6)(bound?.optimum ? bound.value : null)),
    ...(unprovenSizes(comparison).length > 0 ? [row('lower bound', ({ bound }) => significant(6)(bound?.value))] : []),
  ];
  return {
    id: 'sizes',
    title: `Sizes${encoding ? `, with their ${encoding} QUBOs` : ''}`,
    header: ['size', ...columns.map(({ size }) => size)],
    rows: [
      ...(['assets', 'periods', 'qubits'] as const).map((key) => row(key, (column) => whole(column[key]))),
      row('couplings', ({ qubo }) => whole(qubo?.couplings)),
      row('coefficient range', ({ qubo }) => rangeCell(qubo)),
      row('feasible strings', ({ qubo }) => shareCell(qubo?.logFeasibleShare)),
      ...(windows === 1 ? bounds : []),
      row(windows === 1 ? 'from' : 'first window from', ({ from }) => from ?? null),
      row(windows === 1 ? 'to' : 'first window to', ({ to }) => to ?? null),
      ...(windows === 1 ? [] : (['from', 'to'] as const)).map((end) =>
        row(`last window ${end}`, (column) => column.windows?.at(-1)![end] ?? null),
      ),
    ],
  };
}

/** The tables of samples are for a file, or for a user who has chosen the QUBO's form. */
export function figureTables(comparison: Comparison, forFile: boolean): Table[] {
  const { columns, rows, summary } = comparison;
  const table = (id: string, title: string, figure: FigureName, note?: string): Table => ({
    id,
    title,
    header: ['solver', ...columns.map(({ size }) => size)],
    rows: rows.map(({ solver, label }) => [
      label,
      ...columns.map(({ size }) =>
        figureCell(
          comparison,
          summary.find((each) => each.size === size && each.solver === solver),
          figure,
        ),
      ),
    ]),
    note,
    legend: legendOf(comparison),
  });
  const hasSamples = summary.some(({ feasibleShare }) => feasibleShare.median !== null);
  const reference = `the proven optimum${unprovenSizes(comparison).length > 0 ? ' or lower bound' : ''}`;
  return [
    table('sharpe', 'Sharpe ratio (hindsight)', 'sharpe', `${SHARPE_NOTE} It ignores fees.`),
    table('sharpe-after-fees', 'The same Sharpe ratio after fees (hindsight)', 'sharpeAfterFees'),
    table('annualised-sharpe', 'Annualised Sharpe ratio, before fees (hindsight)', 'annualisedSharpe'),
    table('profit', 'Profit (hindsight)', 'profit'),
    table('seconds', 'Run time in seconds, on one thread, without controls', 'seconds'),
    table('gap', `Gap to ${reference}`, 'gap'),
    ...(hasSamples && (forFile || (comparison.encoding ?? comparison.penaltyScale) !== undefined)
      ? [
          table('feasible-samples', 'Share of samples that are feasible', 'feasibleShare'),
          table('optimal-samples', 'Share of samples that are optimal', 'optimumShare'),
        ]
      : []),
  ];
}

function exponentCell({ exponent }: Growth): Cell {
  if (!exponent) return null;
  const { value, low, high, isLowerLimit } = exponent;
  const cell = estimateCell({ median: value, low, high }, fixed(2), true)!;
  if (!isLowerLimit) return cell;
  return { ...cell, text: `over ${cell.text}`, more: { ...cell.more, mark: 'a lower limit' } };
}

/** Nothing under three sizes, which give no fit. */
export function growthTables(comparison: Comparison): Table[] {
  const { growth, columns } = comparison;
  if (growth.every(({ points }) => points.length < 3)) return [];
  const timeCell = ({ points }: Growth, size: string): Cell => {
    const point = points.find((each) => each.size === size);
    if (!point) return null;
    const { reached, runs } = point;
    const more = { reached, runs };
    if (reached === 0) return { value: null, text: 'never', more };
    const figure = seconds(point.seconds)!;
    return { ...figure, text: reached < runs ? `${figure.text} (${reached}/${runs})` : figure.text, more };
  };
  return [
    {
      id: 'growth',
      title: `Seconds to come within a gap of ${cellText(gap(comparison.gap))}, and their growth as a power of the qubits`,
      header: ['solver', ...columns.map(({ size }) => size), 'exponent (95% interval)'],
      rows: growth.map((each) => [
        labelOf(comparison, each.solver),
        ...columns.map(({ size }) => timeCell(each, size)),
        exponentCell(each),
      ]),
      note: 'The time of runs that never got there is charged to those that did. If none did, the exponent is only a lower limit.',
      legend: comparison.summary.some(({ cut }) => cut > 0)
        ? ['Some runs were cut short, as the other tables mark.']
        : [],
    },
  ];
}

/** The dates and the optimum of each problem, where a size has several. */
export function windowsTables({ columns, windows: count }: Comparison): Table[] {
  const rows = columns.flatMap(({ size, windows = [] }) =>
    windows.map(({ from, to, bound }) => [
      size,
      from,
      to,
      significant(10)(bound?.value),
      bound?.optimum ? 'yes' : 'no',
    ]),
  );
  const header = ['size', 'from', 'to', 'bound', 'proven optimum'];
  return count > 1 ? [{ id: 'windows', title: `The ${counted(count, 'window')} of each size`, header, rows }] : [];
}

/** Every member of each cluster of the last size. */
export function clusterTables({ clustering, columns }: Comparison): Table[] {
  if (!clustering) return [];
  const { assets, clusterOf } = clustering;
  const rows = range(new Set(clusterOf).size).map((c) => [
    `cluster-${c + 1}`,
    assets.filter((_, n) => clusterOf[n] === c).join(', '),
  ]);
  const { size } = columns.findLast(({ windows }) => windows)!;
  return [{ id: 'clusters', title: `Clusters at ${size}`, header: ['cluster', 'members'], rows }];
}
