// A plan's support says which piece each holding lies in: none, say, or from the minimum weight to the ceiling. Given the
// support every limit is convex, so the best weights can be solved for exactly, and only supports need to be searched.
import { range } from '../../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import { isIrregular, pricesOf, totalUsage, usage } from '../../model/limits/usage.js';
import { fixedBudget, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Clock } from '../../core/clock.js';
import { SUPPORT_WALK, SUPPORT_WEIGHTS, SUPPORTS } from './defaults.js';
import { piecesOf, type Piece } from './pieces.js';
import { budgetOf, heldPlan, startingPlan, transferModel, type TransferModel } from './transfers.js';

/** The kernel assembly/supports. */
export interface SupportExports {
  /** Gives the address of the plan's units. moves.ts explains the changes and the moves, of which it keeps so many. */
  configure(problem: Pointer, changes: number, moves: number): Pointer;
  capTurnover(period: number, most: number): void;
  /** Sets how stiffly the limits are held. `refresh` must follow. */
  setSpring(spring: number): void;
  /** Takes each of those units to the nearest piece. */
  begin(): void;
  /** Takes up to so many steps towards the support's best weights, and gives 1 once it is there. */
  solve(steps: number): number;
  /** Clears the rounding of many updates. `solve` must follow. */
  refresh(): void;
  rankMoves(): void;
  /** Solves the ranked moves in turn, and makes the first that gains. Gives 1 if one did, 0 if none, or −1 for want of work. */
  improve(leastGain: number, mostWork: number): number;
  /** Puts an asset in one of its pieces over a run of periods. No move changes that asset until `thaw`. */
  force(asset: number, first: number, last: number, rank: number): void;
  thaw(): void;
  /** Saves the plan at the end of a descent, for `goBack`. */
  keep(): void;
  goBack(): void;
  /** Which of its asset's pieces a holding is in. */
  rankAt(cell: number): number;
  /** The asset at this share of the way down the last ranking of rises, or −1 if there were none. */
  promising(share: number): number;
  /** The most units by which the plan misses a limit. */
  largestMiss(): number;
  /** The objective less its constant, with the springs of the limits that are missed. */
  cost(): number;
  work(): number;
}

const USE = new RecordLayout('supports/problem.ts', 'Use', { limit: 'i32', offset: 'f64', slope: 'f64' });

const PIECE = new RecordLayout('supports/problem.ts', 'Piece', {
  low: 'f64',
  high: 'f64',
  uses: 'usize',
  usesEnd: 'usize',
  counts: 'i32',
  rank: 'i32',
});

const PROBLEM = new RecordLayout('supports/problem.ts', 'Problem', {
  assets: 'i32',
  periods: 'i32',
  rows: 'i32',
  mostFree: 'i32',
  initial: 'usize',
  quadratic: 'usize',
  linear: 'usize',
  tradeSquare: 'usize',
  tradeLinear: 'usize',
  least: 'usize',
  most: 'usize',
  places: 'usize',
  pieceStarts: 'usize',
  pieces: 'usize',
  budget: 'f64',
  spring: 'f64',
  ridge: 'f64',
  noise: 'f64',
  resistance: 'f64',
  hope: 'f64',
});

/** Whether the kernel can take a problem that suits transfers. It must be convex within a support, and not too long. */
export const hasConvexSupports = ({ costs, limits, periods }: TrajectoryProblem): boolean =>
  periods.length <= SUPPORTS.mostPeriods &&
  periods.length * (limits.length + 1) <= SUPPORTS.mostRows &&
  costs.tradeSquare.every((rate) => rate >= 0) &&
  !limits.some((limit) => isIrregular(limit) || pricesOf(limit));

/** Whether a problem that suits transfers is better searched by its supports: a mandate in fine units. */
export const suitsSupports = (problem: TrajectoryProblem): boolean =>
  fixedBudget(problem) === undefined && budgetOf(problem)!.max >= SUPPORTS.leastBudget && hasConvexSupports(problem);

/** What the kernel needs of a problem. Its rows are all the limits, the budget among them. */
export interface SupportModel extends TransferModel {
  pieces: Piece[][];
  /** An end that no portfolio can pass is infinite. `isCount` says that the total does not change within a support. */
  rows: { least: number; most: number; isCount: boolean }[];
}

export function supportModel(problem: TrajectoryProblem): SupportModel {
  const { pieces, reach } = piecesOf(problem);
  const rows = problem.limits.map(({ min, max }, k) => ({
    least: min > reach[k][0] ? min : -Infinity,
    most: max < reach[k][1] ? max : Infinity,
    isCount: pieces.every((own) => own.every(({ offsets, slopes }) => slopes[k] === 0 && offsets[k] <= 1)),
  }));
  return { ...transferModel(problem), pieces, rows };
}

/** The plan to start walks from: the initial holdings, less the smallest of those that a count has no place for. */
export function startingSupport(problem: TrajectoryProblem, { pieces, rows }: SupportModel): Int32Array {
  const portfolio = portfolioOf(problem, startingPlan(problem), 0);
  const smallestFirst = range(portfolio.length).sort((a, b) => portfolio[a] - portfolio[b]);
  problem.limits.forEach((limit, k) => {
    let excess = rows[k].isCount && limit.max > 0 ? totalUsage(limit, portfolio) - limit.max : 0;
    for (const n of smallestFirst) {
      if (excess <= 0 || usage(limit, n, portfolio[n]) <= pieces[n][0].offsets[k]) continue;
      portfolio[n] = pieces[n][0].high;
      excess--;
    }
  });
  return heldPlan(problem, portfolio);
}

export function loadSupportKernel(
  model: SupportModel,
  resistance = 1,
): { kernel: Kernel<SupportExports>; units: Pointer } {
  const { initial, quadratic, linear, tradeSquare, tradeLinear, turnoverCaps, unit, pieces, rows } = model;
  const budget = model.budget.max;
  const kernel = new Kernel<SupportExports>('supports');
  // One asset too many must cost more than any miss in units.
  const scales = rows.map(({ isCount }) => (isCount ? budget : 1));
  const records = pieces.flatMap((own) =>
    own.map(({ low, high, offsets, slopes }, rank) => {
      const used = range(rows.length).filter((k) => offsets[k] !== 0 || slopes[k] !== 0);
      const uses = kernel.putRecords(
        USE,
        used.map((k) => ({ limit: k, offset: scales[k] * offsets[k], slope: slopes[k] })),
      );
      const counts = Number(used.some((k) => rows[k].isCount));
      return { low, high, uses, usesEnd: uses + used.length * USE.bytes, counts, rank };
    }),
  );
  const pieceStarts = new Int32Array(pieces.length + 1);
  pieces.forEach((own, n) => (pieceStarts[n + 1] = pieceStarts[n] + own.length));
  const ends = (end: 'least' | 'most', turnover: (cap: number) => number): Float64Array =>
    Float64Array.from(
      [...turnoverCaps].flatMap((cap) => [...rows.map((row, k) => scales[k] * row[end]), turnover(cap)]),
    );
  const { spring, ridge, noise, hope } = SUPPORT_WEIGHTS;
  const problem = kernel.putRecords(PROBLEM, {
    assets: pieces.length,
    periods: turnoverCaps.length,
    rows: rows.length + 1,
    mostFree: Math.min(linear.length + 1, SUPPORTS.mostFree),
    ...{ initial, quadratic, linear, tradeSquare, tradeLinear, pieceStarts, budget, resistance, hope },
    least: ends('least', () => -Infinity),
    most: ends('most', (cap) => cap),
    places: Float64Array.from([...rows.map(({ isCount, most }) => (isCount && most > 0 ? budget : 0)), 0]),
    pieces: kernel.putRecords(PIECE, records),
    spring: spring * unit,
    ridge: (ridge * unit) / budget,
    noise: noise * unit,
  });
  return { kernel, units: kernel.call.configure(problem, SUPPORT_WALK.changes, SUPPORT_WALK.tries) };
}

/** Finds the best weights for the kernel's support, unless the time runs out. */
export async function solveWeights(call: SupportExports, model: SupportModel, clock: Clock): Promise<void> {
  const { stepsAtOnce, mostStepsPerCell } = SUPPORT_WEIGHTS;
  let left = mostStepsPerCell * model.linear.length;
  while (!call.solve(stepsAtOnce) && (left -= stepsAtOnce) > 0) if (await clock.shouldStop()) return;
}
