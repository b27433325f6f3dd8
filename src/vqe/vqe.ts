import { z } from 'zod';
import type { Problem } from '../problems/problem.js';
import type { Solver } from '../solver/solver.js';
import { chosenCircuit, resolveAnsatz } from './circuits/choice.js';
import { ansatzKey, checkTraining, controlsKey, trainingKeys } from './options.js';
import { declinesAnsatz } from './declines.js';
import type { Presets } from './training/settings.js';
import { solveWhole, type WholeCircuit } from './whole-circuit.js';

const schema = z
  .strictObject({
    ansatz: ansatzKey,
    trainFixedAngles: z
      .boolean()
      .default(false)
      .describe('also train the angles that are numbers, starting from those'),
    ...trainingKeys,
    controls: controlsKey,
  })
  .superRefine(checkTraining);

type Options = z.infer<typeof schema>;

export const VQE_PRESETS: Presets = {
  fixed: { iterations: 40, restarts: 3, shots: 32, alpha: 0.2, learningRate: 0.3 },
  annealed: { nanoseconds: 2e9, iterations: [200, 1000], mostRestarts: 3, shots: 64, measuredFrom: 0.5 },
};

export async function vqeCircuit(problem: Problem, options: Options): Promise<WholeCircuit> {
  const { ansatz, depth } = chosenCircuit(problem, options);
  return {
    ansatz: await resolveAnsatz(ansatz),
    depth,
    keepsBudget: ansatz === 'budget-preserving',
    presets: VQE_PRESETS,
    controls: options.controls ? ['unentangled'] : [],
  };
}

export const vqe: Solver<Options> = {
  name: 'vqe',
  summary: 'Trains one circuit on the whole trajectory, and answers with its best shot; simulated by default',
  options: schema,
  traits: {
    row: 'default',
    simulatesQuantum: true,
    fileOptions: ['ansatz'],
    usesCloud: ({ backend }) => backend !== undefined,
    onSubproblems: { options: { controls: false }, fewBits: true },
  },
  declines: (problem, options) => declinesAnsatz(problem, chosenCircuit(problem, options), options),
  async solve(problem, run, options) {
    const whole = await vqeCircuit(problem, options);
    const { notes, details } = await solveWhole(problem, run, whole, options);
    const { ansatz } = chosenCircuit(problem, options);
    return { notes, details: { ...(typeof ansatz === 'string' && { ansatz }), depth: whole.depth, ...details } };
  },
};
