import { z } from 'zod';
import { geometric, range } from '../core/arrays.js';
import { grouped } from '../core/wording.js';
import { fixedBudget, levelCount } from '../model/trajectory.js';
import { declinesQubo, toQubo, type Problem } from '../problems/problem.js';
import { couplingCount } from '../qubo/qubo.js';
import type { Run } from '../solver/run.js';
import type { Solver } from '../solver/solver.js';
import { randomState, type Chain } from '../tensor/chain.js';
import { engineBytes, kernelEngine } from '../tensor/dmrg-engine.js';
import { budgetChain } from './budget-chain.js';
import { qubitChain } from './qubit-chain.js';
import { sweep, type SweepSettings } from './sweep.js';

const MOST_BOND = 256;
const MOST_BYTES = 1.5e9;
/** Limits on what the MPO is built from: levels of a site, and two-site terms times levels. */
const MOST_LEVELS = 256;
const MOST_TERMS = 4_000_000;

const options = z.strictObject({
  form: z
    .enum(['budget', 'qubit'])
    .optional()
    .describe('budget-conserving asset sites (where there is a fixed budget), or qubit sites'),
  bondDimension: z
    .int()
    .min(1)
    .max(MOST_BOND)
    .optional()
    .describe('states on a bond: 16 (budget) or 8 (qubit), doubled while a time limit allows'),
  sweeps: z.int().min(1).max(10_000).default(14).describe('passes from end to end; the last two have no driver'),
  driverStart: z.number().positive().default(0.5).describe('first driver strength, in typical gains from one move'),
  driverEnd: z.number().positive().default(0.005).describe('last driver strength; it falls geometrically'),
  rampStart: z
    .number()
    .positive()
    .max(1)
    .optional()
    .describe('share of the trading cost (budget) or penalty (qubit) in the first sweep'),
  noise: z.number().min(0).max(0.01).default(1e-4).describe('weight of the subspace expansion'),
  davidsonSteps: z.int().min(1).max(15).default(2).describe('eigensolver corrections at each site'),
});

type Options = z.infer<typeof options>;

const DEFAULTS = {
  budget: { bondDimension: 16, rampStart: 1 },
  qubit: { bondDimension: 8, rampStart: 0.03 },
};

const budgetOf = (problem: Problem): number | undefined => (problem.kind === 'qubo' ? undefined : fixedBudget(problem));

const formOf = (problem: Problem, { form }: Options): 'budget' | 'qubit' =>
  form ?? (budgetOf(problem) === undefined ? 'qubit' : 'budget');

/**
 * The driver falls and the ramp rises, both geometrically; then two sweeps settle, the last without expansion.
 * Under a strong driver the state is smooth, and half the bond dimension holds it.
 */
function schedule(settings: Options, rampStart: number, bondDimension: number): SweepSettings[] {
  const { sweeps, driverStart, driverEnd, noise, davidsonSteps } = settings;
  const driven = Math.max(sweeps - 2, Math.min(sweeps, 2));
  return range(sweeps).map((k) => ({
    driver: k < driven ? geometric(driverStart, driverEnd, k, driven) : 0,
    ramp: Math.min(1, geometric(rampStart, 1, k, Math.ceil(driven / 2))),
    noise: k + 1 < sweeps ? noise : 0,
    bondDimension: k + 1 <= driven / 3 ? Math.ceil(bondDimension / 2) : bondDimension,
    davidsonSteps,
  }));
}

/** One anneal from a random state. Gives whether the bond dimension held it back. */
async function anneal(chain: Chain, sweeps: SweepSettings[], run: Run): Promise<boolean> {
  const engine = kernelEngine(chain, randomState(chain, run.random), sweeps.at(-1)!.bondDimension);
  run.offer(chain.decode(engine.readOut()));
  let saturated = false;
  for (const [k, settings] of sweeps.entries()) {
    const report = await sweep(chain, engine, settings, () => run.shouldStop());
    if (!report) return false;
    const { objective } = run.offer(chain.decode(engine.readOut()));
    run.report({ sweep: k + 1, driver: settings.driver, ...report, objective });
    saturated ||= report.bondDimension === settings.bondDimension && report.truncationError > 1e-10;
  }
  return saturated;
}

export const mps: Solver<Options> = {
  name: 'mps',
  summary: 'DMRG sweeps on a matrix product state, with a driver that is annealed away',
  options,
  declines(problem, settings) {
    const tooMany = (terms: number): string | undefined =>
      terms > MOST_TERMS
        ? `its MPO would have ${grouped(terms)} entries, over the limit of ${grouped(MOST_TERMS)}`
        : undefined;
    if (formOf(problem, settings) === 'qubit') {
      return declinesQubo(problem) ?? tooMany(3 * couplingCount(toQubo(problem).qubo));
    }
    if (problem.kind === 'qubo' || fixedBudget(problem) === undefined)
      return 'the budget form needs a fixed budget as the only limit';
    const levels = levelCount(problem);
    if (levels > MOST_LEVELS) return `a holding takes ${grouped(levels)} values, over the limit of ${MOST_LEVELS}`;
    const carriers = problem.costs.tradeLinear.some(Boolean) ? levels : 1.5;
    return tooMany(carriers * problem.periods.length * problem.assets.length ** 2 * levels);
  },
  async solve(problem, run, settings) {
    const form = formOf(problem, settings);
    const chain =
      problem.kind === 'trajectory' && form === 'budget'
        ? budgetChain(problem, fixedBudget(problem)!)
        : qubitChain(problem);
    const fits = (bond: number): boolean => bond <= MOST_BOND && engineBytes(chain, bond) <= MOST_BYTES;
    let bond = settings.bondDimension ?? DEFAULTS[form].bondDimension;
    const notes = fits(bond)
      ? []
      : [`Bond dimension ${bond} needs over ${MOST_BYTES / 1e9} GB, so a lower one was used.`];
    while (bond > 1 && !fits(bond)) bond >>= 1;

    const bondDimensions: number[] = [];
    for (let again = true; again; bond *= 2) {
      const began = run.seconds;
      bondDimensions.push(bond);
      const saturated = await anneal(
        chain,
        schedule(settings, settings.rampStart ?? DEFAULTS[form].rampStart, bond),
        run,
      );
      // Twice the bond dimension takes about four times as long.
      const affordable = run.timeLimit !== undefined && run.secondsLeft > 3 * (run.seconds - began);
      again = saturated && affordable && settings.bondDimension === undefined && fits(2 * bond);
    }
    return { notes, details: { form, sites: chain.sites.length, channels: chain.mpo.channels, bondDimensions } };
  },
};
