import { sum, toRows } from '../core/arrays.js';
import type { Problem, Verdict } from '../problems/problem.js';
import type { Sample, ShouldStop } from '../tensor/dmrg-engine.js';
import type { SweptChain } from './problem-chain.js';

/** A plan drawn from the state. A bare QUBO has `bits` in place of `holdings`. */
export interface Alternative {
  objective: number;
  /** Its squared amplitude in the state. */
  probability: number;
  /** How many of the samples it was. */
  count: number;
  /** Units, as [period][asset]. */
  holdings?: number[][];
  bits?: number[];
}

/**
 * The best `most` distinct feasible answers among the samples, best first. `score` is the model's judgement. If stopped,
 * it ranks the samples that it has scored.
 */
export async function rankSamples(
  problem: Problem,
  chain: SweptChain,
  samples: Sample[],
  most: number,
  score: (answer: Int32Array) => Verdict,
  shouldStop: ShouldStop,
): Promise<Alternative[]> {
  // Several bit strings may spell one plan, so its probability is the sum over those that were drawn.
  const drawn = new Map<
    string,
    Verdict & { answer: Int32Array; count: number; logProbabilities: Map<string, number> }
  >();
  for (const { levels, logProbability } of samples) {
    if (await shouldStop()) break;
    const answer = chain.decode(levels);
    const key = answer.join();
    const entry = drawn.get(key) ?? { ...score(answer), answer, count: 0, logProbabilities: new Map() };
    drawn.set(key, entry);
    entry.count++;
    entry.logProbabilities.set(levels.join(), logProbability);
  }
  return [...drawn.values()]
    .filter(({ excess }) => excess === 0)
    .sort((a, b) => a.objective - b.objective)
    .slice(0, most)
    .map(({ objective, logProbabilities, count, answer }) => ({
      objective,
      probability: sum([...logProbabilities.values()].map(Math.exp)),
      count,
      ...(problem.kind === 'qubo' ? { bits: [...answer] } : { holdings: toRows(answer, problem.assets.length) }),
    }));
}
