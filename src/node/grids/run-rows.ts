import { quantile } from '../../core/arrays.js';
import type { RunRow, Spread } from '../../study/run-summary.js';
import type { GridOutcome } from './grid-cell.js';
import type { PlannedCell } from './grid.js';

/** What the tables need of a cell's outcome, so that its full output need not stay in memory. */
export type CellSummary = { figures: Record<string, number | null>; notes: string[] } | { reason: string };

export const summariseCell = (outcome: GridOutcome): CellSummary =>
  outcome.outcome === 'solved' ? { figures: outcome.figures, notes: outcome.output.notes } : { reason: outcome.reason };

/** Groups the cells that differ only in their seed into rows, with the median and range of each figure. */
export function summarise(cells: PlannedCell[], outcomes: Map<string, CellSummary>): RunRow[] {
  const groups = new Map<string, PlannedCell[]>();
  for (const planned of cells) {
    const key = JSON.stringify([planned.labels, planned.cell.source]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(planned);
  }
  return [...groups.values()].map((group) => {
    const summaries = group.map(({ hash }) => outcomes.get(hash) ?? { reason: 'not run yet' });
    const figures = summaries.flatMap((each) => ('figures' in each ? [each.figures] : []));
    const names = [...new Set(figures.flatMap(Object.keys))];
    const valuesOf = (name: string): number[] => figures.flatMap((each) => each[name] ?? []);
    const spread = (values: number[]): Spread | null =>
      values.length === 0
        ? null
        : { median: quantile(values, 0.5), min: quantile(values, 0), max: quantile(values, 1) };
    return {
      labels: group[0].labels,
      cells: group.map(({ hash }) => hash),
      answered: valuesOf(names[0]).length,
      figures: Object.fromEntries(names.map((name) => [name, spread(valuesOf(name))])),
      reasons: [...new Set(summaries.flatMap((each) => ('reason' in each ? [each.reason] : [])))],
    };
  });
}
