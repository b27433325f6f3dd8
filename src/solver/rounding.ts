import { largestMagnitude } from '../core/arrays.js';
import { planCost } from '../model/costs.js';
import type { Problem } from '../problems/problem.js';
import { ROUNDING } from './defaults.js';

const sizes = (values: Float64Array): Float64Array => values.map(Math.abs);

/** The sum of the sizes of an answer's terms, which cannot cancel, and of one coefficient, for an answer of all zeros. */
function magnitude(problem: Problem, answer: Int32Array): number {
  if (problem.kind === 'qubo') {
    const { offset, linear, pairs, squares, blocks } = problem.qubo;
    const largest = Math.max(...[linear, pairs.value, squares, blocks.value].map(largestMagnitude));
    return Math.abs(offset) + linear.length * largest;
  }
  const { costs, initial } = problem;
  const positive = {
    ...costs,
    constant: Math.abs(costs.constant),
    quadratic: costs.quadratic.map(sizes),
    linear: sizes(costs.linear),
    absolute: sizes(costs.absolute),
    tradeSquare: sizes(costs.tradeSquare),
  };
  return planCost(positive, sizes(initial), answer.map(Math.abs)) + largestMagnitude(costs.linear);
}

/** How far rounding alone can lift a bound above the objective of an answer like this one. */
export const roundingOf = (problem: Problem, answer: Int32Array): number => ROUNDING * magnitude(problem, answer);
