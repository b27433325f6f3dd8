import { mean } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Job } from '../../core/host.js';
import { frontier, pointGap } from '../../frontier/frontier.js';
import type { Moments } from '../../market/moments.js';
import type { PriceTable } from '../../market/prices.js';
import { prepare } from '../../problems/prepare.js';
import type { Problem } from '../../problems/problem.js';
import { quboCost, type QuboCost } from '../../problems/qubo-cost.js';
import { withQuboForm, type QuboForm } from '../../problems/qubo-form.js';
import { openSolver } from '../../catalogue/solvers.js';
import { reference, type Reference } from '../../catalogue/reference.js';
import { resultInOwnSense } from '../../solver/own-sense.js';
import { withFault } from '../../solver/proof.js';
import type { Result } from '../../solver/result.js';
import { runSolver } from '../../solver/run-solver.js';
import { withFewSamples } from '../../solver/samples.js';
import { allocateStrategies } from '../../study/allocate-strategies.js';
import { failure } from '../../study/cell.js';
import { crossCheck } from '../../study/cross-check.js';
import { sampleFigures } from '../../study/repeats/observation.js';
import { timeToTarget } from '../../study/time-to-target.js';
import { backtest } from '../../trading/backtest.js';
import { changedFile, withSnapshots, type Snapshot } from '../user-code/snapshot.js';
import type { Experiment } from './experiment-file.js';

export type Source = PriceTable | Moments | Problem;

/**
 * One cell of an experiment's grid: a task with one choice of data, model, solver and seed. `source` hashes the data.
 */
export interface GridCell extends Pick<Experiment, 'task' | 'timeLimit' | 'target'>, QuboForm {
  source: string;
  model: Record<string, unknown>;
  solver: string;
  options: Record<string, unknown>;
  seed: number;
}

type Figures = Record<string, number | null>;

/** `figures` go into the tables, and `output` is what the task's own command would print as JSON. */
export type GridOutcome =
  | { outcome: 'solved'; figures: Figures; output: { notes: string[] }; qubo?: QuboCost }
  | { outcome: 'declined' | 'failed'; reason: string };

const BOUND_SECONDS = 5;

/** Neighbouring cells mostly share their problem, so a thread keeps the last one and its bound. */
let last:
  | { key: string; problem: Problem; reference?: Promise<Reference>; costs: Record<string, QuboCost | undefined> }
  | undefined;

function problemOf({ source: hash, model }: GridCell, source: Source): NonNullable<typeof last> {
  const key = JSON.stringify([hash, model]);
  if (last?.key !== key)
    last = { key, costs: {}, problem: 'kind' in source ? source : prepare(source as PriceTable, model) };
  return last;
}

/** A table has no room to say that a gap rests on a solver's own claim, so it shows none. */
const provenGap = ({ gap, boundBy }: Result): number | null => (boundBy?.claimed ? null : gap);

function resultFigures(result: Result): Figures {
  const { status, objective, metrics, seconds } = result;
  return status === 'infeasible'
    ? { objective: null, seconds, ...sampleFigures(result) }
    : { objective, gap: provenGap(result), ...metrics, seconds, ...sampleFigures(result) };
}

async function perform(
  cell: GridCell,
  source: Source,
  signal?: AbortSignal,
): Promise<{ figures: Figures; output: { notes: string[] }; qubo?: QuboCost }> {
  const { task, model, options, seed, timeLimit, encoding, penaltyScale } = cell;
  const solver = await openSolver(cell.solver);
  const settings = { solver, options, seed, timeLimit, encoding, penaltyScale, signal };
  if (task === 'frontier') {
    const output = await frontier(source as PriceTable, { ...model, seed, signal });
    const gaps = output.points.map(pointGap);
    return {
      output,
      figures: {
        points: gaps.length,
        gap: mean(gaps) || 0,
        seconds: output.seconds,
      },
    };
  }
  if (task === 'backtest') {
    const output = await backtest(source as PriceTable, { ...settings, model });
    const [{ return: gain, volatility, sharpe, drawdown, turnover, fees }] = output.portfolios;
    return { output, figures: { return: gain, volatility, sharpe, drawdown, turnover, fees, seconds: output.seconds } };
  }
  if (task === 'strategies') {
    const output = await allocateStrategies(source as PriceTable, { ...settings, model });
    const { result, inSample, outOfSample, diversification } = output;
    const sharpes = {
      'Sharpe in sample': inSample?.allocation.sharpe ?? null,
      'Sharpe later': outOfSample?.allocation.sharpe ?? null,
    };
    return {
      output,
      figures: {
        objective: result.objective,
        gap: provenGap(result),
        ...sharpes,
        diversification: diversification.allocation,
        seconds: result.seconds,
      },
    };
  }
  const prepared = problemOf(cell, source);
  if (task === 'time-to-target') {
    const output = await timeToTarget(prepared.problem, {
      ...settings,
      ...cell.target,
      seed: 1 + (seed - 1) * (cell.target?.trials ?? 20),
    });
    return { output, figures: { 'seconds to target': output.seconds } };
  }
  const result = withFewSamples(await runSolver(solver, prepared.problem, settings));
  const isProven = result.status === 'optimal' && result.claimedBound === undefined;
  const found = isProven ? undefined : await (prepared.reference ??= reference(prepared.problem, BOUND_SECONDS));
  const { results, fault } = crossCheck(prepared.problem, [result], found);
  const output = resultInOwnSense(prepared.problem, fault ? withFault(results[0], fault) : results[0]);
  const form = `${encoding} ${penaltyScale}`;
  if (output.encoding) prepared.costs[form] ??= quboCost(withQuboForm(prepared.problem, cell));
  return { output, figures: resultFigures(output), ...(output.encoding && { qubo: prepared.costs[form] }) };
}

/** A cell with its data, and with the user's code that it runs. */
interface CellWork {
  cell: GridCell;
  source: Source;
  modules?: Snapshot[];
}

async function outcomeOf({ cell, source, modules = [] }: CellWork, signal?: AbortSignal): Promise<GridOutcome> {
  try {
    return { outcome: 'solved', ...(await withSnapshots(modules, () => perform(cell, source, signal))) };
  } catch (error) {
    if (!(error instanceof InputError)) return failure(error);
    const { file, path, cause } = error.fault;
    return { outcome: 'declined', reason: (file ?? path) ? error.message : cause };
  }
}

/**
 * Runs one cell. It has no cloud, so a grid never costs money. A cell counts as failed if it was aborted, or if a file
 * that it reads for itself is not the one that was hashed.
 */
async function runGridCell(work: CellWork, signal?: AbortSignal): Promise<GridOutcome> {
  const { modules = [] } = work;
  const outcome = (await changedFile(modules)) ? undefined : await outcomeOf(work, signal);
  const changed = await changedFile(modules);
  if (changed || !outcome) return { outcome: 'failed', reason: `${changed} changed during the run` };
  return signal?.aborted ? { outcome: 'failed', reason: 'interrupted' } : outcome;
}

export const gridCell: Job<CellWork, GridOutcome> = { name: 'grid cell', run: runGridCell };
