import type { Circuit } from '../circuit/circuit.js';
import { decompose } from '../circuit/decompose.js';
import { mean } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import type { Random } from '../core/random.js';
import { toIsing } from '../qubo/ising.js';
import { energy, type Qubo } from '../qubo/qubo.js';
import { bitsOfState } from '../simulator/basis.js';
import type { Engine } from '../simulator/engine.js';
import { isRealCircuit } from '../simulator/fusion.js';
import { misread, sampleDepolarised } from '../simulator/noise.js';
import { Statevector } from '../simulator/statevector.js';
import { MOST_SUBSPACE_QUBITS, staysInSubspace, Subspace } from '../simulator/subspace.js';
import { TFJS_MOST_QUBITS, tfjsEngine } from '../simulator/tfjs/engine.js';
import { OPTIMISERS, type Landscape } from './optimisers.js';
import { usesShots, type TrainingOptions } from './options.js';
import { scaledCost } from './scaled-cost.js';
import { tooManyQubits } from './simulation-limits.js';

/** The fastest engine that can run a circuit. One that is too large is refused before any memory is allocated. */
export async function openEngine(circuit: Circuit, options: TrainingOptions, threads: number): Promise<Engine> {
  const refuse = (cause: string): never => {
    throw new InputError({
      cause,
      fix: 'Use a smaller problem, or a budget-preserving circuit on the built-in engine',
    });
  };
  const { qubits } = circuit;
  if (options.engine === 'tfjs') {
    if (qubits > TFJS_MOST_QUBITS)
      refuse(`${qubits} qubits are over the TensorFlow.js engine's limit of ${TFJS_MOST_QUBITS}`);
    return (await tfjsEngine({ loss: options.loss }))(circuit);
  }
  if (options.depolarising === 0 && qubits <= MOST_SUBSPACE_QUBITS && staysInSubspace(circuit))
    return new Subspace(circuit);
  const complex = options.depolarising > 0 || !isRealCircuit(circuit);
  const reason = tooManyQubits(qubits, complex);
  return reason ? refuse(reason) : new Statevector(circuit, threads, complex);
}

interface TrainingHooks {
  /** Given the shots of every evaluation. */
  measured(states: number[]): void;
  /** Takes the shots in place of the engine. */
  device?(point: Float64Array): Promise<number[]>;
  /** Called after each iteration, with the energy in the QUBO's own units. Gives whether to stop. */
  iterated(step: { restart: number; iteration: number; energy: number }): Promise<boolean>;
}

/**
 * A random starting angle near ±π/2, where a rotation splits its amplitude evenly, so that the first shots vary widely.
 */
function quarterTurn(random: Random): number {
  return (2 * random.below(2) - 1) * (Math.PI / 2 + 0.8 * (random.uniform() - 0.5));
}

function sampleCvar(energies: number[], alpha: number): number {
  return mean(
    Float64Array.from(energies)
      .sort()
      .subarray(0, Math.ceil(alpha * energies.length)),
  );
}

/** Trains a circuit on a QUBO, and gives the parameters with the lowest energy seen. Every evaluation is measured. */
export async function train(
  engine: Engine,
  circuit: Circuit,
  qubo: Qubo,
  options: TrainingOptions,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  const { alpha, shots, depolarising, readoutError, learningRate } = options;
  const { cost, unscale } = scaledCost(qubo);
  const elementary = depolarising > 0 ? decompose(circuit, toIsing(cost)) : circuit;
  engine.setCost(cost);

  const simulate = (point: Float64Array): number[] => {
    if (depolarising === 0) engine.prepare(point);
    const drawn =
      depolarising === 0
        ? engine.sample(shots, random)
        : sampleDepolarised(engine as Statevector, elementary, point, depolarising, shots, random);
    return misread(drawn, circuit.qubits, readoutError, random);
  };
  const measure = async (point: Float64Array): Promise<number[]> => {
    const states = hooks.device ? await hooks.device(point) : simulate(point);
    hooks.measured(states);
    return states;
  };
  const landscape: Landscape = {
    async value(point) {
      const states = await measure(point);
      return usesShots(options)
        ? sampleCvar(
            states.map((state) => energy(cost, bitsOfState(state, cost.size))),
            alpha,
          )
        : engine.expectation(alpha);
    },
    async slope(point) {
      await measure(point);
      return engine.gradient(alpha);
    },
  };

  const optimiser = OPTIMISERS[options.optimiser ?? (usesShots(options) ? 'spsa' : 'adam')];
  let best: { value: number; point: Float64Array } | undefined;
  restarts: for (let restart = 1; restart <= options.restarts; restart++) {
    // A parameter's own starting angle is used as it is at first, and with noise added in later restarts.
    const start = Float64Array.from(circuit.parameters, ({ start }) =>
      start === undefined ? quarterTurn(random) : start + (restart > 1 ? random.normal() / 2 : 0),
    );
    let iteration = 0;
    for await (const reached of optimiser(landscape, start, { iterations: options.iterations, learningRate, random })) {
      if (!best || reached.value < best.value) best = reached;
      if (
        await hooks.iterated({
          restart,
          iteration: ++iteration,
          energy: options.loss ? reached.value : unscale(reached.value),
        })
      )
        break restarts;
    }
  }
  if (depolarising > 0) (engine as Statevector).load(circuit);
  return best!.point;
}
