import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { checkKeys } from '../../core/arguments.js';
import { mapLimited } from '../../core/map-limited.js';
import type { Progress } from '../../core/progress.js';
import { validate } from '../../core/validate.js';
import { sourceNotes } from '../../problems/notes.js';
import { problemNotes } from '../../problems/problem.js';
import { runSettingsSchema } from '../../solver/run-solver.js';
import { failure } from '../../study/cell.js';
import { unitOf } from '../../study/repeats/observation.js';
import type { RunSummary } from '../../study/run-summary.js';
import { readText } from '../files.js';
import { WorkerThreads } from '../threads/threads.js';
import { VERSION } from '../version.js';
import { parseExperiment } from './experiment-file.js';
import { gridCell, type GridOutcome } from './grid-cell.js';
import { planGrid, type Grid, type PlannedCell } from './grid.js';
import { isOwnResult, isUnsound, reuseNotes } from './reuse.js';
import { summarise, summariseCell, withdrawContradicted, type CellSummary } from './run-rows.js';
import { RunStore } from './run-store.js';

/** Where and how {@link runExperiment} runs a grid. None of these changes a cell's result. */
export interface RunOptions {
  /** The run folder. Default: runs/NAME, after the file. */
  out?: string;
  /** A Redis address: workers then do the cells, in place of local threads. */
  queue?: string;
  threads?: number;
  signal?: AbortSignal;
  onProgress?: Progress;
  /** Gets warnings about the prices, and news of the queue. */
  onMessage?: (message: string) => void;
}

export const runFolder = (file: string): string => join('runs', basename(file).replace(/\.ya?ml$/i, ''));

async function runLocally(
  { cells, sources }: Grid,
  finish: (cell: PlannedCell, outcome: GridOutcome) => Promise<void>,
  { threads = Infinity, signal }: RunOptions,
): Promise<void> {
  const width = Math.min(threads, availableParallelism(), cells.length);
  const workers = new WorkerThreads(width, signal);
  await mapLimited(cells, width, async (planned) => {
    if (signal?.aborted) return;
    const input = { cell: planned.cell, source: sources.get(planned.cell.source)!, modules: planned.modules };
    const outcome = await workers.run(gridCell, input).catch(failure);
    if (outcome.outcome !== 'failed' || !signal?.aborted) await finish(planned, outcome);
  }).finally(() => workers.close());
}

/**
 * Runs the cells of an experiment file that its run folder does not yet hold. A cell that failed is not stored, and so is tried again.
 *
 * A cell's hash covers the local files that a module imports or reads by name, but not packages. If a module works out a
 * file's name as it runs, its cells are not stored. An edit during a run has no effect on it, or, in CommonJS or data, fails
 * the remaining cells.
 */
export async function runExperiment(file: string, given: RunOptions = {}): Promise<RunSummary> {
  const { known: options, warnings } = checkKeys(
    given,
    ['out', 'queue', 'threads', 'signal', 'onProgress', 'onMessage'],
    'runExperiment',
  );
  const { out = runFolder(file), queue, signal, onProgress, onMessage } = options;
  validate(runSettingsSchema, options);
  const experiment = await parseExperiment(await readText(file), file);
  // A run that is stopped from the start still reports the stored cells, whose names depend on the prices.
  const reading = { onWarning: onMessage, signal: signal?.aborted ? undefined : signal };
  const { cells, sources, settings, notes } = await planGrid(experiment, file, reading);
  const store = new RunStore(out);
  const distinct = [...new Map(cells.map((planned) => [planned.hash, planned])).values()];
  const [outcomes, releases] = [new Map<string, CellSummary>(), new Set<string>()];
  for (const planned of distinct) {
    for (const { file } of planned.modules.filter(({ isComplete }) => !isComplete))
      notes.add(`${basename(file)} works out the name of a file as it runs, so its cells are not stored.`);
    const stored = await store.read(planned.hash);
    if (!stored || !isOwnResult(planned, stored) || isUnsound(stored)) continue;
    outcomes.set(planned.hash, summariseCell(planned, stored, settings.gap));
    if (stored.release !== VERSION) releases.add(stored.release);
    for (const note of reuseNotes(stored)) notes.add(note);
  }

  const counts = { cells: distinct.length, reused: outcomes.size, computed: 0, failed: 0 };
  const finish = async (planned: PlannedCell, outcome: GridOutcome): Promise<void> => {
    if (isOwnResult(planned, outcome)) await store.write(planned, outcome);
    counts[outcome.outcome === 'failed' ? 'failed' : 'computed']++;
    outcomes.set(planned.hash, summariseCell(planned, outcome, settings.gap));
    onProgress?.(outcomes.size, distinct.length, Object.values(planned.labels).join(', '));
  };
  const missing = { cells: distinct.filter(({ hash }) => !outcomes.has(hash)), sources };
  if (missing.cells.length > 0)
    await (queue === undefined
      ? runLocally(missing, finish, options)
      : (await import('./queue-run.js')).runOnQueue(queue, missing, finish, signal, onMessage));

  withdrawContradicted(distinct, outcomes);
  for (const each of outcomes.values()) if ('notes' in each) each.notes.forEach((note) => notes.add(note));
  for (const source of sources.values()) {
    if ('synthetic' in source) sourceNotes(source).forEach((note) => notes.add(note));
    if ('qubo' in source) problemNotes(source).forEach((note) => notes.add(note));
  }
  if (releases.size > 0) notes.add(`Some cells were worked out by release ${[...releases].join(', ')}.`);
  const { description } = experiment;
  return {
    format: 'tensorfolio.run',
    version: 1,
    name: basename(file),
    description,
    settings,
    counts: { ...counts, missing: distinct.length - outcomes.size },
    ...summarise(cells, outcomes, unitOf(settings.windows)),
    notes: [...warnings, ...[...notes].sort()],
  };
}
