import type { Backend, BoundCircuit } from '../circuit/backend.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Random } from '../core/random.js';
import { toIsing } from '../qubo/ising.js';
import type { Qubo } from '../qubo/qubo.js';
import type { Engine } from '../simulator/engine.js';
import { cloudOf } from '../solver/cloud.js';
import type { Run } from '../solver/run.js';
import { inLockstep } from './lockstep.js';
import type { TrainingOptions } from './options.js';
import { scaledCost } from './scaled-cost.js';
import type { Tally } from './tally.js';
import { train } from './trainer.js';

/** One QUBO for the circuit to learn. Only the device's shots go into its tally. */
export interface DeviceTask {
  qubo: Qubo;
  tally: Tally;
  random: Random;
}

/** The most evaluations in an iteration of spsa or nelder-mead. */
const EVALUATIONS = 2;

/** Trains a circuit on each task, and then samples them all on the device in one job. Gives the trained parameters. */
export async function sampleOnDevice(
  engine: Engine,
  circuit: Circuit,
  tasks: DeviceTask[],
  options: TrainingOptions,
  run: Run,
): Promise<{ parameters: Float64Array[]; notes: string[] }> {
  const backend: Backend = await cloudOf(run).backend(options.backend!, circuit.qubits, run);
  const onDevice = options.train === 'device';
  backend.expect(
    1 +
      (onDevice
        ? options.restarts * (EVALUATIONS * options.iterations + Number(options.optimiser === 'nelder-mead'))
        : 0),
    tasks.length * options.deviceShots,
  );
  const costs = new Map(tasks.map((task) => [task, toIsing(scaledCost(task.qubo).cost)]));
  const bound = (task: DeviceTask, parameters: Float64Array): BoundCircuit => ({
    circuit,
    parameters,
    cost: costs.get(task)!,
  });
  const iterated = (step: Record<string, number>): Promise<boolean> => (run.report(step), run.shouldStop());

  let parameters: Float64Array[] = [];
  if (onDevice) {
    parameters = await inLockstep(backend, options.deviceShots, tasks, (task, sample) =>
      train(engine, circuit, task.qubo, options, task.random, {
        iterated,
        measured: (states) => task.tally.add(states),
        device: (point) => sample(bound(task, point)),
      }),
    );
  } else {
    for (const { qubo, random } of tasks)
      parameters.push(await train(engine, circuit, qubo, options, random, { iterated, measured: () => undefined }));
  }
  if (run.signal?.aborted) throw new Error('Interrupted before the last job was sent.');
  const shots = await backend.sample(
    tasks.map((task, k) => bound(task, parameters[k])),
    options.deviceShots,
  );
  tasks.forEach(({ tally }, k) => tally.add(shots[k]));
  return {
    parameters,
    notes: [
      backend.note,
      `Trained on the ${onDevice ? 'device' : 'simulator'}; the probability of the best state is simulated.`,
    ],
  };
}
