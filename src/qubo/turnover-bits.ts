// A cap on turnover in a QUBO. |Δu| is not linear in the bits, so each trade gets registers of its own for the units
// bought and sold, which one penalty ties to the holdings and another sums:
//
//   (u − before − bought + sold)²   and   (Σ_n (bought + sold) + slack − cap)².
//
// Buying and selling at once only overstates the turnover. From an initial holding of `base` + f, with 0 < f < 1, the first
// unit bought is a register apart: it adds 1 − 2f. The second penalty counts in a fraction of a unit that makes all this whole.
import { range, sum } from '../core/arrays.js';
import { tradedUnits, turnoverCap } from '../model/limits/turnover.js';
import { portfolioBefore, portfolioOf, type TrajectoryProblem } from '../model/trajectory.js';
import { binaryWeights, combine, constant, type Affine } from './builder.js';

/** The finest fraction of a unit in which initial holdings can be counted exactly. */
const MOST_PARTS = 1000;

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;

/** The parts of a unit in which a period's turnover is counted, if there are such. */
export function turnoverParts(problem: TrajectoryProblem, period: number): number | undefined {
  if (period > 0 || turnoverCap(problem, 0) === Infinity) return 1;
  return range(MOST_PARTS)
    .map((k) => k + 1)
    .find((parts) => problem.initial.every((held) => isWhole(parts * held)));
}

/** What is known before period t's trades: the range of each holding's whole units, and its fraction. */
function startOf(
  { initial, lower, upper }: TrajectoryProblem,
  t: number,
  n: number,
): { low: number; high: number; fraction: number } {
  if (t > 0) return { low: lower[n], high: upper[n], fraction: 0 };
  const base = Math.floor(initial[n] + 1e-9);
  return { low: base, high: base, fraction: isWhole(initial[n]) ? 0 : initial[n] - base };
}

const capInParts = (problem: TrajectoryProblem, t: number): number => {
  const { lower, upper } = problem;
  const most = sum(
    lower.map((_, n) => Math.max(upper[n] - startOf(problem, t, n).low, startOf(problem, t, n).high + 1 - lower[n])),
  );
  return Math.floor(turnoverParts(problem, t)! * Math.min(most, turnoverCap(problem, t)));
};

/** The weights of a period's registers: for each asset the first unit bought, the rest, and the units sold; then the slack. */
export function turnoverRegisters(problem: TrajectoryProblem, t: number): number[][] {
  const { lower, upper, turnover } = problem;
  if (!turnover) return [];
  const cap = turnoverCap(problem, t);
  if (cap === Infinity) return range(3 * lower.length + 1).map(() => []);
  const upTo = (units: number): number[] => binaryWeights(Math.min(units, Math.floor(cap)));
  const trades = range(lower.length).flatMap((n) => {
    const { low, high, fraction } = startOf(problem, t, n);
    return [fraction > 0 ? [1] : [], upTo(upper[n] - low), upTo(high - lower[n])];
  });
  return [...trades, binaryWeights(capInParts(problem, t))];
}

/** The misses that both penalties square. `registers` are those of `turnoverRegisters`, and `before` is absent in the first period. */
export function turnoverMisses(
  problem: TrajectoryProblem,
  t: number,
  { registers, held, before }: { registers: Affine[]; held: Affine[]; before?: Affine[] },
): Affine[] {
  if (turnoverCap(problem, t) === Infinity) return [];
  const misses: Affine[] = [];
  const parts = turnoverParts(problem, t)!;
  const counted = held.flatMap((units, n): [number, Affine][] => {
    const [first, bought, sold] = registers.slice(3 * n, 3 * n + 3);
    const { low, fraction } = startOf(problem, t, n);
    misses.push(combine([1, units], [-1, before?.[n] ?? constant(low)], [-1, first], [-1, bought], [1, sold]));
    const odd = Math.round(parts * fraction);
    return [
      [odd, constant(1)],
      [parts - 2 * odd, first],
      [parts, bought],
      [parts, sold],
    ];
  });
  return [...misses, combine(...counted, [1, registers.at(-1)!], [-1, constant(capInParts(problem, t))])];
}

/** The values of a period's registers for a plan. */
export function turnoverValues(problem: TrajectoryProblem, units: Int32Array, t: number): number[] {
  if (!problem.turnover) return [];
  const [before, portfolio] = [portfolioBefore(problem, units, t), portfolioOf(problem, units, t)];
  const trades = [...portfolio].flatMap((held, n) => {
    const { low, fraction } = startOf(problem, t, n);
    const change = held - (t > 0 ? before[n] : low);
    const first = Number(fraction > 0 && change > 0);
    return [first, Math.max(0, change - first), Math.max(0, -change)];
  });
  return [...trades, capInParts(problem, t) - Math.round(turnoverParts(problem, t)! * tradedUnits(before, portfolio))];
}
