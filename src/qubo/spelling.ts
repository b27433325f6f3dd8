// The bits that stand for a plan, worked out without building its QUBO.
import { totalUsage } from '../model/limits/usage.js';
import { portfolioOf, type TrajectoryProblem } from '../model/trajectory.js';
import { digits } from './builder.js';
import type { HoldingEncoding } from './encodings/encoding.js';
import { encodingOf, holdingBits, type HoldingBits } from './holding-bits.js';
import { slackWeights } from './size.js';
import { turnoverRegisters, turnoverValues } from './turnover-bits.js';

/** The registers that every period has. */
export interface Registers {
  encoding: HoldingEncoding;
  holdings: HoldingBits[];
  /** The weights of each limit's slack bits. */
  slack: number[][];
}

export const registersOf = (problem: TrajectoryProblem): Registers => ({
  encoding: encodingOf(problem),
  holdings: holdingBits(problem),
  slack: problem.limits.map(slackWeights),
});

/** Gives the way to spell a plan, register after register. Each holding is spelt once and then remembered. */
export function speller(
  problem: TrajectoryProblem,
  registers = registersOf(problem),
): (answer: Int32Array) => number[] {
  const { encoding, holdings, slack } = registers;
  const traded = [0, 1].map((t) => turnoverRegisters(problem, t));
  const spelt = holdings.map(() => new Map<number, number[]>());
  return (answer) => {
    const bits: number[] = [];
    const append = (more: number[]): void => more.forEach((bit) => bits.push(bit));
    for (const t of problem.periods.keys()) {
      const portfolio = portfolioOf(problem, answer, t);
      portfolio.forEach((units, n) => {
        if (!spelt[n].has(units)) {
          const { up, down } = encoding.write(units - holdings[n].pivot, holdings[n]);
          spelt[n].set(units, [...up, ...down]);
        }
        append(spelt[n].get(units)!);
      });
      problem.limits.forEach((limit, k) => append(digits(limit.max - totalUsage(limit, portfolio), slack[k])));
      turnoverValues(problem, answer, t).forEach((value, r) => append(digits(value, traded[Math.min(t, 1)][r])));
    }
    return bits;
  };
}
