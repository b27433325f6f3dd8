import { bitsOfState, type BasisState } from '../../circuit/basis.js';
import { decompose } from '../../circuit/decompose.js';
import { mean } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { toIsing } from '../../qubo/ising.js';
import { energy } from '../../qubo/qubo.js';
import { misread, sampleDepolarised } from '../../simulator/noise.js';
import { Statevector } from '../../simulator/statevector.js';
import { anneal } from './anneal.js';
import { OPTIMISERS, type Landscape } from './optimisers.js';
import { usesShots } from '../options.js';
import { scaledCost } from './scaled-cost.js';
import type { Simulation } from './simulation.js';
import { scatteredStart } from './starting-angles.js';
import type { Target } from './target.js';
import type { TrainingHooks } from './settings.js';

/** In place of an optimiser: evaluates the start, and no more. */
async function* stayPut(
  landscape: Landscape,
  point: Float64Array,
): AsyncGenerator<{ value: number; point: Float64Array }> {
  yield { value: await landscape.value(point), point };
}

function sampleCvar(energies: number[], alpha: number): number {
  return mean(
    Float64Array.from(energies)
      .sort()
      .subarray(0, Math.ceil(alpha * energies.length)),
  );
}

/** Minimises one fixed loss, and gives the parameters with the lowest value seen. Every evaluation is measured. */
async function descend(
  { engine, circuit, training: options }: Simulation,
  { qubo }: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  const { alpha, shots, depolarising, readoutError } = options;
  const { cost, unscale } = scaledCost(qubo);
  const elementary = depolarising > 0 ? decompose(circuit, toIsing(cost)) : circuit;
  engine.setCost(cost);

  const simulate = (point: Float64Array): BasisState[] => {
    if (depolarising === 0) engine.prepare(point);
    const drawn =
      depolarising === 0
        ? engine.sample(shots, random)
        : sampleDepolarised(engine as Statevector, elementary, point, depolarising, shots, random);
    return misread(drawn, circuit.qubits, readoutError, random);
  };
  const measure = async (point: Float64Array): Promise<BasisState[]> => {
    const states = hooks.device ? await hooks.device(point) : simulate(point);
    hooks.measured?.(states);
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

  const tuning = { ...options, random, interrupted: () => hooks.clock.shouldStop() };
  const optimiser = options.untrained ? stayPut : OPTIMISERS[options.optimiser];
  let best: { value: number; point: Float64Array } | undefined;
  restarts: for (let restart = 1; restart <= options.restarts; restart++) {
    let iteration = 0;
    for await (const reached of optimiser(landscape, scatteredStart(circuit, restart, random), tuning)) {
      if (!best || reached.value < best.value) best = reached;
      hooks.iterated?.({
        restart,
        iteration: ++iteration,
        energy: options.loss ? reached.value : unscale(reached.value),
      });
      if (await hooks.clock.shouldStop()) break restarts;
    }
  }
  if (depolarising > 0) (engine as Statevector).load(circuit);
  return best!.point;
}

/** Trains a circuit on a target, and gives its best parameters. */
export function train(
  simulation: Simulation,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  return (simulation.training.anneal ? anneal : descend)(simulation, target, random, hooks);
}
