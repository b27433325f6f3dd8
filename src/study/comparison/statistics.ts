// The medians, pairs and growth of a comparison's runs.
import { medianRanks } from '../../statistics/median.js';
import { estimateOf } from '../repeats/estimate.js';
import { exponentOf, growthPoint } from '../repeats/growth.js';
import { groupedBy, minimised, sampleFigures, secondsToGap, unitOf, type Observation } from '../repeats/observation.js';
import { pairsOf } from '../repeats/pairs.js';
import type { CellStatistics, Column, Comparison, ComparisonCell, ComparisonRuns } from './comparison.js';

interface Run extends Observation {
  seconds: number;
  secondsToGap: number | null;
  /** Whether the cutoff or an interruption ended it, and whether it was the latter. */
  isCut: boolean;
  isAborted: boolean;
}

function runOf({ gap, cutoff, timeLimit }: ComparisonRuns, column: Column, cell: ComparisonCell): Run {
  const { window, seed } = cell;
  const failed = { window, seed, objective: Infinity, figures: {}, seconds: 0, secondsToGap: null };
  if (cell.outcome !== 'solved') return { ...failed, isCut: false, isAborted: false };
  const { result } = cell;
  const {
    sharpe = null,
    sharpeAfterFees = null,
    profit = null,
  } = (result.status !== 'infeasible' && result.metrics) || {};
  const isAborted = result.stopped === 'aborted';
  return {
    window,
    seed,
    objective: minimised(result),
    figures: {
      gap: result.boundBy?.claimed ? null : result.gap,
      ...{ sharpe, sharpeAfterFees, profit },
      annualisedSharpe: sharpe && sharpe * column.annualisingFactor!,
      seconds: result.seconds,
      ...sampleFigures(result),
    },
    seconds: result.seconds,
    secondsToGap: secondsToGap(result, gap),
    isCut: isAborted || (result.stopped === 'time limit' && (cutoff ?? Infinity) < (timeLimit ?? Infinity)),
    isAborted,
  };
}

/** The runs of each size and solver. Those that were declined, or never began, are none. */
export function runsBySize(comparison: ComparisonRuns): { column: Column; runs: [solver: string, runs: Run[]][] }[] {
  const made = comparison.cells.filter(({ outcome }) => outcome !== 'declined');
  const groups = groupedBy(made, ({ size, solver }) => `${size} ${solver}`);
  return comparison.columns.map((column) => ({
    column,
    runs: comparison.rows.map(({ solver }) => {
      const cells = groups.get(`${column.size} ${solver}`) ?? [];
      return [solver, cells.map((cell) => runOf(comparison, column, cell))];
    }),
  }));
}

/** A run that was interrupted says little of its solver. */
const finished = (runs: Run[]): Run[] => runs.filter(({ isAborted }) => !isAborted);

export function withStatistics(comparison: ComparisonRuns): Comparison {
  const unit = unitOf(comparison.windows);
  const sizes = runsBySize(comparison);
  const statisticsOf = (size: string, solver: string, all: Run[]): CellStatistics => {
    const runs = finished(all).length > 0 ? finished(all) : all;
    const units = new Set(runs.map((run) => run[unit])).size;
    const of = (figure: string): CellStatistics['gap'] => estimateOf(runs, unit, figure);
    return {
      ...{ size, solver, runs: runs.length },
      feasible: runs.filter(({ objective }) => objective < Infinity).length,
      cut: runs.filter(({ isCut }) => isCut).length,
      ...{ unit, units, confidence: medianRanks(units).confidence },
      ...{ gap: of('gap'), sharpe: of('sharpe'), sharpeAfterFees: of('sharpeAfterFees') },
      ...{ annualisedSharpe: of('annualisedSharpe'), profit: of('profit'), seconds: of('seconds') },
      ...{ feasibleShare: of('feasibleShare'), optimumShare: of('optimumShare') },
    };
  };
  return {
    ...comparison,
    summary: sizes.flatMap(({ column, runs }) =>
      runs.flatMap(([solver, own]) => (own.length > 0 ? [statisticsOf(column.size, solver, own)] : [])),
    ),
    pairs: sizes.flatMap(({ column: { size }, runs }) =>
      pairsOf(
        runs.map(([solver, own]) => [solver, finished(own)]),
        unit,
      ).map((pair) => ({ size, ...pair })),
    ),
    growth: comparison.rows.map(({ solver }, k) => {
      const points = sizes.flatMap(({ column: { size, qubits }, runs }) => {
        const own = finished(runs[k][1]);
        return own.length > 0 ? [growthPoint(size, qubits!, own)] : [];
      });
      return { solver, points, exponent: exponentOf(points) };
    }),
  };
}
