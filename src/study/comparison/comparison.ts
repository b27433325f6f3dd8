// What a comparison of solvers comes to.
import type { QuboCost } from '../../problems/qubo-cost.js';
import type { QuboForm } from '../../problems/qubo-form.js';
import type { Bound } from '../../solver/proof.js';
import type { CellOutcome } from '../cell.js';
import type { Estimate } from '../repeats/estimate.js';
import type { Growth } from '../repeats/growth.js';
import type { Unit } from '../repeats/observation.js';
import type { Pair } from '../repeats/pairs.js';
import type { ClusterView } from './cluster-view.js';

/** One stretch of dates, which with a size makes one problem. */
export interface Window {
  /** The first period begins on `from`, and the last ends on `to`. */
  from: string;
  to: string;
  bound?: Bound;
  /** Set if a feasible plan contradicted a bound for this problem, which is then not used. */
  fault?: string;
}

/** One size. Its dates, bound and fault are those of its first window. */
export interface Column extends Partial<Window> {
  size: string;
  /** Why the prices do not make this size; the other keys are then absent. */
  reason?: string;
  assets?: number;
  periods?: number;
  qubits?: number;
  /** What the QUBO of its first window costs, if it has one. */
  qubo?: QuboCost;
  /** What turns the Sharpe ratio of Eq. 8 into the usual yearly one. */
  annualisingFactor?: number;
  windows?: Window[];
}

/** One run of a solver. `window` counts from 0. */
export type ComparisonCell = CellOutcome & { size: string; solver: string; window: number; seed: number };

/** One solver at one size, over its runs. Figures other than the gap and the seconds are over those that found a plan. */
export interface CellStatistics {
  size: string;
  solver: string;
  /** The runs that were made, those that found a feasible plan, and those that the cutoff or an interruption ended. */
  runs: number;
  feasible: number;
  cut: number;
  /** What counts as one independent value, how many there are, and the confidence that the intervals reach with those. */
  unit: Unit;
  units: number;
  confidence: number;
  gap: Estimate;
  sharpe: Estimate;
  sharpeAfterFees: Estimate;
  annualisedSharpe: Estimate;
  profit: Estimate;
  seconds: Estimate;
  /** For a solver that samples: the shares of its samples that are feasible, and optimal. */
  feasibleShare: Estimate;
  optimumShare: Estimate;
}

/** The runs of a comparison, before their statistics. */
export interface ComparisonRuns extends QuboForm {
  format: 'tensorfolio.comparison';
  version: 1;
  /** The prices, with their first and last date. Each column has the dates that it plans. */
  data: { source: string; synthetic: boolean; assets: number; from: string; to: string };
  model: Record<string, unknown>;
  /** The first seed, and how many follow from it; and the number of windows. */
  seed: number;
  seeds: number;
  windows: number;
  /** Seconds for each run, or null for none. */
  timeLimit: number | null;
  cutoff: number | null;
  /** The gap that `growth` is about. */
  gap: number;
  notes: string[];
  columns: Column[];
  /** How the assets were grouped for the last size. */
  clustering?: ClusterView;
  rows: { solver: string; label: string }[];
  /** By size, window, seed and solver. */
  cells: ComparisonCell[];
}

/** What {@link compare} gives: a column for each size, a row for each solver, every run, and their statistics. */
export interface Comparison extends ComparisonRuns {
  /** For each size and solver that has a run. */
  summary: CellStatistics[];
  pairs: (Pair & { size: string })[];
  growth: Growth[];
}

/** Each fault in a proof, with its size. */
export function faultsOf({ columns, cells }: ComparisonRuns): { size: string; fault: string }[] {
  return columns.flatMap(({ size, windows = [] }) => {
    const own = cells.map((cell) => (cell.size === size && cell.outcome === 'solved' ? cell.result.fault : undefined));
    const faults = new Set([...windows.map(({ fault }) => fault), ...own]);
    return [...faults].flatMap((fault) => (fault ? [{ size, fault }] : []));
  });
}
