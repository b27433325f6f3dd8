import { basename, dirname, resolve } from 'node:path';
import { range } from '../../core/arrays.js';
import { InputError, settingOfFlag } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { validate } from '../../core/validate.js';
import { frontierOptions } from '../../frontier/frontier.js';
import type { PriceOptions } from '../../market/read/options.js';
import { syntheticMarket } from '../../market/synthetic.js';
import { selectWindow } from '../../market/window.js';
import { dynamicOptions, windowStarts } from '../../problems/dynamic/prepare.js';
import { parseSize } from '../../problems/dynamic/sizes.js';
import { checkPrepareOptions } from '../../problems/prepare.js';
import { strategyOptions } from '../../problems/strategies/prepare.js';
import { findSolver, isSolverPath, takesOption, usesCloud } from '../../catalogue/solvers.js';
import { usesQubo } from '../../solver/idle-settings.js';
import { solverOptions } from '../../solver/run-solver.js';
import { rowLabel } from '../../study/cell.js';
import type { RunRow, RunSettingsSummary } from '../../study/run-summary.js';
import { checkForecastOptions } from '../../trading/rebalancer.js';
import type { Snapshot } from '../user-code/snapshot.js';
import { readPrices } from '../read-prices.js';
import { readOrLibrary, readProblem } from '../read-problem.js';
import { areInStep, checkTogether, pointsOf, type GridPoint } from './axes.js';
import { CellFiles, type Settings } from './cell-files.js';
import type { DataEntry, Experiment } from './experiment-file.js';
import type { GridCell, Source } from './grid-cell.js';
import { hashOf } from './hash.js';

type Reading = Pick<PriceOptions, 'onWarning' | 'signal'>;

/** A cell with the hash of all its inputs, and its place in the tables. */
export interface PlannedCell {
  hash: string;
  labels: Record<string, string>;
  /** Each setting on its own: those of the labels, with the solver's name apart from its options. */
  settings: RunRow['settings'];
  cell: GridCell;
  /** Which of its row's start dates it has, from 0. */
  window: number;
  /** The user's code that it runs, as it was hashed. */
  modules: Snapshot[];
}

export interface Grid {
  cells: PlannedCell[];
  sources: Map<string, Source>;
}

/** A solver with one choice of its options. */
interface SolverRow {
  label: string;
  name: string;
  point: GridPoint;
  /** Whether the QUBO's form can touch it. */
  seesQubo: boolean;
  toRun: Settings & { solver: string };
  toHash: Settings & { solver: unknown };
  modules: Snapshot[];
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
  text.replace(/(?<!\S)--([a-z-]+)/g, (_, flag: string) => settingOfFlag(flag));

/** Names the key of the experiment file in any input error that `check` throws. */
async function withKeyPath<T>(file: string, key: string, check: () => T): Promise<Awaited<T>> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [path, cause, fix] = [error.fault.path ?? '', error.fault.cause, error.fault.fix].map(flagsAsKeys);
    const place = error.fault.file === undefined && { file, path: [...new Set([key, path])].filter(Boolean).join('.') };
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
async function solverRows({ solvers, ansatze, target, together }: Experiment, file: string): Promise<SolverRow[]> {
  const rows: SolverRow[] = [];
  const files = new CellFiles(file);
  for (const [k, { name: solver, options: axes }] of solvers.entries()) {
    const own = isSolverPath(solver) ? await files.solver(solver) : undefined;
    const circuits =
      ansatze && !own && (await withKeyPath(file, `solvers[${k}]`, () => takesOption(solver, 'ansatz')))
        ? { ansatz: ansatze }
        : undefined;
    for (const point of pointsOf({ ...circuits, ...axes }).filter((each) => areInStep(together, each))) {
      const options = point.values;
      await withKeyPath(file, `solvers[${k}]`, () => solverOptions(own?.solver ?? findSolver(solver), options));
      if (usesCloud(solver, options))
        throw new InputError({
          file,
          path: `solvers[${k}]`,
          cause: 'a grid sends no paid jobs',
          fix: 'Use solve or compare for those',
        });
      const settled = await withKeyPath(file, `solvers[${k}]`, () => files.settle(solver, { options, target }));
      rows.push({
        ...{ label: rowLabel(solver, options), name: solver, point },
        // The grid of a target may set the option that makes a solver work on the QUBO.
        seesQubo: own !== undefined || target !== undefined || usesQubo(findSolver(solver), options),
        toRun: { ...settled.toRun, solver: own?.toRun ?? solver },
        toHash: { ...settled.toHash, solver: own?.toHash ?? solver },
        modules: own ? [own.module] : settled.modules,
      });
    }
  }
  return rows;
}

/** The model of each window. The first is the model as it was given, so that its cells are those of a single window. */
function windowModels({ task, windows }: Experiment, model: GridCell['model'], source: Source): GridCell['model'][] {
  if (windows === 1) return [model];
  const { model: name = 'dynamic', ...options } = model;
  if (!['solve', 'time-to-target'].includes(task) || name !== 'dynamic' || !('dates' in source))
    throw new InputError({
      cause: 'only a dynamic problem that is made from prices and solved has start dates to spread',
      fix: 'Leave it out, or list sets of data with their own from and to',
    });
  const starts = windowStarts(source, validate(dynamicOptions, options), windows);
  return starts.map((start) => ({ ...model, ...(start && { start }) }));
}

const asText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

/** An option that has the name of another setting is told apart by its solver's. */
function settingsOf(common: Record<string, unknown>, row: SolverRow | undefined): RunRow['settings'] {
  const options = Object.entries(row?.point.values ?? {}).map(([key, value]) => [
    key in common || key === 'solver' ? `${row!.name} ${key}` : key,
    value,
  ]);
  const all = [...Object.entries(common), ...(row ? [['solver', row.name]] : []), ...options];
  return Object.fromEntries(all.map(([key, value]) => [key, typeof value === 'number' ? value : asText(value)]));
}

function datesOf(source: Source): { from?: string; to?: string } {
  const dates = 'dates' in source ? source.dates : 'periods' in source ? source.periods : [];
  return { from: dates[0], to: dates.at(-1) };
}

/** Reads an experiment's data and lists its cells. Every option is checked before any work starts. */
export async function planGrid(
  experiment: Experiment,
  file: string,
  reading: Reading = {},
): Promise<Grid & { settings: RunSettingsSummary; notes: Set<string> }> {
  const { task, data, sizes, windows, gap, timeLimit, encoding, penaltyScale, together, ansatze } = experiment;
  const axes = { ...(sizes && { size: sizes }), ...experiment.model };
  const formAxes = { ...(encoding && { encoding }), ...(penaltyScale && { penaltyScale }) };
  const optionAxes = experiment.solvers.map(({ options }) => options);
  checkTogether(together, [axes, formAxes, ...optionAxes, ...(ansatze ? [{ ansatz: ansatze }] : [])], file);
  if (task === 'frontier' && (encoding ?? penaltyScale))
    throw new InputError({
      file,
      cause: 'the task frontier makes no QUBO',
      fix: 'Leave out encoding and penaltyScale',
    });
  const [models, forms] = [axes, formAxes].map((own) => pointsOf(own).filter((each) => areInStep(together, each)));
  const rows = await solverRows(experiment, file);
  const seeds =
    typeof experiment.seeds === 'number' ? range(experiment.seeds).map((k) => k + 1) : [...new Set(experiment.seeds)];
  checkLimit(
    data.length * models.length * forms.length * rows.length * seeds.length * windows,
    LIMITS.cells,
    'cells',
    'Split the experiment',
    {
      file,
    },
  );
  await withKeyPath(file, 'sizes', () => sizes?.forEach(parseSize));

  const grid = { cells: [] as PlannedCell[], sources: new Map<string, Source>(), notes: new Set<string>() };
  const single = Object.entries({ ...axes, ...formAxes }).filter(([, values]) => values.length === 1);
  const fixed = Object.fromEntries(single.map(([key, [value]]) => [key, value]));
  const settings: RunSettingsSummary = {
    task,
    data: [],
    model: fixed,
    seeds,
    windows,
    timeLimit: timeLimit ?? null,
    gap,
  };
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
    for (const modelPoint of models) {
      const model = modelPoint.values;
      if (!entry.problem || task === 'frontier') await withKeyPath(file, 'model', () => MODEL_CHECKS[task](model));
      if (source === undefined || entry.problem) {
        const read = await withKeyPath(file, `data[${k}]`, () =>
          readSource(entry, task, model, dirname(file), reading),
        );
        grid.sources.set((source = hashOf(read)), read);
        settings.data[k] = { name, ...datesOf(read) };
      }
      const starts = await withKeyPath(file, 'windows', () =>
        windowModels(experiment, model, grid.sources.get(source!)!),
      );
      const inStep = forms.flatMap((form) =>
        rows.filter(({ point }) => areInStep(together, modelPoint, form, point)).map((row) => ({ form, row })),
      );
      for (const [window, own] of starts.entries()) {
        for (const { form, row } of inStep) {
          const varied = Object.entries({ ...model, ...form.values }).filter(([key]) => !(key in fixed));
          const named = task === 'frontier' ? [] : [['solver', row.label]];
          const labels = Object.fromEntries([
            ['data', name],
            ...varied.map(([key, value]) => [key, asText(value)]),
            ...named,
          ]);
          const apart = settingsOf(
            { data: name, ...Object.fromEntries(varied) },
            task === 'frontier' ? undefined : row,
          );
          // A solver that never sees the QUBO has the same cell under every form, which is then solved once.
          if (!row.seesQubo && (encoding ?? penaltyScale))
            grid.notes.add(`The encoding and the penalty have no effect on ${row.label}, as it never sees the QUBO.`);
          for (const seed of seeds) {
            const cell: GridCell = {
              task,
              source,
              model: own,
              seed,
              timeLimit,
              ...row.toRun,
              ...(row.seesQubo && form.values),
            };
            grid.cells.push({
              hash: hashOf({ ...cell, ...row.toHash }),
              labels,
              settings: apart,
              cell,
              window,
              modules: row.modules,
            });
          }
        }
      }
    }
  }
  return { ...grid, settings };
}
