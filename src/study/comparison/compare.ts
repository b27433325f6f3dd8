import { z } from 'zod';
import type { Reference } from '../../catalogue/reference.js';
import { DEFAULT_ROWS, needsMainThread, usesCloud } from '../../catalogue/solvers.js';
import { billText, totalOf } from '../../circuit/device/bill.js';
import { screeningNotes } from '../../cluster/screening.js';
import { checkKeys, checkPrices } from '../../core/arguments.js';
import { range } from '../../core/arrays.js';
import { host, type Host } from '../../core/host.js';
import { mapLimited } from '../../core/map-limited.js';
import { INTERRUPTED, type Progress } from '../../core/progress.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { validate } from '../../core/validate.js';
import { counted } from '../../core/wording.js';
import type { PriceTable } from '../../market/prices.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { dynamicOptions } from '../../problems/dynamic/prepare.js';
import { dataNotes } from '../../problems/notes.js';
import type { QuboForm } from '../../problems/qubo-form.js';
import type { Cloud } from '../../solver/cloud.js';
import { countsOfRun, type CountsSettings } from '../../solver/counts.js';
import { runSettingsSchema } from '../../solver/run-solver.js';
import type { Solver } from '../../solver/solver.js';
import { comparisonBound, comparisonCell, failure, rowLabel, solveCell, type CellOutcome } from '../cell.js';
import { TARGET_GAP } from '../repeats/observation.js';
import { clusterView } from './cluster-view.js';
import { hasFunction } from '../job-pool.js';
import { checkedColumn, prepareColumns, type PreparedColumn } from './columns.js';
import type { Comparison, ComparisonCell } from './comparison.js';
import { chooseRows, type Row } from './rows.js';
import { withStatistics } from './statistics.js';

/** The sizes and solvers of {@link compare}, and the model from which each size is built. */
export interface CompareOptions extends QuboForm {
  /** Default: XS to XXL, leaving a reason in the columns for which the prices do not suffice. */
  sizes?: string[];
  /** Built-in names, paths of modules or programs, or your own solvers. `myopic` is always the first row. */
  solvers?: (string | Solver)[];
  /** Options by solver name. */
  options?: Record<string, Record<string, unknown>>;
  /** Options for every compared solver that has them, such as `ansatz`. */
  common?: Record<string, unknown>;
  model?: Omit<z.input<typeof dynamicOptions>, 'size'>;
  /** The first seed. Default 1. */
  seed?: number;
  /** How many seeds each solver runs on each problem. Default 1. */
  seeds?: number;
  /** How many start dates each size is planned from, spread evenly across the prices. Default 1. */
  windows?: number;
  /** The gap whose time to reach is set against the qubits. Default 0.01. */
  gap?: number;
  /** Seconds for each run. Without it each solver does its fixed amount of work, cut short at `cutoff`. */
  timeLimit?: number;
  /** Default 10, unless there is a time limit. With Infinity, no figure but the times depends on the machine. */
  cutoff?: number;
  /** Runs at a time; each has one thread. Default, and at most: the number of cores. */
  threads?: number;
  signal?: AbortSignal;
  /** For runs that use a paid service. They are made on this thread, and share its caps. */
  cloud?: Cloud;
  /** Called with the counts of each circuit of those runs. */
  onCounts?: CountsSettings['onCounts'];
  onProgress?: Progress;
}

const KEYS = [
  ...(['sizes', 'solvers', 'options', 'common', 'model', 'seed', 'seeds', 'windows', 'gap'] as const),
  ...([
    'timeLimit',
    'cutoff',
    'threads',
    'signal',
    'cloud',
    'onCounts',
    'onProgress',
    'encoding',
    'penaltyScale',
  ] as const),
] as const;

const settingsSchema = runSettingsSchema.extend({
  seeds: z.int().min(1).default(1),
  windows: z.int().min(1).default(1),
  gap: z.number().min(0).default(TARGET_GAP),
});

/** Seconds after which a run without a time limit is stopped. */
const CUTOFF = 10;

/** The least and the most seconds for the proof of a problem. Between those it gets as long as a run. */
const [LEAST_BOUND_SECONDS, MOST_BOUND_SECONDS] = [10, 600];

const NOT_BEGUN = 'interrupted before it started';

/** The work of a comparison. Its cells, and its references by size and window, are filled in as they finish. */
interface Grid {
  prepared: PreparedColumn[];
  rows: Row[];
  cells: ComparisonCell[][];
  references: (Reference | undefined)[][];
}

/** The threads of someone who watches the runs, as the playground does. */
type Watcher = Pick<Host, 'cores' | 'openThreads'>;

/** Makes every run, and each problem's proof. A run that never began keeps the outcome that it has. */
async function runCells(
  { prepared, rows, cells, references }: Grid,
  settings: CompareOptions & { cutoff: number },
  watcher?: Watcher,
): Promise<void> {
  const { timeLimit, cutoff, threads: wanted = Infinity, signal, cloud, onProgress } = settings;
  const threads = Math.min(wanted, (watcher ?? host()).cores);
  const workers = (watcher ?? host()).openThreads(threads, signal);
  const seconds = Math.min(MOST_BOUND_SECONDS, Math.max(LEAST_BOUND_SECONDS, cutoff));
  // Runs on this thread take turns, or each would count the others' time as its own.
  let turn: Promise<unknown> = Promise.resolve();
  const solve = (problem: PreparedColumn['problems'][number], { size, solver: name, window, seed }: ComparisonCell) => {
    const { given, options } = rows.find((row) => row.name === name)!;
    const input = { problem, options, seed, timeLimit, cutoff };
    if (typeof given === 'string' && usesCloud(given, options)) {
      const counts = countsOfRun(settings, `${size}, ${name}, window ${window}, seed ${seed}`);
      return solveCell({ ...input, ...counts, solver: given }, signal, cloud);
    }
    // Neither a function nor the wish for a dry run can go to another thread.
    if (typeof given === 'string' && !hasFunction(options) && !needsMainThread(given, options) && !cloud?.dryRun)
      return workers.run(comparisonCell, { ...input, solver: given }).catch(failure);
    const dry = cloud?.dryRun ? cloud : undefined;
    return (turn = turn.then(() => solveCell({ ...input, solver: given }, signal, dry))) as Promise<CellOutcome>;
  };

  const jobs = prepared.flatMap(({ column: { size }, problems }, c) => [
    ...problems.map((problem, window) => ({
      ...{ c, window, seed: -1, label: `${size} optimum` },
      work: async () => {
        references[c][window] = await workers.run(comparisonBound, { problem, seconds }).catch(() => undefined);
      },
    })),
    ...(problems.length > 0 ? cells[c] : []).map((cell, k) => ({
      ...{ c, window: cell.window, seed: cell.seed, label: `${size} ${cell.solver}` },
      work: async () => {
        const { solver, window, seed } = cell;
        cells[c][k] = { size, solver, window, seed, ...(await solve(problems[window], cell)) };
      },
    })),
  ]);
  // Whole tables are finished one after another, for a run that is stopped. Large sizes lead, so that threads end together,
  // unless someone waits for the first cells.
  jobs.sort((a, b) => a.window - b.window || a.seed - b.seed || (watcher ? a.c - b.c : b.c - a.c));
  let done = 0;
  await mapLimited(jobs, threads, async ({ label, work }) => {
    if (signal?.aborted) return;
    onProgress?.(done, jobs.length, label);
    await work();
    done++;
  }).finally(() => workers.close());
}

function billNotes(cells: ComparisonCell[]): string[] {
  const bills = cells.flatMap((cell) => (cell.outcome !== 'solved' && cell.bill ? [cell.bill] : []));
  return bills.length > 0
    ? [`Dry run: in all, ${counted(bills.length, 'run')} would send ${billText(totalOf(bills))}.`]
    : [];
}

/** A comparison that has begun. */
export interface Comparing {
  /** Resolves when every run has ended. */
  ended: Promise<void>;
  /** The problem of each size, in its first window. */
  problems: (TrajectoryProblem | undefined)[];
  /** The comparison as it stands. `soFar` gives what a run that is under way has found. */
  standing(soFar?: (cell: ComparisonCell) => CellOutcome | undefined): Comparison;
}

/** Runs solvers on sizes built from one set of prices, each beside that size's proven optimum or bound. */
export async function compare(prices: PriceTable, given: CompareOptions = {}): Promise<Comparison> {
  const { ended, standing } = await beginComparison(prices, given);
  await ended;
  return standing();
}

export async function beginComparison(
  prices: PriceTable,
  given: CompareOptions,
  watcher?: Watcher,
): Promise<Comparing> {
  checkPrices(prices);
  const { known: settings, warnings } = checkKeys(given, KEYS, 'compare');
  if (Reflect.get(Object(settings.model), 'size') !== undefined) {
    warnings.push('compare has no option "model.size", and ignores it. It has "sizes".');
    host().warn(warnings.at(-1)!);
  }
  const { seed = 1, seeds, windows, gap, timeLimit, cutoff = timeLimit ?? CUTOFF } = validate(settingsSchema, settings);
  const { encoding, penaltyScale } = settings;
  const form = { ...(encoding && { encoding }), ...(penaltyScale && { penaltyScale }) };
  const rows = await chooseRows(settings.solvers ?? DEFAULT_ROWS, settings.options, settings.common);
  checkLimit(seeds * windows * rows.length, LIMITS.cells, 'runs of one size', 'Give fewer seeds or windows');
  const prepared = prepareColumns(prices, settings.sizes, settings.model, windows, form);

  const cells = prepared.map(({ column: { size, reason = NOT_BEGUN } }) =>
    range(windows).flatMap((window) =>
      range(seeds).flatMap((k) =>
        rows.map(({ name }): ComparisonCell => ({
          size,
          solver: name,
          window,
          seed: seed + k,
          outcome: 'declined',
          reason,
        })),
      ),
    ),
  );
  const references = prepared.map((): Grid['references'][number] => []);

  const { source, synthetic, assets, dates } = prices;
  const clustering = prepared.findLast(({ problems }) => problems.length > 0)?.clustering;
  const standing: Comparing['standing'] = (soFar) => {
    const checked = prepared.map((each, c) =>
      checkedColumn(
        each,
        cells[c].map((cell) => ({ ...cell, ...soFar?.(cell) })),
        references[c],
      ),
    );
    return withStatistics({
      format: 'tensorfolio.comparison',
      version: 1,
      data: { source, synthetic, assets: assets.length, from: dates[0], to: dates.at(-1)! },
      model: settings.model ?? {},
      ...form,
      ...{ seed, seeds, windows, gap, timeLimit: timeLimit ?? null, cutoff: Number.isFinite(cutoff) ? cutoff : null },
      notes: [
        ...warnings,
        ...billNotes(cells.flat()),
        ...dataNotes({ data: { source, synthetic, hindsight: true } }),
        ...screeningNotes(clustering?.dropped.map((n) => assets[n]) ?? []),
        ...(settings.signal?.aborted ? [INTERRUPTED] : []),
      ],
      columns: checked.map(({ column }) => column),
      clustering: clustering && clusterView(prices, clustering),
      rows: rows.map(({ name, options }) => ({ solver: name, label: rowLabel(name, options) })),
      cells: checked.flatMap((each) => each.cells),
    });
  };
  const ended = runCells({ prepared, rows, cells, references }, { ...settings, cutoff }, watcher);
  return { ended, problems: prepared.map(({ problems }) => problems[0]), standing };
}
