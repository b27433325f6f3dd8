import { z } from 'zod';
import type { Ansatz } from '../circuit/ansatz.js';
import type { Problem } from '../problems/problem.js';
import type { Solver } from '../solver/solver.js';
import { MIXERS } from './ansatze.js';
import { chosenAnsatz, hasBudget, stateSpaceOf, resolveAnsatz, type StateSpace } from './circuits.js';
import { ansatzKey, checkTraining, needsFullState, trainingKeys } from './options.js';
import { declinesSimulation } from './simulation-limits.js';
import { solveWhole } from './whole-circuit.js';

const vqeOptions = z
  .strictObject({
    ansatz: ansatzKey,
    trainFixedAngles: z
      .boolean()
      .default(false)
      .describe('also train the angles that are numbers, starting from those'),
    ...trainingKeys({ depth: 2, iterations: 40, restarts: 3, shots: 32, alpha: 0.2, learningRate: 0.3 }),
  })
  .superRefine(checkTraining);

export const vqe: Solver<z.infer<typeof vqeOptions>> = {
  name: 'vqe',
  summary: 'Trains one circuit on the whole trajectory, and answers with its best shot; simulated by default',
  options: vqeOptions,
  declines: (problem, options) =>
    declinesSimulation(problem, stateSpaceOf(chosenAnsatz(problem, options.ansatz)), needsFullState(options)),
  async solve(problem, run, options) {
    const chosen = chosenAnsatz(problem, options.ansatz);
    return solveWhole(problem, run, { ansatz: await resolveAnsatz(chosen), space: stateSpaceOf(chosen) }, options);
  },
};

const qaoaOptions = z
  .strictObject({
    mixer: z
      .enum(['x', 'budget'])
      .optional()
      .describe('transverse field, or moves that keep the budget (default where there is one)'),
    ...trainingKeys({ depth: 3, iterations: 25, restarts: 2, shots: 64, alpha: 0.2, learningRate: 0.1 }),
  })
  .superRefine(checkTraining);

function mixerFor(
  problem: Problem,
  mixer: 'x' | 'budget' = hasBudget(problem) ? 'budget' : 'x',
): { ansatz: Ansatz; space: StateSpace } {
  return { ansatz: MIXERS[mixer], space: mixer === 'x' ? 'complex' : 'budget' };
}

export const qaoa: Solver<z.infer<typeof qaoaOptions>> = {
  name: 'qaoa',
  summary:
    'Alternates cost and mixer layers on the whole trajectory, and answers with its best shot; simulated by default',
  options: qaoaOptions,
  declines: (problem, options) =>
    declinesSimulation(problem, mixerFor(problem, options.mixer).space, needsFullState(options)),
  solve: (problem, run, options) => solveWhole(problem, run, mixerFor(problem, options.mixer), options),
};
