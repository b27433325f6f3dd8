// One round of vqe-constrained: a circuit is trained on each period alone, and its best shots are that period's candidates.
import { hasCostLayer } from '../../circuit/circuit.js';
import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { periodProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { ProductEngine } from '../../simulator/parts/product-engine.js';
import type { Run } from '../../solver/run.js';
import { buildCircuit, resolveAnsatz, type AnsatzChoice } from '../circuits/choice.js';
import { GRACE, shareOf } from '../training/pace.js';
import { CONTROLS } from '../results/controls.js';
import { betweenNeighbours, lowestBetween } from './neighbours.js';
import { engineDetails, simulatedNote, trainingNotes } from '../results/notes.js';
import { sampleOnDevice } from '../device/on-device.js';
import type { TrainingOptions } from '../options.js';
import { scaledCost } from '../training/scaled-cost.js';
import { openSimulation, type Simulation } from '../training/simulation.js';
import { probability, Tally, type Sampling } from '../results/tally.js';
import { targetOf } from '../training/target.js';
import { simulateTask, type Task } from '../training/task.js';
import type { Presets, Training } from '../training/settings.js';

const PRESETS: Presets = {
  fixed: { iterations: 14, restarts: 1, shots: 192, alpha: 0.02, learningRate: 0.3 },
  annealed: { nanoseconds: 0, iterations: [120, 120], mostRestarts: 1, shots: 32, measuredFrom: 0.1 },
};

/** Some of a problem's periods in one round, as one thread's work. */
export interface PeriodJob {
  problem: TrajectoryProblem;
  periods: number[];
  round: number;
  /** The best plan of the earlier rounds. Each circuit then also sees the trades to its neighbours in that plan. */
  plan?: Int32Array;
  ansatz: AnsatzChoice;
  depth: number;
  options: TrainingOptions & { pool: number };
  /** Makes this the control: the circuit loses its entangling gates, and keeps this training. */
  unentangled?: Training;
  seed: number;
  /** When the time is up, by Date.now(). */
  deadline: number;
}

export interface PeriodOutcome {
  period: number;
  /** The best feasible shots, or failing any, the least infeasible one. */
  portfolios: Int32Array[];
  sampling: Sampling;
  /** The cost of the best shot, as the circuit saw it. */
  energy: number;
  cutShort: boolean;
}

export interface RoundOutcome {
  outcomes: PeriodOutcome[];
  notes: string[];
  details: Record<string, unknown>;
  training: Training;
}

/** Gives `work` the way to make each period's task, and closes the engines afterwards. */
async function withTasks(
  { problem, round, plan, ansatz, depth, options, unentangled, seed }: PeriodJob,
  work: (taskOf: (period: number) => Promise<Task>) => Promise<Pick<RoundOutcome, 'outcomes' | 'notes'>>,
): Promise<RoundOutcome> {
  const circuit = buildCircuit(periodProblem(problem, 0), await resolveAnsatz(ansatz), depth);
  const opened: Simulation[] = [];
  try {
    const { outcomes, notes } = await work(async (period) => {
      const alone = betweenNeighbours(problem, period, plan);
      const target = targetOf(alone, ansatz === 'budget-preserving', options);
      // A circuit whose cost layers are written out as gates serves only one period.
      if (
        opened.length === 0 ||
        (hasCostLayer(circuit) && (unentangled || opened[0].engine instanceof ProductEngine))
      ) {
        const own = unentangled ? CONTROLS.unentangled(circuit, target) : circuit;
        opened.push(await openSimulation(own, target, unentangled ?? options, PRESETS, 1));
      }
      // Each period has its own random stream, so that the answer does not depend on the number of threads.
      const random = new Random(seed, round * problem.periods.length + period + 1);
      return { simulation: opened.at(-1)!, target, tally: new Tally(alone, target), random };
    });
    const [first] = opened;
    return {
      outcomes,
      notes: [...notes, ...trainingNotes(first)],
      details: engineDetails(first),
      training: first.training,
    };
  } finally {
    for (const { engine } of opened) engine.close();
  }
}

function outcomeOf(
  { problem, plan, options }: PeriodJob,
  period: number,
  { simulation: { engine, circuit }, target, tally }: Task,
  parameters: Float64Array,
): Omit<PeriodOutcome, 'cutShort'> {
  if (hasCostLayer(circuit)) engine.setCost(scaledCost(target.qubo).cost);
  engine.prepare(parameters);
  const answers = (tally.feasibleShots > 0 ? tally.feasible : [tally.best!]).map(({ answer }) => answer);
  return {
    period,
    portfolios: lowestBetween(problem, period, plan, answers, options.pool).map(({ portfolio }) => portfolio),
    sampling: tally.summary(probability(engine, tally.best!.state)),
    energy: tally.best!.objective,
  };
}

/** Trains a circuit on each period alone, and keeps the lowest states among all its shots. */
export function samplePeriods(
  job: PeriodJob,
  signal?: AbortSignal,
  onPeriod?: (outcome: PeriodOutcome) => void,
): Promise<RoundOutcome> {
  return withTasks(job, async (taskOf) => {
    const [outcomes, began] = [[] as PeriodOutcome[], Date.now()];
    for (const [done, period] of job.periods.entries()) {
      const task = await taskOf(period);
      // Each period must end by its own point on the way to the deadline, so time that one saves goes to the next.
      const due = began + (job.deadline - began) * (GRACE + ((1 - GRACE) * (done + 1)) / job.periods.length);
      const clock = shareOf({ signal, secondsLeft: (due - Date.now()) / 1000 }, 1);
      const parameters = await simulateTask(task, clock);
      outcomes.push({ ...outcomeOf(job, period, task, parameters), cutShort: clock.stopped !== 'done' });
      if (!signal?.aborted) onPeriod?.(outcomes[done]);
    }
    return { outcomes, notes: [simulatedNote(job.options)] };
  });
}

/** Trains a circuit on each period alone, and takes the candidates from a device's shots, with all periods in one job. */
export function samplePeriodsOnDevice(job: PeriodJob, run: Run): Promise<RoundOutcome> {
  return withTasks(job, async (taskOf) => {
    const tasks: Task[] = [];
    for (const period of job.periods) tasks.push(await taskOf(period));
    const { parameters, notes } = await sampleOnDevice(tasks, run);
    const outcomes = job.periods.map((period, k) => ({
      ...outcomeOf(job, period, tasks[k], parameters[k]),
      cutShort: false,
    }));
    return { outcomes, notes };
  });
}

export const periodCircuits: Job<PeriodJob, RoundOutcome> = {
  name: 'period circuits',
  run: samplePeriods,
};
