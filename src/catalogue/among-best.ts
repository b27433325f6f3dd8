// Sets a solver's samples against the true low spectrum.
import { toQubo, type Problem } from '../problems/problem.js';
import type { Result } from '../solver/result.js';
import { isSame, type SampleDetails } from '../solver/samples.js';

/** A sample's plan as text. One plan may have several spellings, so only a solver that draws plans can go by the bits. */
const planKey = (problem: Problem, result: Result): ((bits: number[]) => string) => {
  const decode = result.encoding && toQubo(problem).decode;
  return (bits) => (decode ? decode(bits) : bits).join();
};

/** Adds how many of the best plans were drawn. `spectrum` has their objectives in order; a plan that ties with the last counts. */
export function withBestFound(problem: Problem, result: Result, spectrum: number[] | undefined): Result {
  const { samples, drawn } = result.details as SampleDetails;
  if (!spectrum || !samples || !drawn) return result;
  const last = spectrum.at(-1)!;
  const good = samples.filter(({ feasible, objective }) => feasible && (objective <= last || isSame(objective, last)));
  const keyOf = good.length > 1 ? planKey(problem, result) : String;
  const found = Math.min(spectrum.length, new Set(good.map(({ bits }) => keyOf(bits))).size);
  return {
    ...result,
    details: { ...result.details, drawn: { ...drawn, ofBest: { plans: spectrum.length, found, objective: last } } },
  };
}
