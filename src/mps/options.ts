import { z } from 'zod';
import type { Problem } from '../problems/problem.js';
import { MOST_SWEEPS } from '../tensor/defaults.js';
import { perSweep } from '../tensor/sweep.js';
import { ALTERNATIVES, CUTOFF, MOST_BOND, NOISE, SAMPLES } from './defaults.js';

/** The command line gives a list of names as one text: a,b or [a,b]. */
const namesIn = (text: string): (string | number)[] =>
  text
    .replace(/^\[(.*)\]$/, '$1')
    .split(',')
    .map((name) => (/^\s*(0|[1-9]\d*)\s*$/.test(name) ? Number(name) : name.trim()));

export const mpsOptions = z.strictObject({
  form: z
    .enum(['budget', 'qubit'])
    .optional()
    .describe('asset sites that conserve the budget and every other limit, or qubit sites with penalties'),
  bondDimension: perSweep(z.int().min(1).max(MOST_BOND))
    .optional()
    .describe(
      'most states on a bond, or a list by sweep; more is slower and better, and the default grows while a time limit allows',
    ),
  sweeps: z
    .int()
    .min(1)
    .max(MOST_SWEEPS)
    .optional()
    .describe(
      'passes from end to end, the last two without a driver; more is slower and better, and the default grows with the fees and limits',
    ),
  cutoff: perSweep(z.number().min(0).max(1))
    .default(CUTOFF)
    .describe('weight that a bond may discard anyway, or a list by sweep'),
  noise: perSweep(z.number().min(0).max(0.01))
    .default(NOISE)
    .describe('weight of the subspace expansion, or a list by sweep'),
  driverStart: z
    .number()
    .positive()
    .optional()
    .describe(
      'first driver strength, in typical gains from one move; the default is to spread the first state over many plans',
    ),
  driverEnd: z.number().positive().optional().describe('last driver strength; it falls geometrically'),
  driver: z
    .array(z.number().min(0))
    .min(1)
    .max(MOST_SWEEPS)
    .optional()
    .describe('a list of strengths by sweep, in place of that fall'),
  rampStart: z
    .number()
    .positive()
    .max(1)
    .optional()
    .describe(
      'share of the trading cost (budget) or penalty (qubit) in the first sweep; less lets the early state move more freely',
    ),
  davidsonSteps: z
    .int()
    .min(1)
    .max(15)
    .optional()
    .describe('eigensolver corrections at each site; the default is few, since later sweeps return to it'),
  samples: z
    .int()
    .min(0)
    .max(100_000)
    .default(SAMPLES)
    .describe('plans drawn from the state near the end of the anneal'),
  alternatives: z.int().min(0).max(1000).default(ALTERNATIVES).describe('the best distinct ones of them to list'),
  order: z
    .union([z.array(z.union([z.string(), z.int().min(0)])), z.string().transform(namesIn)])
    .optional()
    .describe("the order of the sites: a period's assets (budget), or all the bits (qubit)"),
  state: z
    .union([z.boolean(), z.int().min(1)])
    .default(false)
    .describe('keep the state that is sampled, or the one after this sweep, and give its marginals'),
});

export type MpsOptions = z.infer<typeof mpsOptions>;

export const formOf = (problem: Problem, { form }: MpsOptions): 'budget' | 'qubit' =>
  form ?? (problem.kind === 'qubo' ? 'qubit' : 'budget');
