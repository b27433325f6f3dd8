import type { Random } from '../../core/random.js';
import type { Clock } from './pace.js';
import type { Simulation } from './simulation.js';
import type { Tally } from '../results/tally.js';
import type { Target } from './target.js';
import { train } from './descend.js';
import type { TrainingHooks } from './settings.js';

/** A circuit, the target that it is to learn, and the tally of its shots. */
export interface Task {
  simulation: Simulation;
  target: Target;
  tally: Tally;
  random: Random;
}

/**
 * Trains a circuit and measures it, all on the simulator, and gives its parameters. If the options name a device, it
 * takes as many shots as the device would: at every evaluation if the training is there, and otherwise only at the end.
 */
export async function simulateTask(
  { simulation, target, tally, random }: Task,
  clock: Clock,
  iterated?: TrainingHooks['iterated'],
): Promise<Float64Array> {
  const { engine, training } = simulation;
  const { backend, deviceShots } = training;
  const measured = backend && training.train === 'simulator' ? undefined : tally.add.bind(tally);
  const own = backend ? { ...simulation, training: { ...training, shots: deviceShots } } : simulation;
  const parameters = await train(own, target, random, { clock, measured, iterated });
  engine.prepare(parameters);
  if (backend) tally.add(engine.sample(deviceShots, random));
  return parameters;
}
