import { z } from 'zod';
import { mean, range, sum } from '../core/arrays.js';
import { host } from '../core/host.js';
import { countPortfolios } from '../model/portfolios.js';
import { periodProblem, type TrajectoryProblem } from '../model/trajectory.js';
import { judge, qubitCount } from '../problems/problem.js';
import { joinPools } from '../solver/join-pools.js';
import type { Run } from '../solver/run.js';
import { trajectorySolver } from '../solver/solver.js';
import { chosenAnsatz, stateSpaceOf } from './circuits.js';
import { ansatzKey, checkTraining, needsFullState, simulatedNote, trainingKeys } from './options.js';
import {
  periodCircuits,
  samplePeriods,
  samplePeriodsOnDevice,
  type Drawn,
  type PeriodJob,
  type PeriodOutcome,
} from './period-pools.js';
import { declinesSimulation } from './simulation-limits.js';
import type { Sampling } from './tally.js';

/** Portfolios × periods below which starting a thread costs more than it saves. */
const WORTH_THREADS = 50_000;

const options = z
  .strictObject({
    ansatz: ansatzKey,
    pool: z
      .int()
      .min(1)
      .max(10_000)
      .default(400)
      .describe("how many of each period's lowest shots are kept for joining"),
    ...trainingKeys({ depth: 3, iterations: 14, restarts: 1, shots: 768, alpha: 0.005, learningRate: 0.3 }),
  })
  .superRefine(checkTraining);

function joined(problem: TrajectoryProblem, drawn: Drawn[]): { plan: Int32Array; sampling: Sampling } {
  const plan = joinPools(
    problem,
    drawn.map(({ pool }) => pool),
  );
  const { objective, excess } = judge(problem, plan);
  const shots = sum(drawn.map((period) => period.shots));
  const feasibleShare = sum(drawn.map((period) => period.feasibleShots)) / shots;
  const bestProbability = mean(drawn.map((period) => period.bestProbability));
  return { plan, sampling: { shots, feasibleShare, bestProbability, objective: excess === 0 ? objective : null } };
}

async function simulateInParallel(job: PeriodJob, run: Run): ReturnType<typeof samplePeriodsOnDevice> {
  const { problem, periods, ansatz, options: settings } = job;
  // Functions cannot go to another thread.
  const portable = typeof ansatz !== 'function' && !settings.loss;
  const threads =
    portable && countPortfolios(problem) * periods.length > WORTH_THREADS ? Math.min(run.threads, periods.length) : 1;
  const report = ({ period, circuit }: PeriodOutcome): void =>
    run.report({ period: period + 1, energy: circuit.pool[0].cost, bestProbability: circuit.bestProbability });
  const workers = host().openThreads(threads - 1, run.signal);
  const work = range(threads).map((k) => {
    const share = { ...job, periods: periods.filter((t) => t % threads === k) };
    return k === 0 ? samplePeriods(share, run.signal, report) : workers.run(periodCircuits, share);
  });
  const outcomes = (await Promise.all(work).finally(() => workers.close())).flat().sort((a, b) => a.period - b.period);
  if (outcomes.some(({ cutShort }) => cutShort)) run.stopped = run.signal?.aborted ? 'aborted' : 'time limit';
  return { outcomes, notes: [simulatedNote(settings)] };
}

export const vqeConstrained = trajectorySolver<z.infer<typeof options>>({
  name: 'vqe-constrained',
  summary:
    'Samples low states of each period from a trained circuit, and joins them by shortest path; simulated by default',
  options,
  declines: (problem, settings) =>
    declinesSimulation(
      periodProblem(problem, 0),
      stateSpaceOf(chosenAnsatz(problem, settings.ansatz)),
      needsFullState(settings),
    ),
  async solve(problem, run, settings) {
    const job: PeriodJob = {
      problem,
      periods: range(problem.periods.length),
      ansatz: chosenAnsatz(problem, settings.ansatz),
      options: settings,
      seed: run.seed,
      deadline: Date.now() + 1000 * run.secondsLeft,
    };
    const { outcomes, notes } = await (settings.backend ? samplePeriodsOnDevice : simulateInParallel)(job, run);
    const { plan, sampling } = joined(
      problem,
      outcomes.map(({ circuit }) => circuit),
    );
    run.offer(plan);
    const uniform = joined(
      problem,
      outcomes.map((outcome) => outcome.uniform),
    ).sampling;
    return {
      notes,
      details: { qubits: qubitCount(periodProblem(problem, 0)), sampling, uniform },
    };
  },
});
