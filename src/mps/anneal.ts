import type { Random } from '../core/random.js';
import { isBetter, judge, type Problem, type Verdict } from '../problems/problem.js';
import { Clock } from '../core/clock.js';
import type { Run } from '../solver/run.js';
import { kernelEngine, MOST_KERNEL_BYTES, type Sample, type ShouldStop } from '../tensor/dmrg-engine.js';
import type { Tensor } from '../tensor/mps.js';
import { startingState } from '../tensor/starting-state.js';
import { sweep } from '../tensor/sweep.js';
import { rankSamples, type Alternative } from './alternatives.js';
import {
  ENTROPY_DECIMALS,
  GRACE_SECONDS,
  HELD_BACK_ERROR,
  STARTING_SECTORS,
  TURNOVER_PRICE,
  WORTH_SAMPLING,
} from './defaults.js';
import { fitted, nextPace } from './fit-time.js';
import type { ProblemChain, SweptChain } from './problem-chain.js';
import { schedule } from './schedule.js';
import type { Effort, Settings } from './settings.js';
import { firstPrices, nextPrices } from './turnover-prices.js';

/** The state that was sampled: the last one of the anneal that still held more than one plan. */
interface SampledState {
  sweep: number;
  driver: number;
  /** The entropy across each bond, in nats. */
  entanglement: number[];
  alternatives: Alternative[];
  /** The levels of every sample. */
  draws: Int32Array[];
}

/** What one anneal came to. */
export interface Annealed extends Effort {
  best: Verdict & { answer: Int32Array };
  seconds: number;
  /** The seconds of a unit of work, as fit-time.ts counts it. */
  pace: number;
  end: 'finished' | 'stopped' | 'out of memory';
  /** Whether its schedule was cut down to end in time. */
  shortened: boolean;
  /** Whether the bond dimension held it back. */
  saturated: boolean;
  state?: SampledState;
  /** The state that the option `state` asks for. */
  kept?: { sweep: number; tensors: Tensor[] };
  /** Set for a control that ran in the qubit form. */
  form?: 'qubit';
}

/** All that the anneals of one problem share. */
export interface Annealing<Swept extends SweptChain = ProblemChain> {
  problem: Problem;
  chain: Swept;
  settings: Settings;
  run: Run;
}

/** Stops with the run, but not before `clock` has run for `seconds`. */
const afterGrace =
  (run: Run, clock: Clock, seconds: number): ShouldStop =>
  async () =>
    clock.seconds > seconds && run.shouldStop();

/**
 * One anneal from a random state, or undefined if the run stops before that state is built. It shortens itself so as to
 * end within the time of `planned`. A quiet one, such as a control, only scores its answers. Any other offers them to the run
 * and reports its sweeps.
 */
export async function anneal(
  { problem, chain, settings, run }: Annealing<SweptChain>,
  effort: Effort,
  { random, planned, isQuiet }: { random: Random; planned: Clock; isQuiet?: boolean },
): Promise<Annealed | undefined> {
  const shouldStop = (): Promise<boolean> => run.shouldStop();
  let best: Annealed['best'] | undefined;
  const score = (answer: Int32Array): Verdict => {
    const verdict = isQuiet ? judge(problem, answer) : run.offer(answer);
    if (!best || isBetter(verdict, best)) best = { ...verdict, answer };
    return verdict;
  };
  const start = startingState(chain.sites, Math.min(STARTING_SECTORS, effort.bondDimension), random);
  const engine = await kernelEngine(chain, start, effort.bondDimension, afterGrace(run, run, GRACE_SECONDS.start));
  if (!engine) return undefined;
  score(chain.decode(engine.readOut().levels));

  const outcome = { bondDimension: 1, sweeps: 0, pace: 0, shortened: false, saturated: false };
  let drawn: (Omit<SampledState, 'alternatives' | 'draws'> & { samples: Sample[] }) | undefined;
  let kept: Annealed['kept'];
  let [prices, { objective: priced }] = [problem.kind === 'trajectory' ? firstPrices(problem) : [], chain];
  // What is left of the full schedule is fitted afresh before each sweep, so that a slow start does not spoil the end.
  let rest = schedule(settings, effort);
  while (rest.length > 0 && engine.bytes() <= MOST_KERNEL_BYTES) {
    const plan = outcome.sweeps === 0 ? rest : fitted(rest, planned.secondsLeft / outcome.pace);
    const [step, before] = [plan[0], run.seconds];
    const report = await sweep({ ...chain, objective: priced }, engine, step, shouldStop);
    if (!report) break;
    outcome.shortened ||= step.index !== rest[0].index || step.bondDimension !== rest[0].bondDimension;
    rest = rest.filter(({ index }) => index > step.index);

    const { levels, logProbability } = engine.readOut();
    const { objective } = score(chain.decode(levels));
    if (chain.cap && problem.kind === 'trajectory') {
      // Every other sweep ends on the left, and so leaves the state right-canonical.
      if (outcome.sweeps % 2 === 0)
        for (const within of await chain.cap.read(engine.tensors(), shouldStop)) score(chain.decode(within));
      const draws = await engine.sample(TURNOVER_PRICE.samples, random, shouldStop);
      if (draws.length < TURNOVER_PRICE.samples) break;
      const drawnPlans = draws.map((draw) => chain.decode(draw.levels));
      priced = chain.cap.priced((prices = nextPrices(problem, prices, drawnPlans, step.index / effort.sweeps)));
    }
    const { entropies, ...figures } = report;
    outcome.pace = nextPace(outcome, step.bondDimension, run.seconds - before);
    outcome.sweeps++;
    outcome.bondDimension = Math.max(outcome.bondDimension, step.bondDimension);
    outcome.saturated ||= report.bondDimension === step.bondDimension && report.truncationError > HELD_BACK_ERROR;
    if (!isQuiet) run.report({ sweep: outcome.sweeps, driver: step.driver, ...figures, objective }, entropies);

    const probability = Math.exp(logProbability);
    const isLastDriven = plan.slice(1).every(({ driver }) => driver === 0);
    const isWorthSampling =
      step.driver > 0 && probability < WORTH_SAMPLING.most && (probability > WORTH_SAMPLING.least || isLastDriven);
    if (isWorthSampling || (isLastDriven && !drawn)) {
      const samples = await engine.sample(settings.samples, random, shouldStop);
      if (samples.length < settings.samples) break;
      const entanglement = Array.from(entropies, (entropy) => Number(entropy.toFixed(ENTROPY_DECIMALS)));
      drawn = { sweep: outcome.sweeps, driver: step.driver, entanglement, samples };
    }
    const isWanted = settings.state === true ? drawn?.sweep === outcome.sweeps : settings.state === outcome.sweeps;
    if (isWanted && !isQuiet) kept = { sweep: outcome.sweeps, tensors: engine.tensors() };
  }
  const end = rest.length === 0 ? 'finished' : engine.bytes() > MOST_KERNEL_BYTES ? 'out of memory' : 'stopped';
  const stopRanking = afterGrace(run, new Clock(), GRACE_SECONDS.samples);
  const state = drawn && {
    sweep: drawn.sweep,
    driver: drawn.driver,
    entanglement: drawn.entanglement,
    draws: drawn.samples.map(({ levels }) => levels),
    alternatives: await rankSamples(problem, chain, drawn.samples, settings.alternatives, score, stopRanking),
  };
  return { ...outcome, best: best!, seconds: planned.seconds, end, state, kept };
}
