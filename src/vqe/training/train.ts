// Hands a circuit to the training that its options ask for.
import { hasCostLayer } from '../../circuit/circuit.js';
import { lightCones } from '../../circuit/light-cones.js';
import type { Shots } from '../../circuit/shots.js';
import type { Random } from '../../core/random.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { finish, inOneSlice } from '../../core/work.js';
import { annealOnCounts } from '../counts/anneal.js';
import type { Readout } from '../counts/readout.js';
import { ON_COUNTS } from '../defaults.js';
import { anneal } from './anneal.js';
import { descend } from './descend.js';
import { counterOf, type Counter } from './sampler.js';
import { isAnnealed, type Measure, type TrainingHooks } from './settings.js';
import type { Simulation } from './simulation.js';
import { evenStart } from './starting-angles.js';
import { scaledCostOf, type Target } from './target.js';
import type { WorkRunner } from './work-runner.js';

/** Takes a job's shots on the simulator. The first job is done even past a stop, so that there is an answer. */
export function simulatedMeasure(simulation: Simulation, target: Target, random: Random, runner: WorkRunner): Measure {
  let counting: Counter | undefined;
  return async (probes, shots) => {
    const results: Shots[] = [];
    const isFirst = !counting;
    counting ??= await runner.essential(counterOf(simulation, target));
    for (const probe of probes)
      results.push(await runner[isFirst ? 'essential' : 'optional'](counting(probe, shots, random)));
    return results;
  };
}

export interface Trained {
  parameters: Float64Array;
  /** The readout errors that the training measured and undid. */
  readout?: Readout;
}

async function trainOnCounts(
  simulation: Simulation,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Trained> {
  const [{ circuit, engine, training }, { runner, scoring, device }] = [simulation, hooks];
  if (hasCostLayer(circuit)) await runner.essential(engine.settingCost(await runner.essential(scaledCostOf(target))));
  const take = device ?? simulatedMeasure(simulation, target, random, runner);
  const measure: Measure = async (probes, shots) => {
    const results = await take(probes, shots);
    for (const each of scoring && typeof probes[0] !== 'number' ? results : []) {
      // A device's shots were paid for, so no stop keeps them from being scored.
      if (device) finish(scoring!(each));
      else await runner.essential(scoring!(each));
    }
    return results;
  };
  const cones = await runner.essential(
    inOneSlice(circuit.gates.length * NANOSECONDS.gate, () => lightCones(circuit, ON_COUNTS.mostInCone)),
  );
  return annealOnCounts(
    { cones, measure, start: () => evenStart(circuit, random) },
    { target, training, random },
    hooks,
  );
}

/** Trains a circuit on a target. It throws `Stopped` if it could not even begin. */
export async function train(
  simulation: Simulation,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Trained> {
  const { engine, training } = simulation;
  if (training.onCounts) return trainOnCounts(simulation, target, random, hooks);
  return {
    parameters: await (isAnnealed(engine, training)
      ? anneal({ ...simulation, engine }, target, random, hooks)
      : descend(simulation, target, random, hooks)),
  };
}
