// Solvers and runs minimise. These functions restate their figures for the user of a QUBO file that is maximised.
import { inputOf, type Problem } from '../problems/problem.js';
import { inSense, type QuboInput } from '../qubo/origin.js';
import { relativeGap } from './proof.js';
import type { Result } from './result.js';
import type { Observer } from './run.js';

/** The keys that hold a value of the objective, in a result and at any depth of its trace, steps and details. */
const OBJECTIVE_KEYS = ['objective', 'bound', 'claimedBound', 'energy'];

function negated<Data>(data: Data): Data {
  if (Array.isArray(data)) return data.map(negated) as Data;
  // Typed arrays and states pass as they are.
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data) || 'toJSON' in data) return data;
  const entries = Object.entries(data).map(([key, value]) => [
    key,
    OBJECTIVE_KEYS.includes(key) && typeof value === 'number' ? 0 - value : negated(value),
  ]);
  return Object.fromEntries(entries);
}

/** A run's result in the problem's own sense. The gap needs no change: it is how far the answer falls short. */
export function resultInOwnSense(problem: Problem, result: Result): Result {
  if (inputOf(problem)?.sense !== 'maximise') return result;
  const { objective, bound, claimedBound, trace, steps, details } = result;
  return {
    ...result,
    ...negated({ objective, bound, ...(claimedBound !== undefined && { claimedBound }), trace, steps, details }),
  };
}

/** The gap between two figures of a result or a score, which are in the sense of its `input`. */
export function gapInOwnSense(input: QuboInput | undefined, objective: number, bound: number): number {
  return relativeGap(inSense(input, objective), inSense(input, bound));
}

export function observerInOwnSense(problem: Problem, observer?: Observer): Observer | undefined {
  const input = inputOf(problem);
  if (!observer || input?.sense !== 'maximise') return observer;
  return (step, best) => observer(negated(step), best === null ? null : inSense(input, best));
}
