// What a run of an experiment file comes to: the figures of each row, over its seeds and windows.
import type { QuboCost } from '../problems/qubo-cost.js';
import type { Estimate } from './repeats/estimate.js';
import type { Pair } from './repeats/pairs.js';

/** A figure's median and interval, and the least and the most that any run gave. */
export interface Spread extends Pick<Estimate, 'low' | 'high'> {
  median: number;
  min: number;
  max: number;
}

/** The cells that differ only in their seed and window. */
export interface RunRow {
  labels: Record<string, string>;
  /** The same, with each of the solver's options on its own, and numbers as numbers. */
  settings: Record<string, string | number>;
  /** What its QUBO costs in the first window, if its solver works on one. */
  qubo?: QuboCost;
  /** The hashes of its cells, which name their files. */
  cells: string[];
  /** How many of them gave the row's first figure, and how many were cut short without a time limit. */
  answered: number;
  cut: number;
  /** How many found no feasible answer. */
  infeasible: number;
  /** A run without a feasible answer counts as an endless gap, so the gap is null if half of them have none. */
  figures: Record<string, Spread | null>;
  /** For the task solve: when each cell came within the gap of `settings`, or null if it never did. */
  secondsToGap?: (number | null)[];
  reasons: string[];
}

/** What a grid was run on, as far as its rows' labels do not say. */
export interface RunSettingsSummary {
  task: string;
  /** Each set of data, with its first and last date if it has dates. */
  data: { name: string; from?: string; to?: string }[];
  /** The options of the model that have one value. */
  model: Record<string, unknown>;
  seeds: number[];
  windows: number;
  timeLimit: number | null;
  gap: number;
}

/** What {@link runExperiment} gives: how many cells were reused or worked out, and the statistics of each row. */
export interface RunSummary {
  format: 'tensorfolio.run';
  version: 1;
  name: string;
  description?: string;
  settings: RunSettingsSummary;
  counts: Record<'cells' | 'reused' | 'computed' | 'failed' | 'missing', number>;
  rows: RunRow[];
  /** Each pair of solvers on the problems that `labels` describe. */
  pairs: (Pair & { labels: Record<string, string> })[];
  notes: string[];
}
