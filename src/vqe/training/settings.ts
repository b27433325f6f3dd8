// Fills in the options whose defaults depend on the circuit and on its engine.
import type { BasisState } from '../../circuit/basis.js';
import type { Probe } from '../../circuit/device/backend.js';
import type { Shots } from '../../circuit/shots.js';
import type { Engine } from '../../simulator/engine.js';
import { ProductEngine } from '../../simulator/parts/product-engine.js';
import type { Work } from '../../core/work.js';
import type { Clock } from '../../core/clock.js';
import { ANNEAL, type AnnealPreset, type Preset, type Presets } from '../defaults.js';
import { allowsAnneal, annealsOnCounts, usesShots, type TrainingOptions } from '../options.js';
import { shotsOfAnneal, shotsOfDescent } from './shot-budget.js';
import type { WorkRunner } from './work-runner.js';

/** The options, with nothing left open. */
export interface Training extends TrainingOptions {
  iterations: number;
  restarts: number;
  shots: number;
  alpha: number;
  learningRate: number;
  optimiser: NonNullable<TrainingOptions['optimiser']>;
  anneal: boolean;
  deviceShots: number;
  /** For an anneal on counts: the pairs of circuits in each round, and the shots of each circuit that calibrates the readout. */
  onCounts?: { pairs: number; calibrationShots: number };
  measuredFrom: number;
  /** Whether the circuit is only measured, at its starting angles. */
  untrained?: boolean;
}

/** Runs the circuit at each of some probes, as one job, and gives each one's shots. */
export type Measure = (probes: Probe[], shots: number) => Promise<Shots[]>;

export interface TrainingHooks {
  /** The time that this training should fit in. It is looked at between iterations. */
  clock: Clock;
  /** Does the simulator's work. Its own clock may run for longer, and ends an iteration half way. */
  runner: WorkRunner;
  /** Given the shots of every evaluation that is measured. */
  scoring?(shots: BasisState[] | Shots): Work;
  /** Takes the shots in place of the simulator. */
  device?: Measure;
  /** Called after each iteration, with what is minimised and the mean energy. Both are in the QUBO's units, bar a user's loss. */
  iterated?(step: { restart: number; iteration: number; loss: number; energy: number }): void;
}

/** Whether a circuit is annealed on this engine. Only a product of exact parts has the gradient of a blend. */
export const isAnnealed = (engine: Engine, options: TrainingOptions): engine is ProductEngine =>
  engine instanceof ProductEngine && !engine.truncated && allowsAnneal(options);

const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, Math.floor(value)));

function annealDefaults({ work }: ProductEngine, preset: AnnealPreset, options: TrainingOptions): Preset {
  const gradients = preset.nanoseconds / work;
  const { iterations = clamp(gradients, ...preset.iterations) } = options;
  const restarts = clamp(gradients / Math.max(iterations, preset.iterations[1]), 1, preset.mostRestarts);
  return { iterations, restarts, shots: preset.shots, alpha: 1, learningRate: ANNEAL.learningRate };
}

/** For an anneal, the engine's cost must be set. */
export function settleTraining(engine: Engine, qubits: number, options: TrainingOptions, presets: Presets): Training {
  const { fixed, annealed, onCounts } = presets;
  if (annealsOnCounts(options)) {
    const { optimiser = 'adam', learningRate = ANNEAL.learningRate } = options;
    const settled = { optimiser, learningRate, alpha: 1, anneal: true, measuredFrom: 0 };
    return { ...options, ...settled, expectation: 'shots', ...shotsOfAnneal(options, qubits, onCounts) };
  }
  const [inParts, { truncated }] = [engine instanceof ProductEngine, engine];
  // A product of parts has no exact CVaR or other loss, so there it is estimated from the shots.
  const byShots = usesShots(options) || (inParts && ((options.alpha ?? 1) < 1 || options.loss !== undefined));
  const anneal = isAnnealed(engine, options);
  const defaults = anneal
    ? annealDefaults(engine, annealed, options)
    : inParts && !byShots
      ? { ...fixed, alpha: 1 }
      : fixed;
  const optimiser = options.optimiser ?? (byShots || truncated ? 'spsa' : 'adam');
  return {
    ...options,
    ...shotsOfDescent({ ...options, optimiser }, defaults),
    alpha: options.alpha ?? defaults.alpha,
    learningRate: options.learningRate ?? defaults.learningRate,
    optimiser,
    expectation: byShots ? 'shots' : 'exact',
    anneal,
    measuredFrom: annealed.measuredFrom,
  };
}
