import { Random } from '../core/random.js';
import { isBetter, judge, type Problem, type Verdict } from '../problems/problem.js';
import { Run } from '../solver/run.js';
import { kernelEngine, type Sample } from '../tensor/dmrg-engine.js';
import { startingState } from '../tensor/starting-state.js';
import { rankSamples, type Alternative } from './alternatives.js';
import { fitted, sweepWork } from './fit-time.js';
import type { ProblemChain } from './problem-chain.js';
import { schedule, type Effort, type Settings } from './schedule.js';
import { sweep } from '../tensor/sweep.js';

/** The state that was sampled: the last one of the anneal that still held more than one plan. */
export interface SampledState {
  sweep: number;
  driver: number;
  /** The entropy across each bond, in nats. */
  entanglement: number[];
  alternatives: Alternative[];
}

/** What one anneal came to. */
export interface Annealed extends Effort {
  best: Verdict & { answer: Int32Array };
  seconds: number;
  /** The seconds of a unit of `sweepWork`. */
  pace: number;
  /** Whether it ran to its end, whether it was shortened to do so, and whether the bond dimension held it back. */
  finished: boolean;
  shortened: boolean;
  saturated: boolean;
  state?: SampledState;
}

/** All that the anneals of one problem share. */
export interface Annealing {
  problem: Problem;
  chain: ProblemChain;
  settings: Settings;
  run: Run;
}

/** The start spreads over at most this many sectors of a bond. */
const STARTING_SECTORS = 16;

/** A state is worth sampling while the probability of its read-out is in this range. Later it is one plan. */
const [SPREAD_THIN, SETTLED] = [1e-4, 0.9];

/** A kernel's memory doubles as it grows, and ends at 4 GiB. */
const MOST_KERNEL_BYTES = 2 ** 31;

/**
 * One anneal from a random state. It shortens itself so as to end within `seconds`. Unless it is a `control`, whose
 * answers are only scored, it offers them to the run and reports its sweeps.
 */
export async function anneal(
  { problem, chain, settings, run }: Annealing,
  effort: Effort,
  { random, seconds, control }: { random: Random; seconds: number; control?: boolean },
): Promise<Annealed> {
  const began = run.seconds;
  let best: Annealed['best'] | undefined;
  const score = (answer: Int32Array): Verdict => {
    const verdict = control ? judge(problem, answer) : run.offer(answer);
    if (!best || isBetter(verdict, best)) best = { ...verdict, answer };
    return verdict;
  };
  const start = startingState(chain.sites, Math.min(STARTING_SECTORS, effort.bondDimension), random);
  const engine = kernelEngine(chain, start, effort.bondDimension);
  score(chain.decode(engine.readOut().levels));

  const outcome = { bondDimension: 1, sweeps: 0, pace: 0, shortened: false, saturated: false };
  let drawn: (Omit<SampledState, 'alternatives'> & { samples: Sample[] }) | undefined;
  // What is left of the full schedule is fitted afresh before each sweep, so that a slow start does not spoil the end.
  let rest = schedule(settings, effort);
  while (rest.length > 0 && engine.bytes() <= MOST_KERNEL_BYTES) {
    const left = seconds - (run.seconds - began);
    const plan = outcome.sweeps === 0 ? rest : fitted(rest, left / outcome.pace);
    const [step, before] = [plan[0], run.seconds];
    const report = await sweep(chain, engine, step, () => run.shouldStop());
    if (!report) break;
    outcome.shortened ||= step.index !== rest[0].index || step.bondDimension !== rest[0].bondDimension;
    rest = rest.filter(({ index }) => index > step.index);

    const { levels, logProbability } = engine.readOut();
    const { objective } = score(chain.decode(levels));
    const { entropies, ...figures } = report;
    const pace = (run.seconds - before) / sweepWork(step.bondDimension);
    // The first sweep also builds the environments and compiles the kernel.
    outcome.pace = outcome.sweeps === 0 ? pace / 2 : outcome.sweeps === 1 ? pace : (outcome.pace + pace) / 2;
    outcome.sweeps++;
    outcome.bondDimension = Math.max(outcome.bondDimension, step.bondDimension);
    outcome.saturated ||= report.bondDimension === step.bondDimension && report.truncationError > 1e-10;
    if (!control) run.report({ sweep: outcome.sweeps, driver: step.driver, ...figures, objective }, entropies);

    const probability = Math.exp(logProbability);
    const isLastDriven = plan.slice(1).every(({ driver }) => driver === 0);
    const isWorthSampling = step.driver > 0 && probability < SETTLED && (probability > SPREAD_THIN || isLastDriven);
    if (isWorthSampling || (isLastDriven && !drawn)) {
      drawn = {
        sweep: outcome.sweeps,
        driver: step.driver,
        entanglement: Array.from(entropies, (entropy) => Number(entropy.toFixed(4))),
        samples: engine.sample(settings.samples, random),
      };
    }
  }
  const state = drawn && {
    sweep: drawn.sweep,
    driver: drawn.driver,
    entanglement: drawn.entanglement,
    alternatives: rankSamples(problem, chain, drawn.samples, settings.alternatives, score),
  };
  return { ...outcome, best: best!, seconds: run.seconds - began, finished: rest.length === 0, state };
}
