import { z } from 'zod';
import type { Ansatz } from '../circuit/ansatz.js';
import type { Loss } from '../simulator/tfjs/engine.js';
import { ANSATZE } from './ansatze.js';
import { NEED_GRADIENTS } from './optimisers.js';

const callable = <T>(): z.ZodType<T> => z.custom<T>((value) => typeof value === 'function', 'this is not a function');

interface Defaults {
  depth: number;
  iterations: number;
  restarts: number;
  shots: number;
  alpha: number;
  learningRate: number;
}

/** The options that every variational solver has, with that solver's defaults. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the schema is its own type
export const trainingKeys = (defaults: Defaults) => ({
  depth: z.int().min(0).max(1000).default(defaults.depth).describe('layers of the circuit'),
  optimiser: z
    .enum(['adam', 'lbfgs', 'spsa', 'nelder-mead'])
    .optional()
    .describe('default adam, or spsa where the energy is estimated from shots'),
  iterations: z.int().min(1).default(defaults.iterations).describe('steps of the optimiser, for each restart'),
  restarts: z.int().min(1).default(defaults.restarts).describe('runs from new starting angles'),
  learningRate: z.number().positive().default(defaults.learningRate).describe('size of a first step, in radians'),
  alpha: z
    .number()
    .positive()
    .max(1)
    .default(defaults.alpha)
    .describe('CVaR: minimise the mean of this lowest share of energies; 1 is the plain mean'),
  shots: z
    .int()
    .min(1)
    .max(1_000_000)
    .default(defaults.shots)
    .describe('measurements at each evaluation; they are the only candidates'),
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
  backend: z
    .string()
    .regex(/^ibm:[\w-]+$/, 'Invalid: expected ibm:NAME or ibm:least-busy')
    .optional()
    .describe('ibm:NAME or ibm:least-busy: take the shots on a real device, which costs money'),
  deviceShots: z.int().min(1).max(100_000).default(2048).describe('shots of each circuit on that device'),
  train: z
    .enum(['simulator', 'device'])
    .default('simulator')
    .describe('where to train; on the device, every evaluation is a job'),
  engine: z
    .enum(['builtin', 'tfjs'])
    .default('builtin')
    .describe('the WebAssembly simulator, or TensorFlow.js if installed'),
  loss: callable<Loss>().optional().describe('library only: your own differentiable loss, for engine=tfjs'),
});

export const ansatzKey = z
  .union([z.string(), callable<Ansatz>(), z.strictObject({ qasm: z.string() })])
  .optional()
  .describe(
    `${Object.keys(ANSATZE).join(', ')}, or a file; default budget-preserving where there is a budget, else real-amplitudes`,
  );

export type TrainingOptions = z.infer<z.ZodObject<ReturnType<typeof trainingKeys>>>;

export const isNoisy = ({ depolarising, readoutError, train }: TrainingOptions): boolean =>
  depolarising > 0 || readoutError > 0 || train === 'device';

export const usesShots = (options: TrainingOptions): boolean => options.expectation === 'shots' || isNoisy(options);

export function checkTraining(options: TrainingOptions, context: z.RefinementCtx): void {
  const refuse = (key: string, message: string, fix: string): void =>
    context.addIssue({ code: 'custom', path: [key], message, params: { fix } });
  if (options.train === 'device' && !options.backend) refuse('train', 'there is no device', 'Give --backend');
  if (options.expectation === 'exact' && isNoisy(options))
    refuse('expectation', 'noise and devices give only shots', 'Leave it out');
  if (usesShots(options) && NEED_GRADIENTS.includes(options.optimiser ?? '')) {
    refuse(
      'optimiser',
      `${options.optimiser} needs exact gradients, which shots do not give`,
      'Choose spsa or nelder-mead',
    );
  }
  if (options.loss && (options.engine !== 'tfjs' || usesShots(options)))
    refuse('loss', 'a loss needs TensorFlow.js and the exact state', 'Set engine to tfjs');
  if (options.depolarising > 0 && options.engine === 'tfjs')
    refuse('engine', 'gate noise needs the built-in engine', 'Leave it out');
}

export const simulatedNote = (options: TrainingOptions): string =>
  `Simulated quantum computer, ${isNoisy(options) ? 'with a simple noise model' : 'without noise'}.`;

export const needsFullState = ({ depolarising, engine }: TrainingOptions): boolean =>
  depolarising > 0 || engine === 'tfjs';
