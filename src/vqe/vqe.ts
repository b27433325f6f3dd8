import { z } from 'zod';
import type { Problem } from '../problems/problem.js';
import type { Run } from '../solver/run.js';
import { defineSolver, type Outcome } from '../solver/solver.js';
import { builtInAnsatz, chosenCircuit, keepsBudget, resolveAnsatz } from './circuits/choice.js';
import { declinesAnsatz, declinesAnyCircuit } from './declines.js';
import { VQE } from './defaults.js';
import {
  ansatzKey,
  checkTraining,
  controlsKey,
  fromGoodStart,
  repairKey,
  startAnglesKey,
  trainingKeys,
} from './options.js';
import type { VqeDetails } from './results/details.js';
import { cannotRepair } from './results/repair.js';
import { solveWhole, type WholeCircuit } from './whole-circuit.js';
import { CIRCUIT_TRAITS } from './traits.js';

const schema = z
  .strictObject({
    ansatz: ansatzKey,
    trainFixedAngles: z
      .boolean()
      .default(false)
      .describe('also train the angles that are numbers, starting from those'),
    startAngles: startAnglesKey,
    ...trainingKeys,
    repair: repairKey,
    controls: controlsKey,
  })
  .superRefine(checkTraining);

type Options = z.infer<typeof schema>;

const isGrown = ({ ansatz }: Options): boolean => ansatz !== undefined && builtInAnsatz(ansatz)?.traits.grows === true;

const withStartDefaults = (options: Options): Options => (options.startAngles ? fromGoodStart(options) : options);

export async function solveVqe(
  problem: Problem,
  run: Run,
  given: Options,
  looks: Pick<WholeCircuit, 'optimum' | 'inspect'> = {},
): Promise<Outcome<VqeDetails>> {
  const [{ ansatz, depth }, options] = [chosenCircuit(problem, given), withStartDefaults(given)];
  const whole: WholeCircuit = {
    ansatz: await resolveAnsatz(ansatz),
    depth,
    keepsBudget: keepsBudget(ansatz),
    presets: VQE,
    controls: options.controls ? ['unentangled'] : [],
    isGrown: isGrown(given),
    ...looks,
  };
  const { details, ...outcome } = await solveWhole(problem, run, whole, options);
  return { ...outcome, details: { ...(typeof ansatz === 'string' && { ansatz }), depth, ...details } };
}

export const vqe = defineSolver({
  name: 'vqe',
  summary: 'Trains one circuit on the whole trajectory, and answers with its best shot; simulated by default',
  options: schema,
  traits: {
    row: 'default',
    fileOptions: ['ansatz', 'backend'],
    ...CIRCUIT_TRAITS,
    onSubproblems: { options: { controls: false }, fewBits: true },
  },
  declines: (problem, options) =>
    declinesAnyCircuit(problem, options) ??
    (options.repair ? cannotRepair(problem) : undefined) ??
    declinesAnsatz(problem, chosenCircuit(problem, options), withStartDefaults(options)),
  solve: (problem, run, options) => solveVqe(problem, run, options),
});
