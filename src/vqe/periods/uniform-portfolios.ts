// The control of vqe-constrained: portfolios drawn at random, with no circuit.
import { largestMagnitude, range, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { fixedBudget, periodProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { qubitCount } from '../../problems/problem.js';
import { encodingOf, holdingBits, readHolding } from '../../qubo/holding-bits.js';
import { speller } from '../../qubo/spelling.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { inSlices, visiting, type Work } from '../../core/work.js';
import { hasBudget } from '../circuits/context.js';
import { missOf, type Drawn } from './pools.js';

export interface UniformSource {
  /** The number of equally likely outcomes; Infinity past the range of a double. */
  states: number;
  /** The choices that a draw makes. */
  size: number;
  draw(random: Random): Int32Array;
}

/** Every portfolio that meets the budget is equally likely. */
function* withinBudget({ lower, upper }: TrajectoryProblem, budget: number): Work<UniformSource> {
  const free = budget - sum(lower);
  // ways[n][units] is in proportion to the ways in which the assets from n on can hold that many units above their lower
  // bounds. With hundreds of assets those overflow, so each row is divided by `scales[n]`, a power of two.
  const [ways, scales] = [range(lower.length + 1).map(() => new Float64Array(free + 1)), [] as number[]];
  ways[lower.length][0] = 1;
  for (let n = lower.length - 1; n >= 0; n--) {
    const [row, room] = [ways[n], upper[n] - lower[n]];
    yield* inSlices(free + 1, NANOSECONDS.bit + Math.min(free, room) * NANOSECONDS.amplitude, (first, end) => {
      for (let units = first; units < end; units++)
        row[units] = sum(ways[n + 1].subarray(Math.max(0, units - room), units + 1));
    });
    scales[n] = 2 ** Math.floor(Math.log2(largestMagnitude(row)));
    ways[n] = row.map((count) => count / scales[n]);
  }
  return {
    states: scales.reduce((product, scale) => product * scale, ways[0][free]),
    size: lower.length,
    draw(random) {
      const portfolio = new Int32Array(lower.length);
      for (let n = 0, left = free; n < lower.length; n++) {
        const most = Math.min(left, upper[n] - lower[n]);
        let units = 0;
        let pick = random.uniform() * ways[n][left] * scales[n];
        while (units < most && (pick -= ways[n + 1][left - units]) >= 0) units++;
        left -= units;
        portfolio[n] = lower[n] + units;
      }
      return portfolio;
    },
  };
}

/** Gives the way to read a portfolio from a period's bits, which open with the holdings. */
function reader(period: TrajectoryProblem): (bits: number[]) => Int32Array {
  const [holdings, encoding] = [holdingBits(period), encodingOf(period)];
  return (bits) => {
    let next = 0;
    const take = ({ length }: number[]): number[] => bits.slice(next, (next += length));
    return Int32Array.from(holdings, (holding) =>
      readHolding(encoding, holding, { up: take(holding.up), down: take(holding.down) }),
    );
  };
}

/** Every bit string of a period's circuit is equally likely. */
function amongBitStrings(period: TrajectoryProblem): UniformSource {
  const [size, read] = [qubitCount(period), reader(period)];
  return { states: 2 ** size, size, draw: (random) => read(range(size).map(() => random.below(2))) };
}

/**
 * Draws from the feasible portfolios where the only limit is a budget, and otherwise from all of a period's bit strings. Under
 * noise a portfolio's bits are then flipped with these chances, which would leave even bit strings as they are.
 */
export function* openingUniformSource(problem: TrajectoryProblem, flipChances: number[] = []): Work<UniformSource> {
  const period = periodProblem(problem, 0);
  if (!hasBudget(problem)) return amongBitStrings(period);
  const source = yield* withinBudget(problem, fixedBudget(problem)!);
  if (flipChances.length === 0) return source;
  const [spell, read] = [speller(period), reader(period)];
  return {
    ...source,
    draw: (random) => read(spell(source.draw(random)).map((bit, k) => bit ^ Number(random.uniform() < flipChances[k]))),
  };
}

/** Draws one period's shots. */
export function* drawingUniform(
  problem: TrajectoryProblem,
  { states, size, draw }: UniformSource,
  shots: number,
  random: Random,
): Work<Omit<Drawn, 'period'>> {
  const portfolios: Int32Array[] = [];
  let feasible = 0;
  yield* visiting(range(shots), NANOSECONDS.gate + size * NANOSECONDS.bit, () => {
    portfolios.push(draw(random));
    if (missOf(problem, portfolios.at(-1)!) === 0) feasible++;
  });
  const feasibleShare = feasible / shots;
  return {
    portfolios,
    sampling: { shots, feasibleShare, lastFeasibleShare: feasibleShare, bestProbability: 1 / states },
  };
}
