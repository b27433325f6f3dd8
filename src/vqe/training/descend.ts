import { bitsOfState, type BasisState } from '../../circuit/basis.js';
import { mean } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { energy, type Qubo } from '../../qubo/qubo.js';
import { energyWork, NANOSECONDS } from '../../simulator/defaults.js';
import { depolarising, misread, type Sampler } from '../../simulator/noise.js';
import { finish, visiting, type Work } from '../../simulator/work.js';
import { LAST_SHOTS } from '../defaults.js';
import { usesShots } from '../options.js';
import { anneal } from './anneal.js';
import { OPTIMISERS, type Landscape } from './optimisers.js';
import { isAnnealed, type TrainingHooks } from './settings.js';
import type { Simulation } from './simulation.js';
import { scatteredStart } from './starting-angles.js';
import type { Target } from './target.js';
import { Stopped, stopEarly } from './work-runner.js';

interface Reached {
  value: number;
  point: Float64Array;
}

/** In place of an optimiser: evaluates the start, and no more. */
async function* stayPut(landscape: Landscape, point: Float64Array): AsyncGenerator<Reached> {
  yield { value: await landscape.value(point), point };
}

/** The mean of the lowest `alpha` of some shots' energies. */
function* estimatingCvar(cost: Qubo, states: BasisState[], alpha: number): Work<number> {
  const energies = new Float64Array(states.length);
  yield* visiting(
    states.keys(),
    energyWork(cost),
    (k) => (energies[k] = energy(cost, bitsOfState(states[k], cost.size))),
  );
  return mean(energies.sort().subarray(0, Math.ceil(alpha * energies.length)));
}

/** Sets the engine's cost, and gives the way to run the circuit and take its shots. */
function* settingUp({ engine, circuit, training }: Simulation, cost: Qubo): Work<Sampler> {
  yield* engine.settingCost(cost);
  if (training.depolarising > 0) return yield* depolarising(engine, circuit, cost, training.depolarising);
  return function* (point, shots, random, states) {
    yield* engine.preparing(point);
    yield* engine.sampling(shots, random, states);
  };
}

/** The loss as a function of the angles. Every evaluation is measured. */
async function landscapeOf(
  simulation: Simulation,
  cost: Qubo,
  random: Random,
  { runner, scoring, device }: TrainingHooks,
): Promise<Landscape> {
  const { engine, circuit, training } = simulation;
  const { alpha, shots, readoutError } = training;
  if (device) {
    const value = async (point: Float64Array): Promise<number> => {
      // These shots were paid for, so no stop keeps them from being scored.
      const states = await device(point);
      if (scoring) finish(scoring(states));
      return finish(estimatingCvar(cost, states, alpha));
    };
    return { value, slope: () => Promise.reject(new RangeError('A device gives no gradient')) };
  }

  const sampling = await runner.essential(settingUp(simulation, cost));
  const read = (state: BasisState): BasisState => misread(state, circuit.qubits, readoutError, random);
  function* measuring(point: Float64Array): Work<BasisState[]> {
    const [drawn, states]: BasisState[][] = [[], []];
    try {
      yield* sampling(point, shots, random, drawn);
      yield* visiting(drawn, circuit.qubits * NANOSECONDS.bit, (state) => states.push(read(state)));
    } catch (error) {
      // Under gate noise one evaluation runs the circuit many times, so its first shots may be all that there are.
      if (scoring && drawn.length > 0) finish(scoring(drawn.slice(0, LAST_SHOTS).map(read)));
      throw error;
    }
    if (scoring) yield* scoring(states);
    return states;
  }
  let evaluations = 0;
  const measure = (point: Float64Array): Promise<BasisState[]> =>
    evaluations++ === 0 ? runner.essential(measuring(point)) : runner.optional(measuring(point));
  return {
    async value(point) {
      const states = await measure(point);
      return runner.optional(usesShots(training) ? estimatingCvar(cost, states, alpha) : engine.averaging(alpha));
    },
    async slope(point) {
      await measure(point);
      return runner.optional(engine.differentiating(alpha));
    },
  };
}

/** Minimises one fixed loss, and gives the parameters with the lowest value seen. */
async function descend(
  simulation: Simulation,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  const [{ circuit, training }, { clock, runner, iterated }] = [simulation, hooks];
  const { cost, unscale } = await runner.essential(target.scaling());
  const landscape = await landscapeOf(simulation, cost, random, hooks);
  const tuning = { ...training, random, interrupted: () => clock.shouldStop() };
  const optimiser = training.untrained ? stayPut : OPTIMISERS[training.optimiser];
  const first = scatteredStart(circuit, 1, random);
  let best: Reached | undefined;
  try {
    restarts: for (let restart = 1; restart <= training.restarts; restart++) {
      const start = restart === 1 ? first : scatteredStart(circuit, restart, random);
      let iteration = 0;
      for await (const reached of optimiser(landscape, start, tuning)) {
        if (!best || reached.value < best.value) best = reached;
        iterated?.({ restart, iteration: ++iteration, energy: training.loss ? reached.value : unscale(reached.value) });
        if (await clock.shouldStop()) break restarts;
      }
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    stopEarly(clock);
  }
  return best?.point ?? first;
}

/** Trains a circuit on a target, and gives its best parameters. It throws `Stopped` if it could not even begin. */
export function train(
  simulation: Simulation,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  const { engine, training } = simulation;
  return isAnnealed(engine, training)
    ? anneal({ ...simulation, engine }, target, random, hooks)
    : descend(simulation, target, random, hooks);
}
