// The solvers that flip the bits of a QUBO, with their options and their default work.
import { z } from 'zod';
import { declinesQubo, toQubo } from '../../problems/problem.js';
import { defineSolver } from '../../solver/solver.js';
import { runReads } from './reads.js';

const penaltyStart = (share: number): z.ZodDefault<z.ZodNumber> =>
  z.number().positive().default(share).describe('first penalty, as a multiple of the derived one');

const readKeys = {
  sweeps: z
    .int()
    .min(1)
    .optional()
    .describe('tries of every bit in one read; by default by size, or as many as the time limit allows'),
  reads: z
    .int()
    .min(1)
    .optional()
    .describe(
      'runs from random bits, shared among the threads; by default few, or one for each thread under a time limit',
    ),
};

const scheduleKeys = {
  ...readKeys,
  hot: z.number().positive().optional().describe('first temperature, in typical gains from one move'),
  cold: z.number().positive().optional().describe('last temperature; it falls geometrically'),
  penaltyStart: penaltyStart(0.06),
  penaltyEnd: z
    .number()
    .positive()
    .default(10)
    .describe('last penalty; well above 1, so that no infeasible string stays a local minimum'),
};

const scheduleOptions = z.strictObject({ ...scheduleKeys, penaltyStart: penaltyStart(0.1) });

export const annealing = defineSolver({
  name: 'annealing',
  summary: 'Simulated annealing on the QUBO, one bit flip at a time',
  options: scheduleOptions,
  traits: { row: 'default', onSubproblems: { options: { sweeps: 1000, reads: 4 } } },
  declines: declinesQubo,
  solve: (problem, run, options) =>
    runReads('metropolisRead', problem, run, options, { attempts: 2e8, sweeps: 160_000 }),
});

const digitalOptions = z.strictObject({
  ...scheduleKeys,
  offset: z
    .number()
    .min(0)
    .default(0.1)
    .describe('rise of the escape offset at each idle step, as a share of the temperature'),
});

export const digitalAnnealing = defineSolver({
  name: 'digital-annealing',
  summary: "The Digital Annealer's method, in software: all flips tried at once, and a rising offset to escape",
  options: digitalOptions,
  traits: { row: 'default', onSubproblems: { options: { sweeps: 4000, reads: 2 } } },
  declines: declinesQubo,
  solve: (problem, run, options) => runReads('digitalRead', problem, run, options, { attempts: 8e8, sweeps: 600_000 }),
});

const quantumOptions = z.strictObject({
  ...scheduleKeys,
  slices: z.int().min(2).max(256).default(8).describe('Trotter slices'),
});

export const quantumAnnealing = defineSolver({
  name: 'quantum-annealing',
  summary: 'A classical path-integral simulation of quantum annealing; hot and cold set the transverse field',
  options: quantumOptions,
  traits: { row: 'default', onSubproblems: { options: { sweeps: 400, reads: 1 } } },
  declines: declinesQubo,
  async solve(problem, run, options) {
    const work = { attempts: 1.2e8, sweeps: 16_000, replicas: options.slices };
    const outcome = await runReads('pathIntegralRead', problem, run, options, work);
    return { ...outcome, notes: ['A path-integral Monte Carlo simulation on this computer, not quantum hardware.'] };
  },
});

const bifurcationOptions = z.strictObject({
  ...readKeys,
  form: z.enum(['discrete', 'ballistic']).optional().describe('by default the reads take turns'),
  timeStep: z
    .number()
    .positive()
    .max(2)
    .optional()
    .describe('by default a stable one if ballistic; else reads take turns with four'),
  coupling: z.number().positive().default(1).describe("the force's weight, as a multiple of Goto's c0"),
  penaltyStart: penaltyStart(0.05),
  penaltyEnd: z.number().positive().default(2).describe('last penalty'),
});

export const bifurcation = defineSolver({
  name: 'simulated-bifurcation',
  summary: 'Simulated bifurcation: each bit is a classical particle, and all move at once',
  options: bifurcationOptions,
  declines: declinesQubo,
  solve: (problem, run, options) =>
    runReads('bifurcationRead', problem, run, options, { attempts: 6e7, sweeps: 60_000, reads: 4 }),
});

const reheatOptions = z.strictObject(readKeys);

export const iteratedAnnealing = defineSolver({
  name: 'iterated-annealing',
  summary: 'Anneals a bare QUBO, reheats its best string many times, and keeps each part of a change that helps',
  options: reheatOptions,
  declines: (problem) => (problem.kind === 'qubo' ? undefined : 'it needs a bare QUBO, not a portfolio problem'),
  solve(problem, run, options) {
    const { size, pairs } = toQubo(problem).qubo;
    // A flip costs as much as the couplings that it touches.
    const attempts = 3e8 / (1 + pairs.value.length / size / 40);
    return runReads('reheatRead', problem, run, options, { attempts, sweeps: Math.min(100_000, 300 * size) });
  },
});
