// Tells the simulator what a training needs of its engine.
import type { Circuit } from '../../circuit/circuit.js';
import type { Device } from '../../circuit/device/device.js';
import { isSimulated } from '../../circuit/device/simulated.js';
import { ENGINES, openEngine, type Needs } from '../../simulator/choose-engine.js';
import type { Engine } from '../../simulator/engine.js';
import { checkingUnrouted } from '../../simulator/shots/on-device.js';
import type { ThreadRule } from '../../simulator/statevector.js';
import type { Presets } from '../defaults.js';
import { allowsAnneal, usesShots, type TrainingOptions } from '../options.js';
import { NEED_GRADIENTS } from './optimisers.js';
import { trajectoriesOf } from './trajectories.js';
import { isAnnealed, settleTraining, type Training } from './settings.js';
import { layerCostOf, type Target } from './target.js';
import type { WorkRunner } from './work-runner.js';

/** A circuit with its engine, and how it is to be trained there. Close the engine after use. */
export interface Simulation<Kind extends Engine = Engine> {
  circuit: Circuit;
  engine: Kind;
  training: Training;
  /** The device whose noise its shots have. */
  device?: Device;
}

export function needsOf(options: TrainingOptions): Needs {
  const { engine, bondDimension, alpha, loss } = options;
  const { anneal, optimiser }: Partial<TrainingOptions> = usesShots(options) ? {} : options;
  const wantsCvar = !allowsAnneal(options) && !usesShots(options) && (alpha !== 1 || loss !== undefined);
  return {
    engine: ENGINES[engine],
    bondDimension,
    blends: anneal,
    gradientsFor: anneal ? 'an anneal' : NEED_GRADIENTS.find((name) => name === optimiser),
    ...(wantsCvar && { cvar: alpha === undefined && !loss ? 'wanted' : 'needed' }),
    loss,
  };
}

interface Setting {
  target: Target;
  options: TrainingOptions;
  presets: Presets;
  runner: WorkRunner;
  device?: Device;
  /** The run's rule for threads. Without it there is one. */
  threadsFor?: ThreadRule;
}

/** A circuit that is too large is refused before its memory is allocated. */
export async function openSimulation(
  circuit: Circuit,
  { target, options, presets, runner, device, threadsFor }: Setting,
): Promise<Simulation> {
  const { iterations = presets.fixed.iterations, restarts = presets.fixed.restarts } = options;
  const cost = await runner.essential(layerCostOf(circuit, target));
  if (isSimulated(options.backend)) await runner.essential(checkingUnrouted(circuit, cost));
  const needs: Needs = {
    ...needsOf(options),
    gateNoise: options.depolarising > 0 && !(await runner.essential(trajectoriesOf(circuit, target, options))),
    cost,
    threadsFor: threadsFor && (({ tasks, seconds }) => threadsFor({ tasks, seconds: seconds * iterations * restarts })),
  };
  const engine = await openEngine(circuit, needs, (work) => runner.essential(work));
  try {
    if (isAnnealed(engine, options)) await runner.essential(engine.settingCost(target.qubo, target.objective));
    return { circuit, engine, device, training: settleTraining(engine, circuit.qubits, options, presets) };
  } catch (error) {
    engine.close();
    throw error;
  }
}
