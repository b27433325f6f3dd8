import { largestMagnitude } from '../core/arrays.js';
import { holdingCost, tradeCost } from '../model/costs.js';
import type { Problem } from '../problems/problem.js';
import { ROUNDING } from './defaults.js';

/** The sum of the sizes of an answer's terms, which cannot cancel, and of one coefficient, for an answer of all zeros. */
function magnitude(problem: Problem, answer: Int32Array): number {
  if (problem.kind === 'qubo') {
    const { offset, linear, pairs, squares, blocks } = problem.qubo;
    const largest = Math.max(...[linear, pairs.value, squares, blocks.value].map(largestMagnitude));
    return Math.abs(offset) + linear.length * largest;
  }
  const { costs, initial } = problem;
  const assets = initial.length;
  let total = Math.abs(costs.constant) + largestMagnitude(costs.linear);
  answer.forEach((units, at) => {
    const [t, n] = [Math.floor(at / assets), at % assets];
    const traded = units - (t > 0 ? answer[at - assets] : initial[n]);
    total += Math.abs(holdingCost(costs, at, units)) + Math.abs(tradeCost(costs, at, traded));
    for (let m = 0; units !== 0 && m < assets; m++)
      total += Math.abs(units * costs.quadratic[t][n * assets + m] * answer[t * assets + m]);
  });
  return total;
}

/** How far rounding alone can lift a bound above the objective of an answer like this one. */
export const roundingOf = (problem: Problem, answer: Int32Array): number => ROUNDING * magnitude(problem, answer);
