import { quantile } from '../../core/arrays.js';
import { isTie } from '../../core/ties.js';
import { inSense } from '../../qubo/origin.js';
import { contradiction, faultNote, type Standing } from '../../solver/proof.js';
import type { RunRow, Spread } from '../../study/run-summary.js';
import type { GridOutcome } from './grid-cell.js';
import type { PlannedCell } from './grid.js';

/** What the tables need of a cell's outcome, so that its full output need not stay in memory. */
export type CellSummary =
  | { figures: Record<string, number | null>; notes: string[]; standing?: Omit<Standing, 'notes' | 'gap'> }
  | { reason: string };

export function summariseCell(outcome: GridOutcome): CellSummary {
  if (outcome.outcome !== 'solved') return { reason: outcome.reason };
  const { figures, output } = outcome;
  if (!('boundBy' in output)) return { figures, notes: output.notes };
  const { input, solver, status, objective, bound, boundBy, fault, notes } = output as Standing;
  return { figures, notes, standing: { input, solver, status, objective, bound, boundBy, fault } };
}

/** Withdraws the gap of each cell whose bound is contradicted by another cell's answer to the same problem. */
export function withdrawContradicted(cells: PlannedCell[], outcomes: Map<string, CellSummary>): void {
  const solved = cells.flatMap(({ hash, cell: { source, model } }) => {
    const summary = outcomes.get(hash);
    if (!summary || 'reason' in summary || !summary.standing) return [];
    return [{ hash, summary, standing: summary.standing, problem: JSON.stringify([source, model]) }];
  });
  const least = new Map<string, number>();
  for (const { problem, standing } of solved.filter(({ standing }) => standing.status !== 'infeasible'))
    least.set(problem, Math.min(least.get(problem) ?? Infinity, inSense(standing.input, standing.objective!)));
  for (const { hash, summary, standing, problem } of solved) {
    const { input, bound, boundBy } = standing;
    const found = least.get(problem);
    if (!boundBy || found === undefined) continue;
    const value = inSense(input, bound!);
    const fault = !isTie(value, found) && contradiction({ ...boundBy, value }, found, input);
    if (!fault) continue;
    const [figures, notes] = [{ ...summary.figures, gap: null }, [faultNote(fault), ...summary.notes]];
    outcomes.set(hash, { figures, notes, standing: { ...standing, fault } });
  }
}

/** Why a cell lacks a figure, if it does for want of a sound run or a sound proof. */
function reasonOf(summary: CellSummary): string[] {
  if ('reason' in summary) return [summary.reason];
  const { fault, boundBy } = summary.standing ?? {};
  if (fault) return [faultNote(fault)];
  return boundBy?.claimed ? [`no gap is shown, as the only bound is the claim of ${boundBy.solver}`] : [];
}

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
      reasons: [...new Set(summaries.flatMap(reasonOf))],
    };
  });
}
