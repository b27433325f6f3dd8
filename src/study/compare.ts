import { z } from 'zod';
import type { Clustering } from '../cluster/clustering.js';
import { screeningNotes } from '../cluster/screening.js';
import { checkKeys, checkPrices } from '../core/arguments.js';
import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import { mapLimited } from '../core/map-limited.js';
import type { Progress } from '../core/progress.js';
import { validate } from '../core/validate.js';
import { listed, suggest } from '../core/wording.js';
import type { PriceTable } from '../market/prices.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { dynamicOptions, prepareDynamic } from '../problems/dynamic/prepare.js';
import { parseSize, SIZE_NAMES } from '../problems/dynamic/sizes.js';
import { dataNotes } from '../problems/notes.js';
import { parseProblem } from '../problems/parse.js';
import { qubitCount } from '../problems/problem.js';
import {
  BASELINE_ROWS,
  checkOptions,
  DEFAULT_ROWS,
  describeSolver,
  findSolver,
  SOLVERS,
  takesOption,
  usesCloud,
} from '../catalogue/solvers.js';
import type { Cloud } from '../solver/cloud.js';
import type { Reference } from '../catalogue/reference.js';
import type { Bound } from '../solver/proof.js';
import { runSettingsSchema } from '../solver/run-solver.js';
import {
  comparisonBound,
  comparisonCell,
  failure,
  rowLabel,
  solveCell,
  type CellInput,
  type CellOutcome,
} from './cell.js';
import { clusterView, type ClusterView } from './cluster-view.js';
import { crossCheck } from './cross-check.js';

/** The sizes and solvers of {@link compare}, and the model from which each size is built. */
export interface CompareOptions {
  /** Default: XS to XXL, leaving a reason in the columns for which the prices do not suffice. */
  sizes?: string[];
  /** `myopic` is always the first row. */
  solvers?: string[];
  /** Options by solver name. */
  options?: Record<string, Record<string, unknown>>;
  /** Options for every compared solver that has them, such as `ansatz`. */
  common?: Record<string, unknown>;
  model?: Omit<z.input<typeof dynamicOptions>, 'size'>;
  seed?: number;
  /** Seconds for each cell. Without it each solver does its fixed amount of work, cut short at `cutoff`. */
  timeLimit?: number;
  cutoff?: number;
  /** Cells at a time; each has one thread. Default, and at most: the number of cores. */
  threads?: number;
  signal?: AbortSignal;
  /** For cells that use a paid service. They run on this thread, and share its caps. */
  cloud?: Cloud;
  onProgress?: Progress;
}

const KEYS = [
  'sizes',
  'solvers',
  'options',
  'common',
  'model',
  'seed',
  'timeLimit',
  'cutoff',
  'threads',
  'signal',
  'cloud',
  'onProgress',
] as const;

export interface Column {
  size: string;
  /** Why the prices do not make this size; the other keys are then absent. */
  reason?: string;
  assets?: number;
  periods?: number;
  qubits?: number;
  /** What turns the Sharpe ratio of Eq. 8 into the usual yearly one. */
  annualisingFactor?: number;
  bound?: Bound;
  /** Set if a feasible plan contradicted a bound for this size, which is then not used. */
  fault?: string;
}

/** What {@link compare} gives: a column for each size, a row for each solver, and in each cell a result or a reason. */
export interface Comparison {
  format: 'tensorfolio.comparison';
  version: 1;
  data: { source: string; synthetic: boolean; assets: number; from: string; to: string };
  model: Record<string, unknown>;
  seed: number;
  notes: string[];
  columns: Column[];
  /** How the assets were grouped for the last size. */
  clustering?: ClusterView;
  rows: { solver: string; label: string }[];
  cells: (CellOutcome & { size: string; solver: string })[];
}

/** Seconds after which a cell without a time limit is stopped. */
export const CUTOFF = 10;
const BOUND_SECONDS = 10;

function prepareColumns(
  prices: PriceTable,
  { sizes, model }: CompareOptions,
): { column: Column; problem?: TrajectoryProblem; clustering?: Clustering }[] {
  validate(z.array(z.string()).min(1).optional(), sizes, { path: 'sizes' });
  const names = new Set((sizes ?? SIZE_NAMES).map((size) => parseSize(size).name));
  let earlier: Clustering | undefined;
  return [...names].map((size, i) => {
    try {
      const { spec, clustering, annualisingFactor } = prepareDynamic(
        prices,
        validate(dynamicOptions, { ...model, size }),
        earlier,
      );
      earlier = clustering;
      const problem = parseProblem(spec);
      return {
        problem,
        clustering,
        column: {
          size,
          assets: problem.assets.length,
          periods: problem.periods.length,
          qubits: qubitCount(problem),
          annualisingFactor,
        },
      };
    } catch (error) {
      if (sizes || i === 0 || !(error instanceof InputError)) throw error;
      return { column: { size, reason: error.fault.cause } };
    }
  });
}

/** The solvers in their order, each with its options, which are checked before any work starts. */
async function chooseRows({
  solvers = DEFAULT_ROWS,
  options = {},
  common = {},
}: CompareOptions): Promise<Record<string, Record<string, unknown>>> {
  const names = [...new Set([...BASELINE_ROWS, ...solvers])];
  const idle = Object.keys(options).find((name) => !names.includes(findSolver(name).name));
  if (idle) throw new InputError({ cause: `${idle} has options, but is not compared`, fix: 'Add it to --solvers' });
  const rows = Object.fromEntries(names.map((name) => [findSolver(name).name, { ...options[name] }]));
  for (const [key, value] of Object.entries(common)) {
    const takers = SOLVERS.filter(({ name, traits }) => !traits?.inner && takesOption(name, key)).map(
      ({ name }) => name,
    );
    if (value === undefined) continue;
    if (!takers.some((name) => name in rows)) {
      const offered = names.flatMap((name) => describeSolver(findSolver(name)).options.map((option) => option.name));
      const fix = takers.length > 0 ? `Compare one of ${listed(takers)}` : suggest(key, [...new Set(offered)]);
      throw new InputError({ path: key, cause: 'no compared solver has this option', fix });
    }
    for (const name of takers) if (name in rows) rows[name] = { [key]: value, ...rows[name] };
  }
  for (const name of names) await checkOptions(name, rows[name]);
  return rows;
}

/** One size with its cells, after their answers have tested each other's proofs and that of `reference`. */
export function checkedColumn(
  problem: TrajectoryProblem,
  column: Column,
  cells: Comparison['cells'],
  reference?: Partial<Reference>,
): { column: Column; cells: Comparison['cells'] } {
  const solved = cells.filter((cell) => cell.outcome === 'solved');
  const { results, ...proof } = crossCheck(
    problem,
    solved.map(({ result }) => result),
    reference,
  );
  return {
    column: { ...column, ...proof },
    cells: cells.map((cell) => (cell.outcome === 'solved' ? { ...cell, result: results[solved.indexOf(cell)] } : cell)),
  };
}

/** Runs solvers on sizes built from one set of prices, each beside that size's proven optimum or bound. */
export async function compare(prices: PriceTable, given: CompareOptions = {}): Promise<Comparison> {
  checkPrices(prices);
  const { known: settings, warnings } = checkKeys(given, KEYS, 'compare');
  if (Reflect.get(Object(settings.model), 'size') !== undefined) {
    warnings.push('compare has no option "model.size", and ignores it. It has "sizes".');
    host().warn(warnings.at(-1)!);
  }
  validate(runSettingsSchema, settings);
  const { seed = 1, timeLimit, cutoff = timeLimit ?? CUTOFF, signal, onProgress } = settings;
  const options = await chooseRows(settings);
  const solvers = Object.keys(options);
  const prepared = prepareColumns(prices, settings);
  const threads = Math.min(settings.threads ?? Infinity, host().cores);
  const workers = host().openThreads(threads, signal);

  const outcomes = new Map<string, CellOutcome>();
  const references = new Map<string, Reference | undefined>();
  // Large sizes go first, so that the threads finish together.
  const jobs = prepared.toReversed().flatMap(({ column, problem }) => {
    if (!problem) return [];
    const bound = async (): Promise<void> => {
      const input = { problem, seconds: Math.max(BOUND_SECONDS, cutoff) };
      references.set(column.size, await workers.run(comparisonBound, input).catch(() => undefined));
    };
    const cell = (solver: string) => async (): Promise<void> => {
      const input: CellInput = { problem, solver, options: options[solver], seed, timeLimit, cutoff };
      outcomes.set(
        `${column.size} ${solver}`,
        usesCloud(solver, input.options)
          ? await solveCell(input, signal, settings.cloud)
          : await workers.run(comparisonCell, input).catch(failure),
      );
    };
    return [
      { label: `${column.size} optimum`, work: bound },
      ...solvers.map((solver) => ({ label: `${column.size} ${solver}`, work: cell(solver) })),
    ];
  });
  let done = 0;
  await mapLimited(jobs, threads, async ({ label, work }) => {
    onProgress?.(done, jobs.length, label);
    if (!signal?.aborted) await work();
    done++;
  }).finally(() => workers.close());

  const checked = prepared.map(({ column, problem }) => {
    const { size, reason = 'interrupted before it started' } = column;
    const cells = solvers.map((solver) => ({
      size,
      solver,
      ...(outcomes.get(`${size} ${solver}`) ?? { outcome: 'declined' as const, reason }),
    }));
    return problem ? checkedColumn(problem, column, cells, references.get(size)) : { column, cells };
  });
  const { source, synthetic, assets, dates } = prices;
  const clustering = prepared.findLast(({ problem }) => problem)?.clustering;
  return {
    format: 'tensorfolio.comparison',
    version: 1,
    data: { source, synthetic, assets: assets.length, from: dates[0], to: dates.at(-1)! },
    model: settings.model ?? {},
    seed,
    notes: [
      ...warnings,
      ...dataNotes({ data: { source, synthetic, hindsight: true } }),
      ...screeningNotes(clustering?.dropped.map((n) => assets[n]) ?? []),
    ],
    columns: checked.map(({ column }) => column),
    clustering: clustering && clusterView(prices, clustering),
    rows: solvers.map((solver) => ({ solver, label: rowLabel(solver, options[solver]) })),
    cells: checked.flatMap(({ cells }) => cells),
  };
}

/** Each fault in a proof, with its size. */
export function faultsOf({ columns, cells }: Comparison): { size: string; fault: string }[] {
  return columns.flatMap(({ size, fault }) => {
    const own = cells.map((cell) => (cell.size === size && cell.outcome === 'solved' ? cell.result.fault : undefined));
    return [...new Set([fault, ...own])].flatMap((each) => (each ? [{ size, fault: each }] : []));
  });
}
