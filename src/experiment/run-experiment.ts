import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { quantile } from '../core/arrays.js';
import { messageOf } from '../core/errors.js';
import { readText } from '../core/files.js';
import { validate } from '../core/validate.js';
import { VERSION } from '../core/version.js';
import { mapLimited, WorkerPool } from '../solver/pool.js';
import { runSettingsSchema } from '../solver/run-solver.js';
import { parseExperiment } from './experiment-file.js';
import type { GridOutcome } from './grid-cell.js';
import { planGrid, type Grid, type PlannedCell } from './grid.js';
import { RunStore } from './run-store.js';

export interface RunOptions {
  /** The run folder. Default: runs/NAME, after the file. */
  out?: string;
  /** A Redis address: workers then do the cells, in place of local threads. */
  queue?: string;
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (done: number, total: number, label: string) => void;
  onMessage?: (message: string) => void;
}

export interface Spread {
  median: number;
  min: number;
  max: number;
}

/** The cells that differ only in their seed. */
export interface RunRow {
  labels: Record<string, string>;
  /** The hashes of its cells, which name their files. */
  cells: string[];
  /** How many seeds gave the row's first figure. */
  answered: number;
  figures: Record<string, Spread | null>;
  reasons: string[];
}

export interface RunSummary {
  format: 'tensorfolio.run';
  version: 1;
  name: string;
  description?: string;
  counts: Record<'cells' | 'reused' | 'computed' | 'failed' | 'missing', number>;
  rows: RunRow[];
  notes: string[];
}

type Brief = { figures: Record<string, number | null>; notes: string[] } | { reason: string };

const brief = (outcome: GridOutcome): Brief =>
  outcome.outcome === 'solved' ? { figures: outcome.figures, notes: outcome.output.notes } : { reason: outcome.reason };

export const runFolder = (file: string): string => join('runs', basename(file).replace(/\.ya?ml$/i, ''));

async function runLocally(
  { cells, sources }: Grid,
  finish: (cell: PlannedCell, outcome: GridOutcome) => Promise<void>,
  { threads = Infinity, signal }: RunOptions,
): Promise<void> {
  const width = Math.min(threads, availableParallelism(), cells.length);
  const pool = new WorkerPool(width, signal);
  await mapLimited(cells, width, async (planned) => {
    if (signal?.aborted) return;
    const input = { cell: planned.cell, source: sources.get(planned.cell.source) };
    const outcome = await pool
      .run<GridOutcome>('experiment/grid-cell.js', 'runGridCell', input)
      .catch((error): GridOutcome => ({ outcome: 'failed', reason: messageOf(error) }));
    if (outcome.outcome !== 'failed' || !signal?.aborted) await finish(planned, outcome);
  }).finally(() => pool.close());
}

function summarise(cells: PlannedCell[], outcomes: Map<string, Brief>): RunRow[] {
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

/** Runs the cells of an experiment file that its run folder does not yet hold. A cell that failed is not stored, and so is tried again. */
export async function runExperiment(file: string, options: RunOptions = {}): Promise<RunSummary> {
  const { out = runFolder(file), queue, signal, onProgress, onMessage } = options;
  validate(runSettingsSchema, options);
  const experiment = await parseExperiment(await readText(file), file);
  const { cells, sources } = await planGrid(experiment, file, onMessage);
  const store = new RunStore(out);
  const distinct = [...new Map(cells.map((planned) => [planned.hash, planned])).values()];
  const [outcomes, releases] = [new Map<string, Brief>(), new Set<string>()];
  for (const { hash } of distinct) {
    const stored = await store.read(hash);
    if (stored) outcomes.set(hash, brief(stored));
    if (stored && stored.release !== VERSION) releases.add(stored.release);
  }

  const counts = { cells: distinct.length, reused: outcomes.size, computed: 0, failed: 0 };
  const finish = async (planned: PlannedCell, outcome: GridOutcome): Promise<void> => {
    if (outcome.outcome !== 'failed') await store.write(planned, outcome);
    counts[outcome.outcome === 'failed' ? 'failed' : 'computed']++;
    outcomes.set(planned.hash, brief(outcome));
    onProgress?.(outcomes.size, distinct.length, Object.values(planned.labels).join(', '));
  };
  const missing = { cells: distinct.filter(({ hash }) => !outcomes.has(hash)), sources };
  if (missing.cells.length > 0)
    await (queue === undefined
      ? runLocally(missing, finish, options)
      : (await import('./queue.js')).runOnQueue(queue, missing, finish, signal, onMessage));

  const notes = new Set([...outcomes.values()].flatMap((each) => ('notes' in each ? each.notes : [])));
  if ([...sources.values()].some((source) => 'synthetic' in source && source.synthetic))
    notes.add('Synthetic data: these are not real prices.');
  if (releases.size > 0) notes.add(`Some cells were worked out by release ${[...releases].join(', ')}.`);
  const { description } = experiment;
  return {
    format: 'tensorfolio.run',
    version: 1,
    name: basename(file),
    description,
    counts: { ...counts, missing: distinct.length - outcomes.size },
    rows: summarise(cells, outcomes),
    notes: [...notes].sort(),
  };
}
