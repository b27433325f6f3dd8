// One read of simulated, digital or quantum annealing. Temperatures scale with the coefficients, and a read that
// freezes on a plan that breaks a limit is reheated briefly.
import { argmin, geometric, range } from '../../core/arrays.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Problem } from '../../problems/problem.js';
import { portfolioUnit } from '../../qubo/energy-unit.js';
import { searchPenaltyScale } from '../../qubo/penalties.js';
import type { Qubo } from '../../qubo/qubo.js';
import { validityBarriers } from '../../qubo/validity.js';
import {
  DENSE,
  OFFERS,
  OVER_BARRIERS,
  PENALTIES,
  penaltyStages,
  RESCUES,
  sliceTemperature,
  TEMPERATURES,
} from './defaults.js';
import { Flips } from './flips.js';
import { Pace, quboTemperatures, type Read, type ReadOutcome } from './read.js';

export interface Schedule {
  hot?: number;
  cold?: number;
  penaltyStart?: number;
  penaltyEnd: number;
}

interface Method {
  replicas: number;
  /** The first penalty, where it differs from the usual one. */
  penaltyStart?: number;
  /** The first and last temperature on a portfolio, where they differ from the usual ones. */
  preferred?: { hot: number; cold: number };
  /** Runs `sweeps` sweeps at one temperature. */
  advance(flips: Flips, temperature: number, sweeps: number, cold: number): void;
}

/** The temperatures at which typical moves are free, and at which the smallest ones freeze. */
function temperatures(
  problem: Problem,
  qubo: Qubo,
  { hot, cold }: Schedule,
  preferred = TEMPERATURES.others,
): [hot: number, cold: number] {
  if (problem.kind === 'trajectory') {
    const unit = portfolioUnit(problem);
    return [(hot ?? preferred.hot) * unit, (cold ?? preferred.cold) * unit];
  }
  const { unit, frozen } = quboTemperatures(qubo);
  return [(hot ?? 1) * unit, cold === undefined ? frozen : cold * unit];
}

/** The temperatures that suit an encoding with barriers between its holdings, in typical gains from one move. */
function overBarriers(problem: TrajectoryProblem, scale: number): Method['preferred'] {
  const [least, most] = validityBarriers(problem)?.map((barrier) => (scale * barrier) / portfolioUnit(problem)) ?? [];
  return most ? { hot: OVER_BARRIERS.hot * most, cold: OVER_BARRIERS.cold * least } : undefined;
}

/** The temperature falls and the penalty rises, both geometrically. Every few sweeps the bits are offered. */
async function anneal(read: Read<Schedule>, method: Method): Promise<ReadOutcome> {
  const { problem, run, options: schedule } = read;
  const { qubo, decode } = read.encoding;
  const scale = problem.kind === 'trajectory' ? searchPenaltyScale(problem) : 1;
  const barriers = problem.kind === 'trajectory' ? overBarriers(problem, scale) : undefined;
  const preferred = barriers ?? (scale < 1 ? TEMPERATURES.underMandate : method.preferred);
  const [hot, cold] = temperatures(problem, qubo, schedule, preferred);
  const { penaltyStart = barriers ? OVER_BARRIERS.penaltyStart : (method.penaltyStart ?? PENALTIES.others.start) } =
    schedule;
  const stages = problem.kind === 'qubo' ? 1 : penaltyStages(qubo.blocks.value.length);
  const flips = new Flips(qubo, method.replicas, read.random);
  /** Changes the penalty, and says whether there was time to. */
  const penalise = async (multiple: number): Promise<boolean> => {
    const penalised = await read.encode(scale * multiple);
    if (penalised) flips.use(penalised.qubo);
    return penalised !== undefined;
  };
  const pace = new Pace(read, qubo.size * method.replicas);
  const advance = (temperature: number): void =>
    pace.sweep((sweeps) => method.advance(flips, temperature, sweeps, cold));
  /** Offers every replica, and says whether one is feasible. */
  const offer = (): boolean =>
    range(method.replicas)
      .map((replica) => run.offer(decode(flips.bits(replica))))
      .some(({ excess }) => excess === 0);

  for (let progress = 0, stage = -1, offered = 0; progress < 1 && !(await run.shouldStop());) {
    const due = Math.min(stages - 1, Math.floor(progress * stages));
    const multiple = geometric(penaltyStart, schedule.penaltyEnd, due, stages);
    if (due > stage && !(await penalise(multiple))) break;
    stage = due;
    const temperature = hot * (cold / hot) ** progress;
    advance(temperature);
    ({ progress } = pace);
    if (progress * OFFERS < offered + 1) continue;
    offered = Math.floor(progress * OFFERS);
    if (qubo.pairs.value.length < DENSE.couplings || offered % DENSE.every === 0) offer();
    run.report({ read: read.number, sweep: pace.sweeps, temperature, energy: flips.energy(0) });
  }
  const sample = flips.bits(argmin(range(method.replicas).map((replica) => flips.energy(replica))));
  // A period can freeze one unit over its budget, with the way back leading through one unit under, at the same
  // penalty. Reheating frees it, while the final penalty keeps the feasible periods in place.
  for (let reheat = 0; !offer() && reheat < RESCUES.most && !(await run.shouldStop()); reheat++) {
    const rise = 2 ** (reheat / RESCUES.toDouble);
    if (scale < 1 && reheat % RESCUES.toDouble === 0 && !(await penalise(schedule.penaltyEnd * Math.sqrt(rise)))) break;
    advance(hot * rise);
    advance(cold);
  }
  return pace.outcome(sample);
}

export const metropolisRead = (read: Read<Schedule>): Promise<ReadOutcome> =>
  anneal(read, {
    replicas: 1,
    preferred: TEMPERATURES.metropolis,
    penaltyStart: PENALTIES.metropolis.start,
    advance: (flips, temperature, sweeps) => flips.call.anneal(temperature, sweeps),
  });

export const digitalRead = (read: Read<Schedule & { offset: number }>): Promise<ReadOutcome> =>
  anneal(read, {
    replicas: 1,
    advance: (flips, temperature, steps) =>
      flips.call.annealDigitally(temperature, steps, read.options.offset * temperature),
  });

export const pathIntegralRead = (read: Read<Schedule & { slices: number }>): Promise<ReadOutcome> =>
  anneal(read, {
    replicas: read.options.slices,
    // Each slice is at temperature PT, and J⊥ = −(PT/2) ln tanh(Γ/PT) for the field Γ.
    advance(flips, field, sweeps, cold) {
      const temperature = sliceTemperature(field, cold);
      flips.call.annealSlices(temperature, (-temperature / 2) * Math.log(Math.tanh(field / temperature)), sweeps);
    },
  });
