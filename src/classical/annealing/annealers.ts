import { z } from 'zod';
import { geometric, quantile, range } from '../../core/arrays.js';
import { declinesQubo, toQubo, type Problem } from '../../problems/problem.js';
import { portfolioUnit, quboUnit } from '../../qubo/energy-unit.js';
import { searchPenaltyScale } from '../../qubo/penalties.js';
import type { Qubo } from '../../qubo/qubo.js';
import type { Run } from '../../solver/run.js';
import type { Outcome, Solver } from '../../solver/solver.js';
import { Flips } from './flips.js';

const penaltyStart = (share: number): z.ZodDefault<z.ZodNumber> =>
  z.number().positive().default(share).describe('first penalty, as a multiple of the derived one');

const scheduleKeys = {
  sweeps: z
    .int()
    .min(1)
    .optional()
    .describe('tries of every bit in one read; by default by size, or as many as the time limit allows'),
  reads: z.int().min(1).optional().describe('anneals from random bits; by default 1, or several on a small problem'),
  hot: z.number().positive().optional().describe('first temperature, in typical gains from one move'),
  cold: z.number().positive().optional().describe('last temperature; it falls geometrically'),
  penaltyStart: penaltyStart(0.06),
  penaltyEnd: z
    .number()
    .positive()
    .default(10)
    .describe('last penalty; well above 1, so that no infeasible string stays a local minimum'),
};

type Schedule = z.infer<z.ZodObject<typeof scheduleKeys>>;

interface Method {
  replicas: number;
  /** Flip attempts in a default run, over all bits and reads. */
  attempts: number;
  /** The most sweeps in a default run. A sweep attempts to flip each bit once. */
  mostSweeps: number;
  /** The first and last temperature on a portfolio, where they differ from the usual ones. */
  preferred?: { hot: number; cold: number };
  /** Runs `sweeps` sweeps at one temperature. */
  advance(flips: Flips, temperature: number, sweeps: number, cold: number): void;
}

/** Flip attempts between checks of the clock. */
const CHUNK = 400_000;
const LEAST_STEPS = 64;
const REHEATS = 24;

/** Limits with slack bits and tables settle only while the temperature is near their penalty, so the anneal stays warm. */
const WARM = { hot: 0.7, cold: 0.08 };

/** The temperatures at which typical moves are free, and at which the smallest ones freeze. */
function temperatures(
  problem: Problem,
  qubo: Qubo,
  { hot, cold }: Schedule,
  preferred = { hot: 1, cold: 0.004 },
): [hot: number, cold: number] {
  if (problem.kind === 'trajectory') {
    const unit = portfolioUnit(problem);
    return [(hot ?? preferred.hot) * unit, (cold ?? preferred.cold) * unit];
  }
  const unit = quboUnit(qubo);
  const sizes = [qubo.linear, qubo.pairs.value].flatMap((values) =>
    values.some(Boolean) ? [quantile(values.filter(Boolean).map(Math.abs), 0.05)] : [],
  );
  return [
    (hot ?? 1) * unit,
    cold === undefined ? Math.max(1e-7 * unit, Math.min(unit / 10, ...sizes) / 10) : cold * unit,
  ];
}

/** Anneals the QUBO: the temperature falls and the penalty rises, both geometrically. Every few sweeps the bits are offered. */
async function anneal(problem: Problem, run: Run, schedule: Schedule, method: Method): Promise<Outcome> {
  const { qubo, decode, penalties } = toQubo(problem);
  const bits = qubo.size * method.replicas;
  const total = Math.ceil(Math.min(method.mostSweeps, method.attempts / bits));
  const { reads = qubo.size <= 64 ? 8 : 1, sweeps = Math.ceil(total / reads) } = schedule;
  const byClock = run.timeLimit !== undefined && schedule.sweeps === undefined;
  const scale = problem.kind === 'trajectory' ? searchPenaltyScale(problem) : 1;
  const [hot, cold] = temperatures(problem, qubo, schedule, scale < 1 ? WARM : method.preferred);
  // Each change of the penalty builds the QUBO again, so a large one gets few.
  const stages = problem.kind === 'qubo' ? 1 : Math.max(3, Math.min(12, Math.floor(4e6 / qubo.blocks.value.length)));
  const penalised = (multiple: number): Qubo => toQubo(problem, { penaltyScale: scale * multiple }).qubo;
  const chunk = Math.max(1, Math.floor(Math.min(CHUNK / bits, sweeps / LEAST_STEPS)));
  const flips = new Flips(qubo, method.replicas, run.random);
  /** Offers every replica, and says whether one is feasible. */
  const offer = (): boolean =>
    range(method.replicas)
      .map((replica) => run.offer(decode(flips.bits(replica))))
      .some(({ excess }) => excess === 0);

  let [done, flipping] = [0, 0];
  const advance = (temperature: number): void => {
    const before = run.seconds;
    method.advance(flips, temperature, chunk, cold);
    [done, flipping] = [done + chunk, flipping + run.seconds - before];
  };
  for (let read = 0; read < reads && run.stopped === 'done'; read++) {
    const [began, allowed] = [run.seconds, (0.95 * run.secondsLeft) / (reads - read)];
    if (read > 0) flips.randomise();
    for (let swept = 0, progress = 0, stage = -1, offered = 0; progress < 1 && !(await run.shouldStop());) {
      const due = Math.min(stages - 1, Math.floor(progress * stages));
      if (due > stage)
        flips.use(penalised(geometric(schedule.penaltyStart, schedule.penaltyEnd, (stage = due), stages)));
      const temperature = hot * (cold / hot) ** progress;
      advance(temperature);
      swept += chunk;
      progress = byClock ? (allowed > 0 ? (run.seconds - began) / allowed : 1) : swept / sweeps;
      if (progress * LEAST_STEPS < offered + 1) continue;
      offered = Math.floor(progress * LEAST_STEPS);
      offer();
      run.report({ read: read + 1, sweep: swept, temperature, energy: flips.energy(0) });
    }
    // A period can freeze one unit over its budget, with the way back leading through one unit under, at the same
    // penalty. Reheating frees it, while the final penalty keeps the feasible periods in place.
    for (let reheat = 0; !offer() && reheat < REHEATS && !(await run.shouldStop()); reheat++) {
      const rise = 2 ** (reheat / 4);
      if (scale < 1 && reheat % 4 === 0) flips.use(penalised(schedule.penaltyEnd * Math.sqrt(rise)));
      advance(hot * rise);
      advance(cold);
    }
  }
  return { details: { qubits: qubo.size, flipAttempts: done * bits, flipSeconds: flipping, penalties } };
}

const scheduleOptions = z.strictObject({ ...scheduleKeys, penaltyStart: penaltyStart(0.1) });

export const annealing: Solver<Schedule> = {
  name: 'annealing',
  summary: 'Simulated annealing on the QUBO, one bit flip at a time',
  options: scheduleOptions,
  declines: declinesQubo,
  solve: (problem, run, options) =>
    anneal(problem, run, options, {
      replicas: 1,
      attempts: 2e8,
      mostSweeps: 160_000,
      preferred: { hot: 0.17, cold: 0.012 },
      advance: (flips, temperature, sweeps) => flips.call.anneal(temperature, sweeps),
    }),
};

const digitalOptions = z.strictObject({
  ...scheduleKeys,
  offset: z
    .number()
    .min(0)
    .default(0.1)
    .describe('rise of the escape offset at each idle step, as a share of the temperature'),
});

export const digitalAnnealing: Solver<z.infer<typeof digitalOptions>> = {
  name: 'digital-annealing',
  summary: "The Digital Annealer's method, in software: all flips tried at once, and a rising offset to escape",
  options: digitalOptions,
  declines: declinesQubo,
  solve: (problem, run, options) =>
    anneal(problem, run, options, {
      replicas: 1,
      attempts: 8e8,
      mostSweeps: 600_000,
      advance: (flips, temperature, steps) =>
        flips.call.annealDigitally(temperature, steps, options.offset * temperature),
    }),
};

const quantumOptions = z.strictObject({
  ...scheduleKeys,
  slices: z.int().min(2).max(256).default(8).describe('Trotter slices'),
});

export const quantumAnnealing: Solver<z.infer<typeof quantumOptions>> = {
  name: 'quantum-annealing',
  summary: 'A classical path-integral simulation of quantum annealing; hot and cold set the transverse field',
  options: quantumOptions,
  declines: declinesQubo,
  async solve(problem, run, options) {
    // Each slice is at temperature PT, and J⊥ = −(PT/2) ln tanh(Γ/PT). PT falls more slowly than the field Γ.
    const advance: Method['advance'] = (flips, field, sweeps, cold) => {
      const temperature = 4 * cold * (field / cold) ** 0.7;
      flips.call.annealSlices(temperature, (-temperature / 2) * Math.log(Math.tanh(field / temperature)), sweeps);
    };
    const outcome = await anneal(problem, run, options, {
      replicas: options.slices,
      attempts: 1.2e8,
      mostSweeps: 16_000,
      advance,
    });
    return { ...outcome, notes: ['A path-integral Monte Carlo simulation on this computer, not quantum hardware.'] };
  },
};
