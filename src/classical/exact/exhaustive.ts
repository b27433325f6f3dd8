import { z } from 'zod';
import { sum } from '../../core/arrays.js';
import { grouped } from '../../core/wording.js';
import { mayTrade } from '../../model/limits/turnover.js';
import { PortfolioList } from '../../model/portfolio-list.js';
import { canList, countPortfolios } from '../../model/portfolios.js';
import { planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { declinesQubo, qubitCount, toQubo, type Problem } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { energy } from '../../qubo/qubo.js';
import { ROUNDING } from '../../solver/defaults.js';
import type { Run } from '../../solver/run.js';
import { defineSolver, type Outcome } from '../../solver/solver.js';
import { lowestBitString } from './gray-code.js';

const MOST_BITS = 32;
const MOST_TRAJECTORIES = 2 ** 30;

/** Link costs are tabulated for lists of portfolios up to this long. */
const TABULATED = 1024;

const options = z.strictObject({
  over: z
    .enum(['trajectories', 'bits'])
    .default('trajectories')
    .describe('every feasible trajectory, or every bit string of the QUBO'),
});

/** What `exhaustive` adds to a result: how many it tried, of bit strings or of trajectories. */
export type ExhaustiveDetails = { bitStrings?: number; penalties?: Encoding['penalties']; trajectories?: number };

/** base^exponent, even past the range of a double. */
function power(base: number, exponent: number): string {
  const digits = exponent * Math.log10(base);
  if (!Number.isFinite(digits)) return 'over 1e+308';
  return digits < 300 ? grouped(base ** exponent) : `${(10 ** (digits % 1)).toFixed(1)}e+${Math.floor(digits)}`;
}

async function everyBitString(problem: Problem, run: Run): Promise<Outcome<ExhaustiveDetails>> {
  const { qubo, decode, penalties } = toQubo(problem);
  const { bits, complete } = await lowestBitString(qubo, run);
  run.offer(decode(bits));
  // No feasible plan lies below the ground state. Under a weak penalty, that may be far below them all.
  const lowest = energy(qubo, bits);
  const scale = Math.abs(qubo.offset) + sum(qubo.linear.map(Math.abs));
  if (complete)
    run.prove(
      problem.kind === 'qubo' || run.incumbent - lowest <= ROUNDING * scale ? run.incumbent : lowest - ROUNDING * scale,
    );
  return { details: { bitStrings: 2 ** qubo.size, penalties } };
}

async function everyTrajectory(problem: TrajectoryProblem, run: Run): Promise<Outcome<ExhaustiveDetails>> {
  const list = new PortfolioList(problem);
  const { count } = list;
  if (count === 0) return { details: {} };
  const last = problem.periods.length - 1;
  const tables = problem.periods.map((): Float64Array[] => []);
  const path = new Int32Array(last + 1);
  // The cost of each portfolio of period t, with the trades from the path's portfolio before it.
  const stepCosts = (t: number): Float64Array => {
    const from = t > 0 ? path[t - 1] : 0;
    if (tables[t][from]) return tables[t][from];
    const before = t > 0 ? list.at(from) : problem.initial;
    const { cost } = list.search(t, { before });
    const row = problem.turnover
      ? cost.map((value, s) => (mayTrade(problem, t, before, list.at(s)) ? value : Infinity))
      : cost;
    return count <= TABULATED ? (tables[t][from] = row) : row;
  };

  // An odometer over all periods but the last, which is scanned.
  const reached = new Float64Array(last + 1);
  const rows: Float64Array[] = [];
  let [best, sinceCheck] = [Infinity, 0];
  for (let changed = -1; ;) {
    for (let t = changed + 1; t <= last; t++) {
      if (t > 0) reached[t] = reached[t - 1] + rows[t - 1][path[t - 1]];
      rows[t] = stepCosts(t);
    }
    const [row, before] = [rows[last], reached[last]];
    let found = -1;
    for (let s = 0; s < count; s++) if (before + row[s] < best) [best, found] = [before + row[s], s];
    if (found >= 0) run.offer(planOf([...path.with(last, found)].map((s) => list.at(s))));
    for (changed = last - 1; changed >= 0 && ++path[changed] === count; changed--) path[changed] = 0;
    if (changed < 0) {
      run.prove(run.incumbent);
      return { details: { trajectories: count ** (last + 1) } };
    }
    if ((sinceCheck += count) < 50_000) continue;
    sinceCheck = 0;
    if (await run.shouldStop()) return { details: {} };
  }
}

export const exhaustive = defineSolver({
  name: 'exhaustive',
  summary: 'Tries every feasible trajectory, or every bit string of a QUBO by Gray code',
  options,
  traits: { row: 'default', usesQubo: ({ over }) => over === 'bits' },
  declines(problem, { over }) {
    if (problem.kind === 'qubo' || over === 'bits') {
      if (declinesQubo(problem)) return declinesQubo(problem);
      const bits = qubitCount(problem);
      return bits <= MOST_BITS
        ? undefined
        : `${bits} bits make ${power(2, bits)} bit strings, over the limit of ${MOST_BITS} bits`;
    }
    const [count, periods] = [countPortfolios(problem), problem.periods.length];
    if (count ** periods <= MOST_TRAJECTORIES && canList(problem, count)) return undefined;
    return `${power(count, periods)} feasible trajectories are too many to try`;
  },
  solve: (problem, run, { over }) =>
    problem.kind === 'qubo' || over === 'bits' ? everyBitString(problem, run) : everyTrajectory(problem, run),
});
