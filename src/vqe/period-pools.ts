import { Random } from '../core/random.js';
import { periodProblem, type TrajectoryProblem } from '../model/trajectory.js';
import type { Candidate } from '../solver/join-pools.js';
import { Run } from '../solver/run.js';
import type { Ansatz } from '../circuit/ansatz.js';
import { buildCircuit, reachOf, resolveAnsatz } from './circuits.js';
import type { TrainingOptions } from './options.js';
import { probability, Tally } from './tally.js';
import { openEngine, train } from './trainer.js';
import { encodingFor } from './vqe.js';

/** Some of a problem's periods, as one thread's work. */
export interface PeriodJob {
  problem: TrajectoryProblem;
  periods: number[];
  ansatz: string | Ansatz;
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

/** Trains a circuit on each period alone, and keeps the lowest states among all its shots. */
export async function samplePeriods(
  job: PeriodJob,
  signal?: AbortSignal,
  onPeriod?: (outcome: PeriodOutcome) => void,
): Promise<PeriodOutcome[]> {
  const { problem, periods, options, seed } = job;
  const circuit = buildCircuit(periodProblem(problem, 0), await resolveAnsatz(job.ansatz), options.depth);
  const engine = await openEngine(circuit, options, 1);
  const drawn = (tally: Tally, bestProbability: number): Drawn => ({
    pool: tally.lowest(options.pool).map(({ answer, objective }) => ({ portfolio: answer, cost: objective })),
    shots: tally.shots,
    feasibleShots: tally.feasibleShots,
    bestProbability,
  });
  const outcomes: PeriodOutcome[] = [];
  try {
    for (const [done, period] of periods.entries()) {
      const alone = periodProblem(problem, period);
      // Each period has its own random stream, and an equal share of the time that is left.
      const random = new Random(seed, period + 1);
      const clock = new Run(alone, { signal, cutoff: (job.deadline - Date.now()) / 1000 / (periods.length - done) });
      const encoding = encodingFor(alone, reachOf(job.ansatz), options);
      const tally = new Tally(alone, encoding);
      const hooks = { measured: (states: number[]) => void tally.add(states), iterated: () => clock.shouldStop() };
      engine.prepare(await train(engine, circuit, encoding.qubo, options, random, hooks));
      const outcome = {
        period,
        circuit: drawn(tally, probability(engine, tally.best!.state)),
        uniform: drawn(tally.uniform(engine, random), 1 / engine.dimension),
        cutShort: clock.stopped !== 'done',
      };
      outcomes.push(outcome);
      if (!signal?.aborted) onPeriod?.(outcome);
    }
  } finally {
    engine.close();
  }
  return outcomes;
}
