import { mean, range, variance } from '../core/arrays.js';
import { Random } from '../core/random.js';
import type { Problem } from '../problems/problem.js';
import type { Encoding } from '../qubo/encode.js';
import { stateOfBits } from '../simulator/basis.js';
import type { Engine } from '../simulator/engine.js';
import type { Result } from '../solver/result.js';
import { runSolver, type SolveSettings } from '../solver/run-solver.js';
import { chosenAnsatz, resolveAnsatz, stateSpaceOf } from './circuits.js';
import { probability } from './tally.js';
import { vqe } from './vqe.js';
import { solveWhole } from './whole-circuit.js';

/** The number of random points at which the gradient is taken. */
const PROBES = 12;

/**
 * The variance of ∂E/∂θ_k over uniformly random angles, averaged over k, with E scaled to unit variance a qubit.
 * On a barren plateau it falls exponentially with the qubits.
 */
export function gradientVariance(engine: Engine, parameters: number, random: Random, probes = PROBES): number {
  const gradients = range(probes).map(() => {
    engine.prepare(range(parameters).map(() => 2 * Math.PI * random.uniform()));
    return engine.gradient(1).gradient;
  });
  return mean(range(parameters).map((k) => variance(gradients.map((gradient) => gradient[k])))) || 0;
}

export interface Trial {
  result: Result;
  /** The solver's time, without the probes. */
  seconds: number;
  /** The chance of measuring the given optimum from the trained circuit. */
  optimumProbability: number | null;
  gradientVariance: number;
}

/** One run of `vqe`, with a look at the trained state and at the landscape. */
export async function tryAnsatz(
  problem: Problem,
  optimum: Int32Array | undefined,
  settings: SolveSettings,
  inspect?: (engine: Engine, encoding: Encoding) => void,
): Promise<Trial> {
  let found: Omit<Trial, 'result'> | undefined;
  const probing: typeof vqe = {
    ...vqe,
    async solve(_, run, options) {
      const chosen = chosenAnsatz(problem, options.ansatz);
      return solveWhole(
        problem,
        run,
        { ansatz: await resolveAnsatz(chosen), space: stateSpaceOf(chosen) },
        options,
        (engine, circuit, encoding) => {
          const [{ seconds }, { bitsOf }] = [run, encoding];
          inspect?.(engine, encoding);
          found = {
            seconds,
            optimumProbability: optimum ? probability(engine, stateOfBits(bitsOf(optimum))) : null,
            gradientVariance: gradientVariance(engine, circuit.parameters.length, new Random(run.seed, 2)),
          };
        },
      );
    },
  };
  const result = await runSolver(probing, problem, settings);
  return { result, ...found! };
}
