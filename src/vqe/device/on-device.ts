import type { BasisState } from '../../circuit/basis.js';
import type { BoundCircuit, Probe } from '../../circuit/device/backend.js';
import type { Bill } from '../../circuit/device/bill.js';
import { range } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import type { Work } from '../../core/work.js';
import type { Run } from '../../solver/run.js';
import { READ_BACK } from '../defaults.js';
import { boundAt } from '../training/sampler.js';
import { evaluations } from '../training/shot-budget.js';
import { trainTask, type Measured, type Task, type TaskHooks } from '../training/task.js';
import { stopEarly, unlessStopped } from '../training/work-runner.js';
import type { DeviceRun } from './device-run.js';
import { inLockstep } from './lockstep.js';

const bound = ({ simulation, target }: Task, probe: Probe): BoundCircuit => boundAt(simulation.circuit, target, probe);

/** All the jobs of training some tasks side by side and reading them out, `repeats` times. */
function wholeBill(tasks: Task[], device: DeviceRun, repeats: number): Bill[] {
  const { training } = tasks[0].simulation;
  const { onCounts, restarts, iterations, shots, deviceShots, untrained } = training;
  const jobs = (count: number, probes: Probe[], each: number): Bill =>
    device.billOf(
      tasks.flatMap((task) => probes.map((probe) => bound(task, probe))),
      each,
      repeats * count,
    );
  const angles = new Float64Array();
  const readOut = jobs(1, [angles], deviceShots);
  if (training.train !== 'device') return [readOut];
  if (!onCounts)
    return [jobs(restarts * (untrained ? 1 : evaluations(training, iterations)), [angles], shots), readOut];
  return [
    jobs(Number(onCounts.calibrationShots > 0), [0, 1], onCounts.calibrationShots),
    jobs(
      restarts * iterations,
      range(2 * onCounts.pairs).map(() => angles),
      shots,
    ),
    readOut,
  ];
}

/** Whether the trained state, without noise, is mostly one bit string. */
function* isOneString({ simulation: { engine } }: Task, parameters: Float64Array): Work<boolean> {
  const states: BasisState[] = [];
  yield* engine.preparing(parameters);
  yield* engine.sampling(READ_BACK.shots, new Random(1), states);
  return states.some((state) => states.filter((other) => other === state).length >= READ_BACK.share * states.length);
}

const READS_BACK =
  'The simulator has already trained the circuit to little more than one bit string, so the job only reads that back. To have the device search, set train=device.';

const OWN_OPTIMISER =
  'The bill allows your optimiser two jobs for each iteration, and it is stopped after those. To give it more, raise iterations.';

/**
 * Trains a circuit on each task, and then reads them all out on the device in one job. Only the device's shots go into the
 * tallies. `repeats` is how often this is still to be done, for the bill.
 */
export async function sampleOnDevice(
  tasks: Task[],
  device: DeviceRun,
  run: Run,
  hooks: Omit<TaskHooks, 'clock'>,
  repeats = 1,
): Promise<Measured[]> {
  const { training } = tasks[0].simulation;
  device.expect(wholeBill(tasks, device, repeats), bound(tasks[0], new Float64Array()));
  let trained: Measured[] = [];
  if (training.train === 'device') {
    if (typeof training.optimiser === 'function') device.remarks.add(OWN_OPTIMISER);
    trained = await inLockstep(device.sample.bind(device), tasks, (task, sample) =>
      trainTask(task, { ...hooks, clock: run }, (probes, shots) =>
        sample(
          probes.map((probe) => bound(task, probe)),
          shots,
        ),
      ),
    );
  } else {
    let readsBack = true;
    for (const [done, task] of tasks.entries()) {
      const clock = run.share(1 / (tasks.length - done));
      trained.push(await trainTask(task, { ...hooks, clock }));
      if (clock.stopped !== 'done') stopEarly(run);
      readsBack &&= (await unlessStopped(hooks.runner.essential(isOneString(task, trained[done].parameters)))) === true;
    }
    if (readsBack) device.remarks.add(READS_BACK);
  }
  if (run.signal?.aborted && !device.isSimulated) throw new Error('Interrupted before the last job was sent.');
  const circuits = tasks.map((task, k) => bound(task, trained[k].parameters));
  const results = await unlessStopped(device.sample(circuits, training.deviceShots));
  return tasks.map(({ tally }, k) => {
    const lastShots = results?.[k].states();
    if (lastShots) tally.add(lastShots);
    return { ...trained[k], lastShots };
  });
}
