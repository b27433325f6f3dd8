// The first stage of vqe-constrained: a circuit is trained on each period alone, and its best shots are that period's
// pool.
import type { Circuit } from '../circuit/circuit.js';
import type { Job } from '../core/host.js';
import { Random } from '../core/random.js';
import { periodProblem, type TrajectoryProblem } from '../model/trajectory.js';
import type { Engine } from '../simulator/engine.js';
import type { Candidate } from '../solver/join-pools.js';
import { Run } from '../solver/run.js';
import { buildCircuit, stateSpaceOf, resolveAnsatz, type AnsatzChoice } from './circuits.js';
import { sampleOnDevice, type DeviceTask } from './on-device.js';
import type { TrainingOptions } from './options.js';
import { scaledCost } from './scaled-cost.js';
import { probability, Tally } from './tally.js';
import { openEngine, train } from './trainer.js';
import { encodingFor } from './whole-circuit.js';

/** Some of a problem's periods, as one thread's work. */
export interface PeriodJob {
  problem: TrajectoryProblem;
  periods: number[];
  ansatz: AnsatzChoice;
  options: TrainingOptions & { pool: number };
  seed: number;
  /** When the time is up, by Date.now(). */
  deadline: number;
}

export interface Drawn {
  pool: Candidate[];
  shots: number;
  feasibleShots: number;
  bestProbability: number;
}

export interface PeriodOutcome {
  period: number;
  circuit: Drawn;
  uniform: Drawn;
  cutShort: boolean;
}

function periodTask({ problem, ansatz, options, seed }: PeriodJob, period: number): DeviceTask {
  const alone = periodProblem(problem, period);
  const encoding = encodingFor(alone, stateSpaceOf(ansatz), options);
  // Each period has its own random stream, so that the answer does not depend on the number of threads.
  return { qubo: encoding.qubo, tally: new Tally(alone, encoding), random: new Random(seed, period + 1) };
}

/** The lowest of a period's shots, and of as many uniform ones. */
function drawnFrom(
  engine: Engine,
  { qubo, tally, random }: DeviceTask,
  parameters: Float64Array,
  most: number,
): Pick<PeriodOutcome, 'circuit' | 'uniform'> {
  const drawn = (from: Tally, bestProbability: number): Drawn => ({
    pool: from.lowest(most).map(({ answer, objective }) => ({ portfolio: answer, cost: objective })),
    shots: from.shots,
    feasibleShots: from.feasibleShots,
    bestProbability,
  });
  engine.setCost(scaledCost(qubo).cost);
  engine.prepare(parameters);
  return {
    circuit: drawn(tally, probability(engine, tally.best!.state)),
    uniform: drawn(tally.uniform(engine, random), 1 / engine.dimension),
  };
}

async function withEngine<Output>(
  { problem, ansatz, options }: PeriodJob,
  work: (engine: Engine, circuit: Circuit) => Promise<Output>,
): Promise<Output> {
  const circuit = buildCircuit(periodProblem(problem, 0), await resolveAnsatz(ansatz), options.depth);
  const engine = await openEngine(circuit, options, 1);
  return work(engine, circuit).finally(() => engine.close());
}

/** Trains a circuit on each period alone, and keeps the lowest states among all its shots. */
export function samplePeriods(
  job: PeriodJob,
  signal?: AbortSignal,
  onPeriod?: (outcome: PeriodOutcome) => void,
): Promise<PeriodOutcome[]> {
  const { problem, periods, options } = job;
  return withEngine(job, async (engine, circuit) => {
    const outcomes: PeriodOutcome[] = [];
    for (const [done, period] of periods.entries()) {
      const task = periodTask(job, period);
      // Each period has an equal share of the time that is left.
      const clock = new Run(problem, { signal, cutoff: (job.deadline - Date.now()) / 1000 / (periods.length - done) });
      const parameters = await train(engine, circuit, task.qubo, options, task.random, {
        measured: (states) => task.tally.add(states),
        iterated: () => clock.shouldStop(),
      });
      outcomes.push({
        period,
        ...drawnFrom(engine, task, parameters, options.pool),
        cutShort: clock.stopped !== 'done',
      });
      if (!signal?.aborted) onPeriod?.(outcomes[done]);
    }
    return outcomes;
  });
}

/** Trains a circuit on each period alone, and takes the pools from a device's shots, with all periods in one job. */
export function samplePeriodsOnDevice(
  job: PeriodJob,
  run: Run,
): Promise<{ outcomes: PeriodOutcome[]; notes: string[] }> {
  return withEngine(job, async (engine, circuit) => {
    const tasks = job.periods.map((period) => periodTask(job, period));
    const { parameters, notes } = await sampleOnDevice(engine, circuit, tasks, job.options, run);
    return {
      notes,
      outcomes: job.periods.map((period, k) => ({
        period,
        ...drawnFrom(engine, tasks[k], parameters[k], job.options.pool),
        cutShort: false,
      })),
    };
  });
}

export const periodCircuits: Job<PeriodJob, PeriodOutcome[]> = {
  name: 'period circuits',
  run: samplePeriods,
};
