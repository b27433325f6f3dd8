import { quantile } from '../../core/arrays.js';
import { isTie } from '../../core/ties.js';
import type { QuboCost } from '../../problems/qubo-cost.js';
import { inSense } from '../../qubo/origin.js';
import { contradiction, faultNote, type Standing } from '../../solver/proof.js';
import type { Result } from '../../solver/result.js';
import { estimateOf } from '../../study/repeats/estimate.js';
import { groupedBy, minimised, secondsToGap, type Observation, type Unit } from '../../study/repeats/observation.js';
import { pairsOf } from '../../study/repeats/pairs.js';
import type { RunRow, RunSummary, Spread } from '../../study/run-summary.js';
import type { GridOutcome } from './grid-cell.js';
import type { PlannedCell } from './grid.js';
import { isCut } from './reuse.js';

/** What the tables need of a cell's outcome, so that its full output need not stay in memory. */
export type CellSummary =
  | {
      figures: Record<string, number | null>;
      notes: string[];
      standing?: Omit<Standing, 'notes' | 'gap'>;
      secondsToGap?: number | null;
      isCut?: boolean;
      qubo?: QuboCost;
    }
  | { reason: string; isFailed?: boolean };

/** `gap` is the one whose time to reach is kept. */
export function summariseCell({ cell }: PlannedCell, outcome: GridOutcome, gap: number): CellSummary {
  if (outcome.outcome !== 'solved') return { reason: outcome.reason, isFailed: outcome.outcome === 'failed' };
  const { figures, output } = outcome;
  if (!('boundBy' in output)) return { figures, notes: output.notes };
  const result = output as Result;
  const { input, solver, status, objective, bound, boundBy, fault, notes } = result;
  const standing = { input, solver, status, objective, bound, boundBy, fault };
  return {
    figures,
    notes,
    standing,
    secondsToGap: secondsToGap(result, gap),
    isCut: isCut(cell, result),
    qubo: outcome.qubo,
  };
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
    outcomes.set(hash, { ...summary, figures, notes, standing: { ...standing, fault }, secondsToGap: null });
  }
}

/** Why a cell lacks a figure, if it does for want of a sound run or a sound proof. */
function reasonOf(summary: CellSummary): string[] {
  if ('reason' in summary) return [summary.reason];
  const { fault, boundBy } = summary.standing ?? {};
  if (fault) return [faultNote(fault)];
  return boundBy?.claimed ? [`no gap is shown, as the only bound is the claim of ${boundBy.solver}`] : [];
}

/** A cell that was declined, or is still to do, is no run. */
function observed({ window, cell: { seed } }: PlannedCell, summary: CellSummary): Observation[] {
  if ('reason' in summary) return summary.isFailed ? [{ window, seed, objective: Infinity, figures: {} }] : [];
  const { figures, standing } = summary;
  // A task other than solve has no objective to compare.
  return [{ window, seed, objective: standing ? minimised(standing) : NaN, figures }];
}

function rowOf(group: PlannedCell[], summaries: CellSummary[], runs: Observation[], unit: Unit): RunRow {
  const names = [...new Set(runs.flatMap(({ figures }) => Object.keys(figures)))];
  const valuesOf = (name: string): number[] => runs.flatMap(({ figures }) => figures[name] ?? []);
  const spread = (name: string): Spread | null => {
    const { median, low, high } = estimateOf(runs, unit, name);
    const [min, max] = [0, 1].map((share) => quantile(valuesOf(name), share));
    return median === null ? null : { median, min, max, low, high };
  };
  return {
    labels: group[0].labels,
    settings: group[0].settings,
    qubo: summaries.flatMap((each) => ('figures' in each && each.qubo) || [])[0],
    cells: group.map(({ hash }) => hash),
    answered: valuesOf(names[0]).length,
    cut: summaries.filter((each) => 'isCut' in each && each.isCut).length,
    infeasible: runs.filter(({ objective }) => objective === Infinity).length,
    figures: Object.fromEntries(names.map((name) => [name, spread(name)])),
    ...(group[0].cell.task === 'solve' && {
      secondsToGap: summaries.map((each) => ('figures' in each ? (each.secondsToGap ?? null) : null)),
    }),
    reasons: [...new Set(summaries.flatMap(reasonOf))],
  };
}

/** Groups the cells that differ only in their seed and window into rows, and pairs the solvers of each problem. */
export function summarise(
  cells: PlannedCell[],
  outcomes: Map<string, CellSummary>,
  unit: Unit,
): Pick<RunSummary, 'rows' | 'pairs'> {
  const groups = [...groupedBy(cells, ({ labels, cell }) => JSON.stringify([labels, cell.source])).values()].map(
    (group) => {
      const summaries = group.map(({ hash }) => outcomes.get(hash) ?? { reason: 'not run yet' });
      const runs = group.flatMap((planned, k) => observed(planned, summaries[k]));
      const { solver, ...labels } = group[0].labels;
      return { solver, labels, cell: group[0].cell, runs, row: rowOf(group, summaries, runs, unit) };
    },
  );
  const solves = groups.filter(({ cell }) => cell.task === 'solve');
  const problems = groupedBy(solves, ({ labels, cell }) => JSON.stringify([labels, cell.source]));
  return {
    rows: groups.map(({ row }) => row),
    pairs: [...problems.values()].flatMap((own) =>
      pairsOf(
        own.map(({ solver, runs }) => [solver, runs]),
        unit,
      ).map((pair) => ({ labels: own[0].labels, ...pair })),
    ),
  };
}
