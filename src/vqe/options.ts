import { z } from 'zod';
import type { Ansatz } from '../circuit/ansatz.js';
import { Circuit } from '../circuit/circuit.js';
import { MOST_BOND } from '../simulator/defaults.js';
import type { Loss } from '../simulator/tfjs/engine.js';
import { ANSATZE } from './circuits/ansatze.js';
import { ANNEAL, DEVICE_SHOTS, EVOLUTION, GENTLE_LEARNING_RATE } from './defaults.js';
import { NEED_GRADIENTS } from './training/optimisers.js';
import type { OwnOptimiser } from './training/own-optimiser.js';

const callable = <T>(): z.ZodType<T, T> =>
  z.custom<T>((value) => typeof value === 'function', 'this is not a function');

/** The options that every variational solver has. Defaults that depend on the circuit are filled in by training/settings.ts. */
export const trainingKeys = {
  depth: z.int().min(0).max(1000).optional().describe('layers of the circuit; default 1 to 4, by ansatz and size'),
  optimiser: z
    .union([
      z.enum(['adam', 'lbfgs', 'natural-gradient', 'spsa', 'nelder-mead', 'differential-evolution']),
      callable<OwnOptimiser>(),
    ])
    .optional()
    .describe('default adam, or spsa for a fixed loss without exact gradients; in the library, also your own function'),
  iterations: z
    .int()
    .min(1)
    .optional()
    .describe('steps or generations of the optimiser, for each restart; default by size'),
  restarts: z.int().min(1).optional().describe('runs from new starting angles; default by size'),
  population: z.int().min(4).max(10_000).default(EVOLUTION.population).describe('members of differential-evolution'),
  learningRate: z.number().positive().optional().describe('size of a first step, in radians; default 0.1 to 0.3'),
  alpha: z
    .number()
    .positive()
    .max(1)
    .optional()
    .describe('CVaR: minimise the mean of this lowest share of energies; 1 is the plain mean, as in an anneal'),
  anneal: z
    .boolean()
    .optional()
    .describe(
      'raise the penalty and lower a field while adam trains; default on shots, and where the circuit is simulated in parts',
    ),
  penaltyStart: z
    .number()
    .positive()
    .optional()
    .describe(
      `an anneal's first penalty, as a multiple of the derived one; default at most ${ANNEAL.mostFirstPenalty}, except in one-hot bits`,
    ),
  penaltyEnd: z
    .number()
    .positive()
    .optional()
    .describe(
      `the penalty that it rises to before the angles settle; default ${ANNEAL.penaltyEnd}, or less under a cap on turnover`,
    ),
  field: z
    .number()
    .min(0)
    .default(ANNEAL.field)
    .describe("an anneal's first transverse field, in typical changes of the energy"),
  temperature: z
    .number()
    .min(0)
    .default(ANNEAL.temperature)
    .describe('the first weight of the entropy, which subspace circuits have instead'),
  shots: z
    .int()
    .min(1)
    .max(1_000_000)
    .optional()
    .describe(
      `measurements at each evaluation, or at each of ${ANNEAL.measurements} late in an anneal; they are the only candidates`,
    ),
  expectation: z
    .enum(['exact', 'shots'])
    .optional()
    .describe('train on the exact state (default), or on the shots alone, as noise requires'),
  depolarising: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe('chance of a Pauli error after a CNOT; a tenth of it after other gates'),
  readoutError: z.number().min(0).max(0.5).default(0).describe('chance that a measured bit is flipped'),
  shotBudget: z
    .int()
    .min(1)
    .max(1e9)
    .optional()
    .describe('the most shots that training and read-out may take together; without a backend, it trains on shots'),
  backend: z
    .string()
    .regex(
      /^(ibm:[\w-]+|sim:.+)$/,
      'Invalid: expected sim:heron, sim:eagle, sim:nighthawk, sim:FILE, ibm:NAME or ibm:least-busy',
    )
    .optional()
    .describe(
      'sim:heron, sim:eagle, sim:nighthawk or sim:FILE for a simulated device; ibm:NAME or ibm:least-busy for a real one, which costs money',
    ),
  deviceShots: z
    .int()
    .min(1)
    .max(100_000)
    .optional()
    .describe(`shots of the trained circuit, on a device or after an anneal on shots; default ${DEVICE_SHOTS}`),
  train: z
    .enum(['simulator', 'device'])
    .default('simulator')
    .describe('where to train; on the device, each round of an anneal is a job, or else each evaluation'),
  engine: z
    .enum(['builtin', 'statevector', 'mps', 'tfjs'])
    .default('builtin')
    .describe('builtin chooses among the WebAssembly engines; tfjs is TensorFlow.js, if installed'),
  bondDimension: z
    .int()
    .min(1)
    .max(MOST_BOND)
    .optional()
    .describe('the largest bond of a matrix product state; a circuit that needs more is truncated to it'),
  loss: callable<Loss>().optional().describe('library only: your own loss, of the probabilities and the energies'),
};

export const controlsKey = z
  .boolean()
  .default(true)
  .describe('also run the circuit untrained, and without its entangling gates, to show what those add');

export const repairKey = z
  .boolean()
  .default(false)
  .describe("classical help: mend the budget of the trained circuit's shots, and let those be the answer too");

export const startAnglesKey = z
  .union([z.array(z.number()), z.instanceof(Float64Array).transform((angles) => [...angles])])
  .optional()
  .describe("the angles to start from, such as an earlier result's details.parameters; training is then gentler");

export const ansatzKey = z
  .union([z.string(), callable<Ansatz>(), z.instanceof(Circuit), z.strictObject({ qasm: z.string() })])
  .optional()
  .describe(
    `${Object.keys(ANSATZE).join(', ')}, or a file; default budget-preserving for few feasible states, else staircase`,
  );

export type TrainingOptions = z.infer<z.ZodObject<typeof trainingKeys>>;

export const optimiserName = ({ optimiser }: TrainingOptions): string | undefined =>
  typeof optimiser === 'function' ? 'own' : optimiser;

/** The defaults for angles that are already good. An anneal, a restart or a long first step would throw them away. */
export const fromGoodStart = <Options extends TrainingOptions>(options: Options): Options => ({
  ...options,
  anneal: options.anneal ?? false,
  restarts: options.restarts ?? 1,
  learningRate: options.learningRate ?? (options.anneal ? undefined : GENTLE_LEARNING_RATE),
});

export const isNoisy = ({ depolarising, readoutError, train }: TrainingOptions): boolean =>
  depolarising > 0 || readoutError > 0 || train === 'device';

export const usesShots = (options: TrainingOptions): boolean =>
  options.expectation === 'shots' || isNoisy(options) || (options.shotBudget !== undefined && !options.backend);

const hasPlainMean = ({ anneal, alpha = 1, engine, loss }: TrainingOptions): boolean =>
  anneal !== false && alpha === 1 && engine !== 'tfjs' && !loss;

/** Whether the options leave room for an anneal on exact gradients. */
export const allowsAnneal = (options: TrainingOptions): boolean =>
  hasPlainMean(options) && (options.optimiser ?? 'adam') === 'adam' && !usesShots(options);

/** Whether the circuit is annealed on counts. With `spsa` that must be asked for, and is the control without light cones. */
export function annealsOnCounts(options: TrainingOptions): boolean {
  const { optimiser = 'adam', anneal } = options;
  return (
    usesShots(options) && hasPlainMean(options) && (optimiser === 'adam' || (optimiser === 'spsa' && anneal === true))
  );
}

export function checkTraining(options: TrainingOptions, context: z.RefinementCtx): void {
  const refuse = (key: string, message: string, fix: string): void =>
    context.addIssue({ code: 'custom', path: [key], message, params: { fix } });
  if (options.train === 'device' && !options.backend) refuse('train', 'there is no device', 'Give --backend');
  if (options.expectation === 'exact' && isNoisy(options))
    refuse('expectation', 'noise and devices give only shots', 'Leave it out');
  else if (options.expectation === 'exact' && usesShots(options))
    refuse('shotBudget', 'no number of shots gives exact expectations', 'Leave out one of the two, or give --backend');
  if (usesShots(options) && !annealsOnCounts(options) && NEED_GRADIENTS.includes(optimiserName(options) ?? '')) {
    refuse(
      'optimiser',
      `${options.optimiser} needs exact gradients, which shots do not give`,
      'Choose spsa, nelder-mead or differential-evolution',
    );
  }
  if (options.loss && options.engine === 'tfjs' && usesShots(options))
    refuse(
      'loss',
      'a loss in TensorFlow.js needs the exact state',
      'Leave out the engine, and write it on plain arrays',
    );
  if (options.optimiser === 'natural-gradient' && options.engine === 'tfjs')
    refuse('engine', 'natural-gradient needs double precision', 'Leave it out');
  if (options.depolarising > 0 && ['tfjs', 'mps'].includes(options.engine))
    refuse('engine', 'gate noise needs the built-in engine', 'Leave it out');
  if (options.anneal && !allowsAnneal(options) && !annealsOnCounts(options)) {
    refuse(
      'anneal',
      'an anneal lowers the plain mean with adam, or on shots with spsa, on a built-in engine',
      'Leave out the optimiser, alpha, loss and tfjs',
    );
  }
}
