// The solvers that flip the bits of a QUBO, with their options.
import { z } from 'zod';
import { declinesQubo, toQubo } from '../../problems/problem.js';
import { defineSolver } from '../../solver/solver.js';
import { ESCAPE_OFFSET, ON_SUBPROBLEMS, PENALTIES, reheatWork, SLICES, WORK } from './defaults.js';
import { runReads } from './reads.js';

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
  penaltyStart: z
    .number()
    .positive()
    .optional()
    .describe('first penalty, as a multiple of the derived one; by default weak, except in one-hot bits'),
  penaltyEnd: z
    .number()
    .positive()
    .default(PENALTIES.others.end)
    .describe('last penalty; well above 1, so that no infeasible string stays a local minimum'),
};

const scheduleOptions = z.strictObject(scheduleKeys);

export const annealing = defineSolver({
  name: 'annealing',
  summary: 'Simulated annealing on the QUBO, one bit flip at a time',
  options: scheduleOptions,
  traits: { row: 'default', usesQubo: () => true, onSubproblems: { options: ON_SUBPROBLEMS.metropolis } },
  declines: declinesQubo,
  solve: (problem, run, options) => runReads('metropolisRead', problem, run, options, WORK.metropolis),
});

const digitalOptions = z.strictObject({
  ...scheduleKeys,
  offset: z
    .number()
    .min(0)
    .default(ESCAPE_OFFSET)
    .describe('rise of the escape offset at each idle step, as a share of the temperature'),
});

export const digitalAnnealing = defineSolver({
  name: 'digital-annealing',
  summary: "The Digital Annealer's method, in software: all flips tried at once, and a rising offset to escape",
  options: digitalOptions,
  traits: { row: 'default', usesQubo: () => true, onSubproblems: { options: ON_SUBPROBLEMS.digital } },
  declines: declinesQubo,
  solve: (problem, run, options) => runReads('digitalRead', problem, run, options, WORK.digital),
});

const quantumOptions = z.strictObject({
  ...scheduleKeys,
  slices: z.int().min(2).max(256).default(SLICES).describe('Trotter slices'),
});

export const quantumAnnealing = defineSolver({
  name: 'quantum-annealing',
  summary: 'A classical path-integral simulation of quantum annealing; hot and cold set the transverse field',
  options: quantumOptions,
  traits: {
    row: 'default',
    usesQubo: () => true,
    simulatesQuantum: true,
    onSubproblems: { options: ON_SUBPROBLEMS.pathIntegral },
  },
  declines: declinesQubo,
  async solve(problem, run, options) {
    const work = { ...WORK.pathIntegral, replicas: options.slices };
    const { notes = [], ...outcome } = await runReads('pathIntegralRead', problem, run, options, work);
    return {
      ...outcome,
      notes: ['A path-integral Monte Carlo simulation on this computer, not quantum hardware.', ...notes],
    };
  },
});

const bifurcationOptions = z.strictObject({
  ...readKeys,
  form: z
    .enum(['discrete', 'ballistic'])
    .optional()
    .describe("the force at the particles' signs, or at their positions; by default the reads take turns"),
  timeStep: z
    .number()
    .positive()
    .max(2)
    .optional()
    .describe('by default a stable one if ballistic; else reads take turns with four'),
  coupling: z.number().positive().default(1).describe("the force's weight, as a multiple of Goto's c0"),
  penaltyStart: z
    .number()
    .positive()
    .default(PENALTIES.bifurcation.start)
    .describe('first penalty, as a multiple of the derived one'),
  penaltyEnd: z.number().positive().default(PENALTIES.bifurcation.end).describe('last penalty'),
});

export const bifurcation = defineSolver({
  name: 'simulated-bifurcation',
  summary: 'Simulated bifurcation: each bit is a classical particle, and all move at once',
  options: bifurcationOptions,
  traits: { usesQubo: () => true },
  declines: declinesQubo,
  solve: (problem, run, options) => runReads('bifurcationRead', problem, run, options, WORK.bifurcation),
});

const reheatOptions = z.strictObject(readKeys);

export const iteratedAnnealing = defineSolver({
  name: 'iterated-annealing',
  summary: 'Anneals a bare QUBO, reheats its best string many times, and keeps each part of a change that helps',
  options: reheatOptions,
  declines: (problem) => (problem.kind === 'qubo' ? undefined : 'it needs a bare QUBO, not a portfolio problem'),
  solve(problem, run, options) {
    const { size, pairs } = toQubo(problem).qubo;
    return runReads('reheatRead', problem, run, options, reheatWork(size, pairs.value.length / size));
  },
});
