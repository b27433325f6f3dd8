import { stateOfBits } from '../circuit/basis.js';
import { mean, range, variance } from '../core/arrays.js';
import { Random } from '../core/random.js';
import type { Problem } from '../problems/problem.js';
import type { Encoding } from '../qubo/encode.js';
import type { Engine } from '../simulator/engine.js';
import type { Work } from '../simulator/work.js';
import { Clock } from '../solver/clock.js';
import type { Result } from '../solver/result.js';
import { runSolver, type SolveSettings } from '../solver/run-solver.js';
import { GRADIENT_PROBES } from './defaults.js';
import { findingProbability } from './results/tally.js';
import type { Simulation } from './training/simulation.js';
import type { Target } from './training/target.js';
import { unlessStopped, WorkRunner } from './training/work-runner.js';
import { solveVqe, vqe } from './vqe.js';

/**
 * The variance of ∂E/∂θ_k over uniformly random angles, averaged over k, with E scaled to unit variance a qubit.
 * On a barren plateau it falls exponentially with the qubits.
 */
export function* findingGradientVariance(
  engine: Engine,
  parameters: number,
  random: Random,
  probes = GRADIENT_PROBES,
): Work<number> {
  const gradients: Float64Array[] = [];
  while (gradients.length < probes) {
    yield* engine.preparing(range(parameters).map(() => 2 * Math.PI * random.uniform()));
    gradients.push((yield* engine.differentiating(1)).gradient);
  }
  return mean(range(parameters).map((k) => variance(gradients.map((gradient) => gradient[k])))) || 0;
}

export interface Trial {
  result: Result;
  /** The solver's time, without the probes and the control. */
  seconds: number;
  /** The chance of measuring the given optimum from the trained circuit. Null without one, or if a stop came first. */
  optimumProbability: number | null;
  /** Null for a truncated state, which has no gradient, or if a stop came first. */
  gradientVariance: number | null;
}

/** One run of `vqe`, with a look at the trained state and at the landscape. */
export async function tryAnsatz(
  problem: Problem,
  optimum: Int32Array | undefined,
  settings: SolveSettings,
  look?: (engine: Engine, encoding: Encoding) => void,
): Promise<Trial> {
  const found: Partial<Trial> = {};
  const probing: typeof vqe = {
    ...vqe,
    solve(_, run, options) {
      function* inspecting({ engine, circuit }: Simulation, target: Target): Work {
        found.seconds = run.methodSeconds;
        look?.(engine, target);
        if (optimum) found.optimumProbability = yield* findingProbability(engine, stateOfBits(target.bitsOf(optimum)));
        if (engine.truncated) return;
        yield* engine.settingCost((yield* target.scaling()).cost);
        const random = new Random(run.seed, 2);
        found.gradientVariance = yield* findingGradientVariance(engine, circuit.parameters.length, random);
      }
      // The probes are no part of the solver's time, so only an abort ends them.
      const runner = new WorkRunner(new Clock({ signal: run.signal }));
      return solveVqe(problem, run, options, (...seen) => unlessStopped(runner.essential(inspecting(...seen))));
    },
  };
  const result = await runSolver(probing, problem, settings);
  return { result, seconds: result.seconds, optimumProbability: null, gradientVariance: null, ...found };
}
