import { basename, dirname, resolve } from 'node:path';
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { checkLimit } from '../../core/size-limits.js';
import { validate } from '../../core/validate.js';
import { frontierOptions } from '../../frontier/frontier.js';
import type { PriceOptions } from '../../market/read/options.js';
import { syntheticMarket } from '../../market/synthetic.js';
import { selectWindow } from '../../market/window.js';
import { parseSize } from '../../problems/dynamic/sizes.js';
import { checkPrepareOptions } from '../../problems/prepare.js';
import { strategyOptions } from '../../problems/strategies/prepare.js';
import { findSolver, takesOption, usesCloud } from '../../catalogue/solvers.js';
import { solverOptions } from '../../solver/run-solver.js';
import { rowLabel } from '../../study/cell.js';
import { combinations } from '../../study/combinations.js';
import { checkForecastOptions } from '../../trading/rebalancer.js';
import type { Snapshot } from '../ansatz/snapshot.js';
import { readPrices } from '../read-prices.js';
import { readOrLibrary, readProblem } from '../read-problem.js';
import { CellFiles, type Settings } from './cell-files.js';
import type { DataEntry, Experiment } from './experiment-file.js';
import type { GridCell, Source } from './grid-cell.js';
import { hashOf } from './hash.js';

type Reading = Pick<PriceOptions, 'onWarning' | 'signal'>;

const MOST_CELLS = 100_000;

/** A cell with the hash of all its inputs, and its place in the tables. */
export interface PlannedCell {
  hash: string;
  labels: Record<string, string>;
  cell: GridCell;
  /** The ansatz modules that its options name, as they were hashed. */
  modules: Snapshot[];
}

export interface Grid {
  cells: PlannedCell[];
  sources: Map<string, Source>;
}

const MODEL_CHECKS: Record<Experiment['task'], (model: Record<string, unknown>) => unknown> = {
  solve: checkPrepareOptions,
  'time-to-target': checkPrepareOptions,
  frontier: (model) => validate(frontierOptions, model),
  backtest: checkForecastOptions,
  strategies: (model) => validate(strategyOptions, model),
};

/** `--date-order` is `dateOrder` in an experiment file. */
const flagsAsKeys = (text: string): string =>
  text.replace(/(?<!\S)--([a-z-]+)/g, (_, flag: string) =>
    flag.replace(/-(.)/g, (_dash, letter) => letter.toUpperCase()),
  );

/** Names the key of the experiment file in any input error that `check` throws. */
async function withKeyPath<T>(file: string, key: string, check: () => T): Promise<Awaited<T>> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [path, cause, fix] = [error.fault.path ?? '', error.fault.cause, error.fault.fix].map(flagsAsKeys);
    const place = error.fault.file === undefined && { file, path: [key, path].filter(Boolean).join('.') };
    throw new InputError({ ...error.fault, cause, fix, ...place });
  }
}

async function readSource(
  { prices, synthetic, problem, inputFormat, maximise, instance, ...options }: DataEntry,
  task: Experiment['task'],
  model: Record<string, unknown>,
  folder: string,
  reading: Reading,
): Promise<Source> {
  if (prices) {
    const table = await readPrices(
      prices.map((path) => resolve(folder, path)),
      { ...options, ...reading, keepPartial: task === 'backtest' },
    );
    // A cell is named by a hash of its table, so what its task does not use is left out.
    return { ...table, unadjusted: undefined, gaps: task === 'backtest' ? table.gaps : undefined };
  }
  if (synthetic) return selectWindow(syntheticMarket(synthetic), options);
  const moments = task === 'frontier' && (await readOrLibrary(resolve(folder, problem!)));
  if (moments) return moments;
  if (task !== 'solve' && task !== 'time-to-target')
    throw new InputError({ cause: `the task ${task} cannot start from this file`, fix: 'Give prices' });
  const stray = Object.keys(model).find((key) => key !== 'risk' && key !== 'maxUnits');
  if (stray)
    throw new InputError({ cause: `a problem file takes no option "${stray}"`, fix: 'Give prices, or leave it out' });
  return readProblem(resolve(folder, problem!), { ...model, inputFormat, maximise, instance });
}

/** Each solver with each combination of its options. */
async function solverRows(
  { solvers, ansatze, target }: Experiment,
  file: string,
): Promise<{ label: string; solver: string; toRun: Settings; toHash: Settings; modules: Snapshot[] }[]> {
  const rows = [];
  const files = new CellFiles(file);
  for (const [k, { name: solver, options: axes }] of solvers.entries()) {
    const circuits =
      ansatze && (await withKeyPath(file, `solvers[${k}]`, () => takesOption(solver, 'ansatz')))
        ? { ansatz: ansatze }
        : undefined;
    for (const options of combinations({ ...circuits, ...axes })) {
      await withKeyPath(file, `solvers[${k}]`, () => solverOptions(findSolver(solver), options));
      if (usesCloud(solver, options))
        throw new InputError({
          file,
          path: `solvers[${k}]`,
          cause: 'a grid sends no paid jobs',
          fix: 'Use solve or compare for those',
        });
      const settled = await withKeyPath(file, `solvers[${k}]`, () => files.settle(solver, { options, target }));
      rows.push({ label: rowLabel(solver, options), solver, ...settled });
    }
  }
  return rows;
}

/** Reads an experiment's data and lists its cells. Every option is checked before any work starts. */
export async function planGrid(experiment: Experiment, file: string, reading: Reading = {}): Promise<Grid> {
  const { task, data, sizes, timeLimit } = experiment;
  const axes = { ...(sizes && { size: sizes }), ...experiment.model };
  const [models, rows] = [combinations(axes), await solverRows(experiment, file)];
  const seeds =
    typeof experiment.seeds === 'number' ? range(experiment.seeds).map((k) => k + 1) : [...new Set(experiment.seeds)];
  checkLimit(data.length * models.length * rows.length * seeds.length, MOST_CELLS, 'cells', 'Split the experiment', {
    file,
  });
  await withKeyPath(file, 'sizes', () => sizes?.forEach(parseSize));

  const grid: Grid = { cells: [], sources: new Map() };
  for (const [k, { name: givenName, ...entry }] of data.entries()) {
    const origin =
      entry.prices?.map((path) => basename(path)).join(', ') ?? (entry.problem ? basename(entry.problem) : 'synthetic');
    const details = Object.entries({
      ...entry.synthetic,
      from: entry.from,
      to: entry.to,
      instance: entry.instance,
    }).flatMap(([key, value]) => (value === undefined ? [] : [`${key} ${value}`]));
    const name = givenName ?? [origin, ...details].join(', ');
    let source: string | undefined;
    for (const model of models) {
      if (!entry.problem || task === 'frontier') await withKeyPath(file, 'model', () => MODEL_CHECKS[task](model));
      if (source === undefined || entry.problem) {
        const read = await withKeyPath(file, `data[${k}]`, () =>
          readSource(entry, task, model, dirname(file), reading),
        );
        grid.sources.set((source = hashOf(read)), read);
      }
      const varied = Object.keys(axes).filter((key) => axes[key as keyof typeof axes]!.length > 1);
      const labels = {
        data: name,
        ...Object.fromEntries(
          varied.map((key) => [key, typeof model[key] === 'string' ? model[key] : JSON.stringify(model[key])]),
        ),
      };
      for (const { label, solver, toRun, toHash, modules } of rows) {
        for (const seed of seeds) {
          const cell: GridCell = { task, source, model, solver, seed, timeLimit, ...toRun };
          const hash = hashOf({ ...cell, ...toHash });
          grid.cells.push({ hash, labels: task === 'frontier' ? labels : { ...labels, solver: label }, cell, modules });
        }
      }
    }
  }
  return grid;
}
