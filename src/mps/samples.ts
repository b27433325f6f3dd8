import { isBetter, judge, type Problem } from '../problems/problem.js';
import { speller } from '../qubo/spelling.js';
import { Samples, type SampleDetails } from '../solver/samples.js';
import type { Annealed } from './anneal.js';
import type { ProblemChain } from './problem-chain.js';

/** Best first. */
export const byMerit = (anneals: Annealed[]): Annealed[] =>
  anneals.toSorted((a, b) => Number(isBetter(b.best, a.best)) - Number(isBetter(a.best, b.best)));

/** The state of the best anneal that was sampled. */
export const sampledState = (anneals: Annealed[]): Annealed['state'] =>
  byMerit(anneals).find(({ state }) => state)?.state;

/** The draws from that state. The budget form draws plans, which are spelt in bits here, and pay no penalty. */
export function mpsSamples(problem: Problem, chain: ProblemChain, anneals: Annealed[]): SampleDetails {
  const samples = new Samples();
  const spell = !chain.qubo && problem.kind === 'trajectory' && speller(problem);
  for (const levels of sampledState(anneals)?.draws ?? []) {
    const answer = chain.decode(levels);
    const verdict = judge(problem, answer);
    const bits = spell ? Uint8Array.from(spell(answer)) : chain.qubo!.bitsOf(levels);
    samples.add(bits, verdict, chain.qubo?.energy ?? (() => verdict.objective));
  }
  return samples.details;
}
