// Which solver beats which, on the same problems.
import { lead } from '../../core/ties.js';
import { FEWEST_PAIRS, holm, signedRankTest } from '../../statistics/signed-rank.js';
import { unitValues, type Observation, type Unit } from './observation.js';

/** Two solvers on the same problems, by objective. A run without a feasible answer loses to any that has one. */
export interface Pair {
  solvers: [string, string];
  /** What is counted and tested: windows, each by its median over the seeds, or the seeds of a single window. */
  unit: Unit;
  /** The units in which the first solver did better, as well, and worse. */
  wins: number;
  ties: number;
  losses: number;
  /**
   * Wilcoxon's two-sided signed-rank test, corrected by Holm's method for the pairs that are tested on these problems. Null
   * if there are too few units for any test to reach 5%.
   */
  p: number | null;
}

/** Objectives within rounding tie. This is their least size for that purpose. */
const SMALLEST_OBJECTIVE = 1e-4;

const difference = (a: number, b: number): number =>
  a === b ? 0 : Number.isFinite(a - b) ? lead(a, b, SMALLEST_OBJECTIVE) : a - b;

/** Every pair of the solvers that have runs, in their order. */
export function pairsOf(runsBySolver: [solver: string, runs: Observation[]][], unit: Unit): Pair[] {
  const entrants = runsBySolver
    .filter(([, runs]) => runs.length > 0)
    .map(([solver, runs]) => ({ solver, values: unitValues(runs, unit, ({ objective }) => objective) }));
  const pairs = entrants.flatMap((a, k) =>
    entrants.slice(k + 1).map((b): Pair => {
      const shared = [...a.values.keys()].filter((key) => b.values.has(key));
      const differences = shared.map((key) => difference(a.values.get(key)!, b.values.get(key)!));
      const count = (sign: number): number => differences.filter((each) => Math.sign(each) === sign).length;
      // Seeds that change neither answer are copies of one run.
      const areCopies = unit === 'seed' && [a, b].every(({ values }) => new Set(values.values()).size === 1);
      const p = shared.length < FEWEST_PAIRS || areCopies ? null : signedRankTest(differences);
      return { solvers: [a.solver, b.solver], unit, wins: count(-1), ties: count(0), losses: count(1), p };
    }),
  );
  const tested = pairs.filter(({ p }) => p !== null);
  holm(tested.map(({ p }) => p!)).forEach((p, k) => (tested[k].p = p));
  return pairs;
}
