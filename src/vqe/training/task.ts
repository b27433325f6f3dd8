import type { BasisState } from '../../circuit/basis.js';
import { hasCostLayer } from '../../circuit/circuit.js';
import type { Random } from '../../core/random.js';
import type { Work } from '../../simulator/work.js';
import { findingProbability, type Tally } from '../results/tally.js';
import { train } from './descend.js';
import type { TrainingHooks } from './settings.js';
import type { Simulation } from './simulation.js';
import type { Target } from './target.js';

/** A circuit, the target that it is to learn, and the tally of its shots. */
export interface Task {
  simulation: Simulation;
  target: Target;
  tally: Tally;
  random: Random;
}

/** What a device would give at the end of training. */
function* measuringAsDevice({ simulation: { engine, training }, tally, random }: Task, parameters: Float64Array): Work {
  const states: BasisState[] = [];
  yield* engine.preparing(parameters);
  yield* engine.sampling(training.deviceShots, random, states);
  yield* tally.adding(states);
}

/**
 * Trains a circuit and measures it, all on the simulator, and gives its parameters. If the options name a device, it
 * takes as many shots as the device would: at every evaluation if the training is there, and otherwise only at the end.
 */
export async function simulateTask(
  task: Task,
  hooks: Pick<TrainingHooks, 'clock' | 'runner' | 'iterated'>,
): Promise<Float64Array> {
  const { simulation, target, tally, random } = task;
  const { training } = simulation;
  const { backend, deviceShots } = training;
  const scoring = backend && training.train === 'simulator' ? undefined : tally.adding.bind(tally);
  const own = backend ? { ...simulation, training: { ...training, shots: deviceShots } } : simulation;
  const parameters = await train(own, target, random, { ...hooks, scoring });
  if (backend) await hooks.runner.essential(measuringAsDevice(task, parameters));
  return parameters;
}

/** Leaves the engine in the trained state, and gives the chance of the best shot there. There must be a shot. */
export function* findingBestProbability({ simulation, target, tally }: Task, parameters: Float64Array): Work<number> {
  const { engine, circuit, training } = simulation;
  // A device's circuits share an engine, whose cost may be another's or unset.
  if (training.backend && hasCostLayer(circuit)) yield* engine.settingCost((yield* target.scaling()).cost);
  yield* engine.preparing(parameters);
  return yield* findingProbability(engine, tally.best!.state);
}
