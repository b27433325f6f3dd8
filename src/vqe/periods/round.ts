// One round of vqe-constrained: a circuit is trained on each period alone, and its best shots are that period's candidates.
import { bitsOfState } from '../../circuit/basis.js';
import { hasCostLayer, type Circuit } from '../../circuit/circuit.js';
import type { Device } from '../../circuit/device/device.js';
import { circuitWarnings } from '../../circuit/parameters.js';
import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { periodProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { finish } from '../../core/work.js';
import { Clock } from '../../core/clock.js';
import type { Idle } from '../../solver/idle-settings.js';
import type { Run } from '../../solver/run.js';
import { keepsBudget, makeCircuit, resolveAnsatz, type ChosenCircuit } from '../circuits/choice.js';
import { GRACE, PERIOD } from '../defaults.js';
import type { DeviceRun } from '../device/device-run.js';
import { sampleOnDevice } from '../device/on-device.js';
import type { TrainingOptions } from '../options.js';
import { CONTROLS } from '../results/controls.js';
import { engineDetails, type EngineDetails } from '../results/details.js';
import { idleSettings, sourceNotes, trainingNotes } from '../results/notes.js';
import { Tally } from '../results/tally.js';
import { findingFlipChances } from '../training/sampler.js';
import type { Training } from '../training/settings.js';
import { openSimulation, type Simulation } from '../training/simulation.js';
import { targetOf, type Target } from '../training/target.js';
import { findingBestProbability, simulateTask, type Task } from '../training/task.js';
import type { Trained } from '../training/train.js';
import { unlessStopped, WorkRunner } from '../training/work-runner.js';
import { betweenNeighbours, lowestBetween } from './neighbours.js';
import type { Drawn } from './pools.js';

/** Some of a problem's periods in one round, as one thread's work. */
export interface PeriodJob extends ChosenCircuit {
  problem: TrajectoryProblem;
  periods: number[];
  round: number;
  /** The best plan of the earlier rounds. Each circuit then also sees the trades to its neighbours in that plan. */
  plan?: Int32Array;
  options: TrainingOptions & { pool: number };
  /** Makes this the control: the circuit loses its entangling gates, and keeps this training. */
  unentangled?: Training;
  /** The device that the shots are taken on, or for the control are simulated on. */
  device?: Device;
  seed: number;
  /** That of the round's clock. */
  deadline: number;
}

/** Its portfolios are the best feasible shots, or failing any, the least infeasible one. */
export interface PeriodOutcome extends Drawn {
  /** The cost of the best shot, as the circuit saw it. */
  energy: number;
  /** Some shots of its last evaluation, as they were taken. The control has no use for them. */
  lastShots: { bits: Uint8Array; portfolio: Int32Array }[];
}

export interface RoundOutcome {
  /** Those of the periods that have a shot. */
  outcomes: PeriodOutcome[];
  /** Whether some period's training was hurried, stopped or never begun. */
  cutShort: boolean;
  /** How the circuits were run. Absent if none was. `flipChances` is their noise, for the uniform control. */
  method?: {
    notes: string[];
    details: EngineDetails;
    training: Training;
    idle: Idle;
    warnings: string[];
    flipChances: number[];
  };
}

/** Makes the tasks of a job's periods, which share an engine where they can. Close it after use. */
class PeriodTasks {
  private readonly opened: Simulation[] = [];
  private circuit: Circuit | undefined;
  private target: Target | undefined;
  private trained: Trained | undefined;

  constructor(
    private readonly job: PeriodJob,
    private readonly runner: WorkRunner,
  ) {}

  async taskOf(period: number): Promise<Task> {
    const { job, runner, opened } = this;
    const { problem, round, plan, ansatz, depth, options, unentangled, device, seed } = job;
    const circuit = (this.circuit ??= await makeCircuit(
      periodProblem(problem, 0),
      await resolveAnsatz(ansatz),
      depth,
      runner,
      device,
    ));
    const alone = betweenNeighbours(problem, period, plan);
    const target = (this.target = await targetOf(alone, keepsBudget(ansatz), options, runner));
    // A circuit whose cost layers are written out as gates serves only one period.
    if (opened.length === 0 || (hasCostLayer(circuit) && (unentangled || opened[0].engine.partFigures))) {
      const own = unentangled ? await runner.essential(CONTROLS.unentangled(circuit, target)) : circuit;
      opened.push(
        await openSimulation(own, { target, options: unentangled ?? options, presets: PERIOD, runner, device }),
      );
    }
    // Each period has its own random stream, so that the answer does not depend on the number of threads.
    const random = new Random(seed, round * problem.periods.length + period + 1);
    return { simulation: opened.at(-1)!, target, tally: new Tally(alone, target), random };
  }

  /** The task must have a shot. */
  async outcomeOf(period: number, task: Task, trained: Trained): Promise<PeriodOutcome> {
    const { parameters } = (this.trained = trained);
    const [{ problem, plan, options }, { tally }] = [this.job, task];
    const bestProbability = await unlessStopped(this.runner.essential(findingBestProbability(task, parameters)));
    const answers = (tally.feasibleShots > 0 ? tally.feasible : [tally.best!]).map(({ state }) =>
      tally.answerOf(state),
    );
    return {
      period,
      portfolios: lowestBetween(problem, period, plan, answers, options.pool).map(({ portfolio }) => portfolio),
      sampling: tally.summary(bestProbability ?? null),
      energy: tally.best!.objective,
      lastShots: (this.job.unentangled ? [] : tally.latest).map((state) => ({
        bits: bitsOfState(state, task.target.qubo.size),
        portfolio: tally.answerOf(state),
      })),
    };
  }

  /** Some task must have been made. */
  method(device?: DeviceRun): RoundOutcome['method'] {
    const [first] = this.opened;
    return {
      notes: [...sourceNotes(first.training, device), ...trainingNotes(first)],
      details: { ...engineDetails(first, this.trained), ...(device && { device: device.details }) },
      training: first.training,
      idle: idleSettings(first, this.target!),
      warnings: [...circuitWarnings(this.circuit!), ...(device?.warnings ?? [])],
      flipChances: finish(findingFlipChances(first, this.target!)),
    };
  }

  close(): void {
    for (const { engine } of this.opened) engine.close();
  }
}

/** Trains a circuit on each period alone, and keeps the lowest states among all its shots. */
export async function samplePeriods(
  job: PeriodJob,
  signal?: AbortSignal,
  onPeriod?: (outcome: PeriodOutcome) => void,
): Promise<RoundOutcome> {
  const runner = new WorkRunner(Clock.until(job.deadline, signal));
  const tasks = new PeriodTasks(job, runner);
  const outcomes: PeriodOutcome[] = [];
  let hurried = false;
  const sampleEach = async (): Promise<void> => {
    for (const [done, period] of job.periods.entries()) {
      const task = await tasks.taskOf(period);
      // Time that one period saves goes to the later ones. The first also has to compile the code.
      const [even, extra] = [1 / (job.periods.length - done), done === 0 ? GRACE : 0];
      const clock = runner.clock.share(extra + (1 - extra) * even);
      const trained = await simulateTask(task, { clock, runner });
      hurried ||= clock.stopped !== 'done';
      if (!task.tally.best) return;
      outcomes.push(await tasks.outcomeOf(period, task, trained));
      if (!signal?.aborted) onPeriod?.(outcomes[done]);
    }
  };
  try {
    await unlessStopped(sampleEach());
    const method = outcomes.length > 0 ? tasks.method() : undefined;
    return { outcomes, cutShort: hurried || outcomes.length < job.periods.length, method };
  } finally {
    tasks.close();
  }
}

/** Trains a circuit on each period alone, and takes the candidates from a device's shots, with all periods in one job. */
export async function samplePeriodsOnDevice(
  job: PeriodJob,
  device: DeviceRun,
  run: Run,
  roundsLeft: number,
): Promise<RoundOutcome> {
  const runner = new WorkRunner(run);
  const tasks = new PeriodTasks(job, runner);
  const sampleAll = async (): Promise<RoundOutcome> => {
    const [made, outcomes] = [[] as Task[], [] as PeriodOutcome[]];
    for (const period of job.periods) made.push(await tasks.taskOf(period));
    const trained = await sampleOnDevice(
      made,
      device,
      run,
      { runner, iterated: (step) => run.report(step) },
      roundsLeft,
    );
    for (const [k, period] of job.periods.entries())
      if (made[k].tally.best) outcomes.push(await tasks.outcomeOf(period, made[k], trained[k]));
    return { outcomes, cutShort: outcomes.length < made.length, method: outcomes[0] && tasks.method(device) };
  };
  try {
    return (await unlessStopped(sampleAll())) ?? { outcomes: [], cutShort: true };
  } finally {
    tasks.close();
  }
}

export const periodCircuits: Job<PeriodJob, RoundOutcome> = {
  name: 'period circuits',
  run: samplePeriods,
};
