import { stateOfBits } from '../circuit/basis.js';
import { mean, range, variance } from '../core/arrays.js';
import { Random } from '../core/random.js';
import type { Problem } from '../problems/problem.js';
import type { Encoding } from '../qubo/encode.js';
import type { Engine } from '../simulator/engine.js';
import type { Result } from '../solver/result.js';
import { runSolver, type SolveSettings } from '../solver/run-solver.js';
import { scaledCost } from './training/scaled-cost.js';
import type { Simulation } from './training/simulation.js';
import { probability } from './results/tally.js';
import type { Target } from './training/target.js';
import { isTruncated } from './training/settings.js';
import { vqe, vqeCircuit } from './vqe.js';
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
  /** The solver's time, without the probes and the control. */
  seconds: number;
  /** The chance of measuring the given optimum from the trained circuit. */
  optimumProbability: number | null;
  /** Null for a truncated state, which has no gradient. */
  gradientVariance: number | null;
}

/** One run of `vqe`, with a look at the trained state and at the landscape. */
export async function tryAnsatz(
  problem: Problem,
  optimum: Int32Array | undefined,
  settings: SolveSettings,
  look?: (engine: Engine, encoding: Encoding) => void,
): Promise<Trial> {
  let found: Omit<Trial, 'result'> | undefined;
  const probing: typeof vqe = {
    ...vqe,
    async solve(_, run, options) {
      const inspect = ({ engine, circuit }: Simulation, target: Target): void => {
        const [{ seconds }, { qubo, bitsOf }] = [run, target];
        look?.(engine, target);
        const optimumProbability = optimum ? probability(engine, stateOfBits(bitsOf(optimum))) : null;
        engine.setCost(scaledCost(qubo).cost);
        const random = new Random(run.seed, 2);
        const spread = isTruncated(engine) ? null : gradientVariance(engine, circuit.parameters.length, random);
        found = { seconds, optimumProbability, gradientVariance: spread };
      };
      return solveWhole(problem, run, { ...(await vqeCircuit(problem, options)), inspect }, options);
    },
  };
  const result = await runSolver(probing, problem, settings);
  return { result, ...found! };
}
