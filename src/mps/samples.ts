import { isBetter, judge, type Problem } from '../problems/problem.js';
import { speller } from '../qubo/spelling.js';
import { Samples, type SampleDetails } from '../solver/samples.js';
import type { Annealed } from './anneal.js';
import type { ProblemChain } from './problem-chain.js';

/** The state of the best anneal that was sampled. */
export function sampledState(anneals: Annealed[]): Annealed['state'] {
  const sampled = anneals.filter(({ state }) => state);
  return sampled.reduce((a, b) => (isBetter(b.best, a.best) ? b : a), sampled[0])?.state;
}

/** The draws from that state. The budget form draws plans, which are spelt in bits here, and pay no penalty. */
export function mpsSamples(problem: Problem, chain: ProblemChain, anneals: Annealed[]): SampleDetails {
  const samples = new Samples();
  const spell = !chain.energy && problem.kind === 'trajectory' && speller(problem);
  for (const levels of sampledState(anneals)?.draws ?? []) {
    const answer = chain.decode(levels);
    const verdict = judge(problem, answer);
    samples.add(Uint8Array.from(spell ? spell(answer) : levels), verdict, chain.energy ?? (() => verdict.objective));
  }
  return samples.details;
}
