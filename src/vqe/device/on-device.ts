import type { Backend, BoundCircuit } from '../../circuit/backend.js';
import type { BasisState } from '../../circuit/basis.js';
import { toIsing } from '../../qubo/ising.js';
import { finish } from '../../simulator/work.js';
import { cloudOf } from '../../solver/cloud.js';
import type { Run } from '../../solver/run.js';
import { inLockstep } from './lockstep.js';
import type { Task } from '../training/task.js';
import { train } from '../training/descend.js';
import type { Training } from '../training/settings.js';
import { stopEarly, type WorkRunner } from '../training/work-runner.js';

/** The most evaluations of one restart. */
function evaluations({ untrained, optimiser, iterations, population }: Training): number {
  if (untrained) return 1;
  return optimiser === 'differential-evolution'
    ? population * iterations
    : 2 * iterations + Number(optimiser === 'nelder-mead');
}

/**
 * Trains a circuit on each task, and then samples them all on the device in one job. Only the device's shots go into
 * the tallies. Gives the trained parameters, and the shots of that last job.
 */
export async function sampleOnDevice(
  tasks: Task[],
  run: Run,
  runner: WorkRunner,
): Promise<{ parameters: Float64Array[]; notes: string[]; lastShots?: BasisState[][] }> {
  const { circuit, training: options } = tasks[0].simulation;
  const backend: Backend = await cloudOf(run).backend(options.backend!, circuit.qubits, run);
  const onDevice = options.train === 'device';
  backend.expect(1 + (onDevice ? options.restarts * evaluations(options) : 0), tasks.length * options.deviceShots);
  const costs = new Map(tasks.map((task) => [task, toIsing(finish(task.target.scaling()).cost)]));
  const bound = (task: Task, parameters: Float64Array): BoundCircuit => ({
    circuit,
    parameters,
    cost: costs.get(task)!,
  });
  const iterated = (step: Record<string, number>): void => run.report(step);

  let parameters: Float64Array[] = [];
  if (onDevice) {
    parameters = await inLockstep(backend, options.deviceShots, tasks, (task, sample) =>
      train(task.simulation, task.target, task.random, {
        clock: run,
        runner,
        iterated,
        scoring: (states) => task.tally.adding(states),
        device: (point) => sample(bound(task, point)),
      }),
    );
  } else {
    for (const [done, { simulation, target, random }] of tasks.entries()) {
      const clock = run.share(1 / (tasks.length - done));
      parameters.push(await train(simulation, target, random, { clock, runner, iterated }));
      if (clock.stopped !== 'done') stopEarly(run);
    }
  }
  if (run.signal?.aborted) throw new Error('Interrupted before the last job was sent.');
  const shots = await backend.sample(
    tasks.map((task, k) => bound(task, parameters[k])),
    options.deviceShots,
  );
  tasks.forEach(({ tally }, k) => tally.add(shots[k]));
  return {
    parameters,
    lastShots: shots,
    notes: [
      backend.note,
      `Trained on the ${onDevice ? 'device' : 'simulator'}; the probability of the best state is simulated.`,
    ],
  };
}
