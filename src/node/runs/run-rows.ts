import { quantile } from '../../core/arrays.js';
import type { RunRow, Spread } from '../../study/run-summary.js';
import type { GridOutcome } from './grid-cell.js';
import type { PlannedCell } from './grid.js';

export type Brief = { figures: Record<string, number | null>; notes: string[] } | { reason: string };

export const brief = (outcome: GridOutcome): Brief =>
  outcome.outcome === 'solved' ? { figures: outcome.figures, notes: outcome.output.notes } : { reason: outcome.reason };

export function summarise(cells: PlannedCell[], outcomes: Map<string, Brief>): RunRow[] {
  const groups = new Map<string, PlannedCell[]>();
  for (const planned of cells) {
    const key = JSON.stringify([planned.labels, planned.cell.source]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(planned);
  }
  return [...groups.values()].map((group) => {
    const briefs = group.map(({ hash }) => outcomes.get(hash) ?? { reason: 'not run yet' });
    const figures = briefs.flatMap((each) => ('figures' in each ? [each.figures] : []));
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
      reasons: [...new Set(briefs.flatMap((each) => ('reason' in each ? [each.reason] : [])))],
    };
  });
}
