import type { BasisState } from '../../circuit/basis.js';
import { hasCostLayer } from '../../circuit/circuit.js';
import type { Random } from '../../core/random.js';
import type { Work } from '../../core/work.js';
import { findingProbability, type Tally } from '../results/tally.js';
import { simulatedMeasure, train, type Trained } from './train.js';
import { noisySampler } from './sampler.js';
import type { TrainingHooks } from './settings.js';
import type { Simulation } from './simulation.js';
import type { Target } from './target.js';
import { unlessStopped } from './work-runner.js';

/** A circuit, the target that it is to learn, and the tally of its shots. */
export interface Task {
  simulation: Simulation;
  target: Target;
  tally: Tally;
  random: Random;
}

/** `lastShots` are those of the trained circuit, if it was read out. They are in the tally too. */
export type Measured = Trained & { lastShots?: BasisState[] };

export type TaskHooks = Pick<TrainingHooks, 'clock' | 'runner' | 'iterated'>;

/** Trains a task's circuit. Where there is a device, only the shots that are taken on it go into the tally. */
export function trainTask(task: Task, hooks: TaskHooks, onDevice?: TrainingHooks['device']): Promise<Trained> {
  const { simulation, target, tally, random } = task;
  const device = simulation.training.train === 'device' ? onDevice : undefined;
  const scoring = device || !simulation.device ? tally.adding.bind(tally) : undefined;
  return train({ ...simulation, device: undefined }, target, random, { ...hooks, scoring, device });
}

function* readingOut({ simulation, target, tally, random }: Task, parameters: Float64Array): Work<BasisState[]> {
  const states: BasisState[] = [];
  yield* (yield* noisySampler(simulation, target))(parameters, simulation.training.deviceShots, random, states);
  yield* tally.adding(states);
  return states;
}

/**
 * Trains a circuit and measures it, all on the simulator. If the simulation has a device, that is simulated with its noise.
 * The trained circuit is read out on a device, after an anneal on counts, and if `readsOut` asks for it.
 */
export async function simulateTask(task: Task, hooks: TaskHooks, readsOut = false): Promise<Measured> {
  const { simulation, target, random } = task;
  const trained = await trainTask(task, hooks, simulatedMeasure(simulation, target, random, hooks.runner));
  if (!simulation.device && !simulation.training.onCounts && !readsOut) return trained;
  return { ...trained, lastShots: await unlessStopped(hooks.runner.essential(readingOut(task, trained.parameters))) };
}

/** Leaves the engine in the trained state, and gives the chance of the best shot there. There must be a shot. */
export function* findingBestProbability({ simulation, target, tally }: Task, parameters: Float64Array): Work<number> {
  const { engine, circuit, training } = simulation;
  // A device's circuits share an engine, whose cost may be another's or unset.
  if (training.backend && hasCostLayer(circuit)) yield* engine.settingCost((yield* target.scaling()).cost);
  yield* engine.preparing(parameters);
  return yield* findingProbability(engine, tally.best!.state);
}
