import { z } from 'zod';
import { range } from '../core/arrays.js';
import { host, type Threads } from '../core/host.js';
import { Random } from '../core/random.js';
import { periodProblem, type TrajectoryProblem } from '../model/trajectory.js';
import { qubitCount } from '../problems/problem.js';
import { trajectorySolver } from '../solver/solver.js';
import { chosenCircuit, type AnsatzChoice } from './circuits/choice.js';
import { shareOf, type Clock } from './training/pace.js';
import { LEFT_OUT } from './results/controls.js';
import { ansatzKey, checkTraining, controlsKey, trainingKeys } from './options.js';
import {
  periodCircuits,
  samplePeriods,
  samplePeriodsOnDevice,
  type PeriodJob,
  type PeriodOutcome,
  type RoundOutcome,
} from './periods/round.js';
import { Pools } from './periods/pools.js';
import { declinesAnsatz } from './declines.js';
import { uniformDraws } from './periods/uniform-portfolios.js';

/** Qubits × periods below which starting a thread costs more than it saves. */
const WORTH_THREADS = 100;
/** The most feasible portfolios for which the default ansatz is budget-preserving. */
const FEW_STATES = 500;
const ROUNDS = 4;
/** The rest of the time that is left is kept for joining, and for the control. */
const TRAINING_SHARE = 0.8;

const options = z
  .strictObject({
    ansatz: ansatzKey,
    pool: z
      .int()
      .min(1)
      .max(10_000)
      .default(400)
      .describe("how many of each period's lowest shots are kept for joining"),
    rounds: z
      .int()
      .min(1)
      .max(1000)
      .optional()
      .describe(
        `after the first, each circuit also sees the trades to its neighbours in the plan so far; default ${ROUNDS}, or 1 with a backend`,
      ),
    ...trainingKeys,
    controls: controlsKey,
  })
  .superRefine(checkTraining);

type Options = z.infer<typeof options>;

function periodCircuit(problem: TrajectoryProblem, settings: Options): { ansatz: AnsatzChoice; depth: number } {
  const { ansatz } = chosenCircuit(periodProblem(problem, 0), settings, FEW_STATES);
  return { ansatz, depth: settings.depth ?? (ansatz === 'staircase' ? 1 : 3) };
}

/** One round on the simulator, with the periods dealt out to this thread and the workers. */
async function simulateInParallel(
  job: PeriodJob,
  { workers, threads }: { workers: Threads; threads: number },
  clock: Clock,
  onPeriod?: (outcome: PeriodOutcome) => void,
): Promise<RoundOutcome> {
  const shares = await Promise.all(
    range(threads).map((k) => {
      const share = { ...job, periods: job.periods.filter((t) => t % threads === k) };
      return k === 0 ? samplePeriods(share, clock.signal, onPeriod) : workers.run(periodCircuits, share);
    }),
  );
  const outcomes = shares.flatMap((share) => share.outcomes).sort((a, b) => a.period - b.period);
  if (outcomes.some(({ cutShort }) => cutShort)) clock.stopped = clock.signal?.aborted ? 'aborted' : 'time limit';
  return { ...shares[0], outcomes };
}

/** Plays up to `rounds` rounds, and gives the number played. A round begins only if there is time for all of it. */
async function playRounds(
  rounds: number,
  clock: Clock,
  play: (round: number, deadline: number) => Promise<void>,
): Promise<number> {
  for (let round = 1; ; round++) {
    const began = performance.now();
    await play(round - 1, Date.now() + 1000 * TRAINING_SHARE * clock.secondsLeft);
    if (round === rounds || (await clock.shouldStop())) return round;
    if (performance.now() - began < 1000 * clock.secondsLeft) continue;
    clock.stopped = 'time limit';
    return round;
  }
}

export const vqeConstrained = trajectorySolver({
  name: 'vqe-constrained',
  summary:
    'Samples low states of each period from a trained circuit, and joins them by shortest path; simulated by default',
  options,
  traits: {
    row: 'default',
    simulatesQuantum: true,
    fileOptions: ['ansatz'],
    usesCloud: ({ backend }) => backend !== undefined,
  },
  declines: (problem, settings) =>
    declinesAnsatz(periodProblem(problem, 0), periodCircuit(problem, settings), settings),
  async solve(problem, run, settings) {
    const { backend, pool, rounds = backend || problem.periods.length === 1 ? 1 : ROUNDS } = settings;
    const [periods, qubits] = [range(problem.periods.length), qubitCount(periodProblem(problem, 0))];
    const chosen = periodCircuit(problem, settings);
    // Functions cannot go to another thread.
    const portable = typeof chosen.ansatz !== 'function' && !settings.loss && !backend;
    const threads = portable && qubits * periods.length > WORTH_THREADS ? Math.min(run.threads, periods.length) : 1;
    const team = { workers: host().openThreads(threads - 1, run.signal), threads };
    const [circuit, uniform, unentangled] = range(3).map(() => new Pools(problem, pool));
    const [drawUniform, random] = [uniformDraws(problem), new Random(run.seed, 0x7fffffff)];
    const common = { problem, periods, ...chosen, options: settings, seed: run.seed };
    try {
      let last!: RoundOutcome;
      const played = await playRounds(rounds, run, async (round, deadline) => {
        const job = { ...common, round, deadline, plan: circuit.plan };
        const report = ({ period, sampling: { bestProbability }, energy }: PeriodOutcome): void =>
          run.report({ round: round + 1, period: period + 1, energy, bestProbability });
        last = await (backend ? samplePeriodsOnDevice(job, run) : simulateInParallel(job, team, run, report));
        circuit.add(last.outcomes);
        run.offer(circuit.plan!);
        uniform.add(last.outcomes.map(({ sampling }) => drawUniform(sampling.shots, random)));
      });

      const clock = shareOf(run, 1);
      let controlled = settings.controls && run.stopped === 'done' && !(await clock.shouldStop());
      if (controlled) {
        await playRounds(rounds, clock, async (round, deadline) => {
          const job = { ...common, round, deadline, plan: unentangled.plan, unentangled: last.training };
          unentangled.add((await simulateInParallel(job, team, clock)).outcomes);
        });
        controlled = clock.stopped === 'done';
      }
      return {
        notes: [...last.notes, ...(settings.controls && !controlled ? [LEFT_OUT] : [])],
        details: {
          qubits,
          ...(typeof chosen.ansatz === 'string' && { ansatz: chosen.ansatz }),
          depth: chosen.depth,
          ...last.details,
          rounds: played,
          sampling: circuit.sampling,
          uniform: uniform.sampling,
          ...(controlled && { unentangled: unentangled.sampling }),
        },
      };
    } finally {
      await team.workers.close();
    }
  },
});
