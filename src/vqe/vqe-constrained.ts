import { z } from 'zod';
import { range } from '../core/arrays.js';
import { Random } from '../core/random.js';
import { counted } from '../core/wording.js';
import { periodProblem, type TrajectoryProblem } from '../model/trajectory.js';
import { qubitCount } from '../problems/problem.js';
import { finish, type Work } from '../core/work.js';
import type { Clock } from '../core/clock.js';
import type { Run } from '../solver/run.js';
import { trajectorySolver, type Outcome } from '../solver/solver.js';
import { builtInAnsatz, chosenCircuit } from './circuits/choice.js';
import { declinesAnsatz, declinesAnyCircuit } from './declines.js';
import { POOL, ROUND_SECONDS_PER_QUBIT, ROUNDS, TRAINING_SHARE } from './defaults.js';
import { DeviceRun } from './device/device-run.js';
import { ansatzKey, checkTraining, controlsKey, optimiserName, trainingKeys } from './options.js';
import { jointShots } from './periods/joint-shots.js';
import { Pools, type Drawn } from './periods/pools.js';
import {
  periodCircuits,
  samplePeriods,
  samplePeriodsOnDevice,
  type PeriodJob,
  type PeriodOutcome,
  type RoundOutcome,
} from './periods/round.js';
import { drawingUniform, openingUniformSource, type UniformSource } from './periods/uniform-portfolios.js';
import type { VqeConstrainedDetails } from './results/details.js';
import { LEFT_OUT, NO_SHOT } from './results/notes.js';
import type { Sampling } from './results/tally.js';
import { stopEarly, unlessStopped, WorkRunner } from './training/work-runner.js';
import { CIRCUIT_TRAITS } from './traits.js';

const options = z
  .strictObject({
    ansatz: ansatzKey,
    pool: z
      .int()
      .min(1)
      .max(10_000)
      .default(POOL)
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
    controls: controlsKey.describe('also train the circuit without its entangling gates, to show what they add'),
  })
  .superRefine(checkTraining);

/** The stream of random numbers of the uniform control, which no period of any round has. */
const UNIFORM_STREAM = 0x7fffffff;

/** What all the rounds of a run share. */
interface Campaign {
  run: Run;
  threads: number;
  rounds: number;
  device?: DeviceRun;
  common: Omit<PeriodJob, 'round' | 'deadline'>;
}

/** One round on the simulator, with the periods dealt out to the threads. */
async function simulateRound(
  { run, threads }: Campaign,
  job: PeriodJob,
  onPeriod?: (outcome: PeriodOutcome) => void,
): Promise<RoundOutcome> {
  const [own, ...others] = range(threads).map((k) => ({
    ...job,
    periods: job.periods.filter((t) => t % threads === k),
  }));
  const shares = (await run.beside(() => samplePeriods(own, run.signal, onPeriod), periodCircuits, others)).flat();
  return {
    outcomes: shares.flatMap(({ outcomes }) => outcomes).sort((a, b) => a.period - b.period),
    cutShort: shares.some(({ cutShort }) => cutShort),
    method: shares.find(({ method }) => method)?.method,
  };
}

/** Plays the rounds, each of which says whether it was cut short. One begins only if there is time for all of it. */
async function playRounds(
  { rounds, common }: Campaign,
  clock: Clock,
  play: (job: PeriodJob) => Promise<boolean>,
): Promise<void> {
  for (let round = 0; ; round++) {
    const began = clock.seconds;
    if (await play({ ...common, round, deadline: clock.share(TRAINING_SHARE).deadline })) stopEarly(clock);
    if (round + 1 === rounds || (await clock.shouldStop())) return;
    if (clock.secondsLeft <= clock.seconds - began) return clock.cutShort();
  }
}

/** Gives the way to match each round of the circuit with as many uniform shots of each period. */
function uniformRounds(
  problem: TrajectoryProblem,
  pools: Pools,
  random: Random,
): (round: Drawn[], flipChances: number[]) => Work {
  let source: UniformSource | undefined;
  return function* (round, flipChances) {
    source ??= yield* openingUniformSource(problem, flipChances);
    const drawn: Drawn[] = [];
    for (const { period, sampling } of round)
      drawn.push({ period, ...(yield* drawingUniform(problem, source, sampling.shots, random)) });
    yield* pools.adding(drawn);
  };
}

/** Plays the circuit's rounds, and offers the plan after each. */
async function sampleCircuit(
  campaign: Campaign,
): Promise<{ circuit: Pools; uniform: Pools; last: PeriodOutcome[] } & Pick<RoundOutcome, 'method'>> {
  const { run, common, device, rounds } = campaign;
  const { problem, options: settings } = common;
  const [circuit, uniform] = range(2).map(() => new Pools(problem, settings.pool));
  const matching = uniformRounds(problem, uniform, new Random(run.seed, UNIFORM_STREAM));
  const runner = new WorkRunner(run);
  let method: RoundOutcome['method'];
  let last: PeriodOutcome[] = [];
  await playRounds(campaign, run, async (blind) => {
    const job = { ...blind, plan: circuit.plan };
    const report = ({ period, sampling: { bestProbability }, energy }: PeriodOutcome): void =>
      run.report({
        round: job.round + 1,
        period: period + 1,
        energy,
        ...(bestProbability !== null && { bestProbability }),
      });
    const played = await (device
      ? samplePeriodsOnDevice(job, device, run, rounds - job.round)
      : simulateRound(campaign, job, report));
    if (!played.method) return true;
    [method, last] = [played.method, played.outcomes];
    // No stop may cost the first round its plan, nor a device's paid shots theirs.
    if (job.round === 0 || device) finish(circuit.adding(played.outcomes));
    else await unlessStopped(runner.essential(circuit.adding(played.outcomes)));
    run.offer(circuit.plan!);
    if (circuit.rounds > job.round)
      await run.asControl(() => unlessStopped(runner.essential(matching(played.outcomes, played.method!.flipChances))));
    return played.cutShort;
  });
  return { circuit, uniform, method, last };
}

/** The same rounds without the entangling gates, in the time that is left. Undefined if they do not finish there. */
async function sampleUnentangled(
  campaign: Campaign,
  training: PeriodJob['unentangled'],
): Promise<Sampling | undefined> {
  const { run, common } = campaign;
  const [clock, pools] = [run.share(1), new Pools(common.problem, common.options.pool)];
  if (run.stopped !== 'done' || (await clock.shouldStop())) return undefined;
  const runner = new WorkRunner(clock);
  await playRounds(campaign, clock, async (job) => {
    const { outcomes, cutShort } = await simulateRound(campaign, { ...job, plan: pools.plan, unentangled: training });
    if (!cutShort) await unlessStopped(runner.optional(pools.adding(outcomes)));
    return cutShort;
  });
  return clock.stopped === 'done' ? pools.sampling : undefined;
}

const borrowedNote = (periods: number): string =>
  `It was stopped with ${counted(periods, 'period')} still unsampled, where the plan holds the shots of other periods.`;

export const vqeConstrained = trajectorySolver({
  name: 'vqe-constrained',
  summary:
    'Samples low states of each period from a trained circuit, and joins them by shortest path; simulated by default',
  options,
  traits: {
    row: 'default',

    fileOptions: ['ansatz', 'backend'],
    ...CIRCUIT_TRAITS,
  },
  declines(problem, settings) {
    const period = periodProblem(problem, 0);
    if (settings.ansatz && builtInAnsatz(settings.ansatz)?.traits.grows)
      return `${settings.ansatz} is grown for one cost, and every period has its own`;
    return (
      declinesAnyCircuit(period, settings) ??
      declinesAnsatz(period, chosenCircuit(period, settings, 'period'), settings)
    );
  },
  async solve(problem, run, settings): Promise<Outcome<VqeConstrainedDetails>> {
    const [periods, period] = [range(problem.periods.length), periodProblem(problem, 0)];
    const { backend, controls, rounds = backend || periods.length === 1 ? 1 : ROUNDS } = settings;
    const [{ ansatz, depth }, qubits] = [chosenCircuit(period, settings, 'period'), qubitCount(period)];
    // Functions cannot go to another thread.
    const portable =
      (typeof ansatz === 'string' || 'qasm' in ansatz) &&
      !settings.loss &&
      optimiserName(settings) !== 'own' &&
      !backend;
    const threads = run.threadsFor({
      tasks: portable ? periods.length : 1,
      seconds: ROUND_SECONDS_PER_QUBIT * qubits * periods.length * rounds * (controls ? 2 : 1),
    });
    const device = await DeviceRun.open(problem, qubits, settings, run);
    // Every period of every round trains a circuit of its own.
    const shotBudget = settings.shotBudget && Math.floor(settings.shotBudget / periods.length / rounds);
    const common = { problem, periods, ansatz, depth, options: { ...settings, shotBudget }, seed: run.seed };
    const campaign = { run, threads, rounds, device, common: { ...common, device: device?.backend.device } };

    const { circuit, uniform, method, last } = await sampleCircuit(campaign);
    const chosen = { qubits, ...(typeof ansatz === 'string' && { ansatz }), depth };
    if (!method) return { notes: [NO_SHOT], details: { ...chosen, rounds: 0 } };
    const samples = await jointShots(problem, last, run.share(1));
    const unentangled = controls ? await run.asControl(() => sampleUnentangled(campaign, method.training)) : undefined;
    const isMatched = uniform.rounds === circuit.rounds;
    return {
      idle: method.idle,
      warnings: method.warnings,
      notes: [
        ...method.notes,
        ...(circuit.unsampled > 0 ? [borrowedNote(circuit.unsampled)] : []),
        ...(!isMatched || (controls && !unentangled) ? [LEFT_OUT] : []),
      ],
      details: {
        ...chosen,
        ...method.details,
        ...(method.warnings.length > 0 && { warnings: method.warnings }),
        rounds: circuit.rounds,
        sampling: circuit.sampling,
        ...samples,
        ...(isMatched && { uniform: uniform.sampling }),
        ...(unentangled && { unentangled }),
      },
    };
  },
});
