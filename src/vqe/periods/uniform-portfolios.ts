// The control of vqe-constrained: portfolios drawn at random, with no circuit.
import { range, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { fixedBudget, periodProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { toQubo } from '../../problems/problem.js';
import { hasBudget } from '../circuits/choice.js';
import { missOf, type Drawn } from './pools.js';

interface Source {
  /** The number of equally likely outcomes. */
  states: number;
  draw(random: Random): Int32Array;
}

/** Every portfolio that meets the budget is equally likely. */
function withinBudget({ lower, upper }: TrajectoryProblem, budget: number): Source {
  const free = budget - sum(lower);
  // ways[n][units]: how many ways the assets from n on can hold that many units above their lower bounds.
  const ways = range(lower.length + 1).map(() => new Float64Array(free + 1));
  ways[lower.length][0] = 1;
  for (let n = lower.length - 1; n >= 0; n--)
    ways[n] = ways[n].map((_, units) => sum(ways[n + 1].subarray(Math.max(0, units - upper[n] + lower[n]), units + 1)));
  return {
    states: ways[0][free],
    draw(random) {
      let left = free;
      return lower.map((least, n) => {
        const most = Math.min(left, upper[n] - least);
        let [units, pick] = [0, random.uniform() * ways[n][left]];
        while (units < most && (pick -= ways[n + 1][left - units]) >= 0) units++;
        left -= units;
        return least + units;
      });
    },
  };
}

/** Draws from the feasible portfolios where the only limit is a budget, and otherwise from all of a period's bit strings. */
function sourceOf(problem: TrajectoryProblem): Source {
  if (hasBudget(problem)) return withinBudget(problem, fixedBudget(problem)!);
  const { qubo, decode } = toQubo(periodProblem(problem, 0));
  return { states: 2 ** qubo.size, draw: (random) => decode(range(qubo.size).map(() => random.below(2))) };
}

/** Gives the function that draws one period's shots. */
export function uniformDraws(problem: TrajectoryProblem): (shots: number, random: Random) => Drawn {
  const { states, draw } = sourceOf(problem);
  return (shots, random) => {
    const portfolios = range(shots).map(() => draw(random));
    const feasibleShare = portfolios.filter((portfolio) => missOf(problem, portfolio) === 0).length / shots;
    return {
      portfolios,
      sampling: { shots, feasibleShare, lastFeasibleShare: feasibleShare, bestProbability: 1 / states },
    };
  };
}
