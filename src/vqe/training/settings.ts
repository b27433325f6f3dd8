// Fills in the options whose defaults depend on the circuit and on its engine.
import type { BasisState } from '../../circuit/basis.js';
import type { Engine } from '../../simulator/engine.js';
import { ProductEngine } from '../../simulator/parts/product-engine.js';
import type { Clock } from './pace.js';
import { allowsAnneal, usesShots, type TrainingOptions } from '../options.js';

/** A solver's defaults for training on one fixed loss. */
interface Preset {
  iterations: number;
  restarts: number;
  shots: number;
  alpha: number;
  learningRate: number;
}

/** A solver's defaults for an anneal. It takes as many gradients as `nanoseconds` of the engine's work allow, within limits. */
interface AnnealPreset {
  nanoseconds: number;
  iterations: [fewest: number, most: number];
  mostRestarts: number;
  shots: number;
  /** The progress, from 0 to 1, at which measurements begin. */
  measuredFrom: number;
}

export interface Presets {
  fixed: Preset;
  annealed: AnnealPreset;
}

/** The options, with nothing left open. */
export interface Training extends TrainingOptions {
  iterations: number;
  restarts: number;
  shots: number;
  alpha: number;
  learningRate: number;
  optimiser: NonNullable<TrainingOptions['optimiser']>;
  anneal: boolean;
  measuredFrom: number;
  /** Whether the circuit is only measured, at its starting angles. */
  untrained?: boolean;
}

export interface TrainingHooks {
  clock: Clock;
  /** Given the shots of every evaluation that is measured. */
  measured?(states: BasisState[]): void;
  /** Takes the shots in place of the engine. */
  device?(point: Float64Array): Promise<BasisState[]>;
  /** Called after each iteration, with the energy in the QUBO's own units. */
  iterated?(step: { restart: number; iteration: number; energy: number }): void;
}

export const isTruncated = (engine: Engine): boolean =>
  engine instanceof ProductEngine && engine.plan.parts.some((part) => part.engine === 'truncated mps');

const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, Math.floor(value)));

function annealDefaults({ work }: ProductEngine, preset: AnnealPreset, options: TrainingOptions): Preset {
  const gradients = preset.nanoseconds / work;
  const { iterations = clamp(gradients, ...preset.iterations) } = options;
  const restarts = clamp(gradients / Math.max(iterations, preset.iterations[1]), 1, preset.mostRestarts);
  return { iterations, restarts, shots: preset.shots, alpha: 1, learningRate: 0.2 };
}

/** The engine's cost must be set. */
export function settleTraining(engine: Engine, options: TrainingOptions, { fixed, annealed }: Presets): Training {
  const inParts = engine instanceof ProductEngine;
  const anneal = inParts && allowsAnneal(options) && !isTruncated(engine);
  // A product of parts has no exact CVaR, so there it is estimated from the shots.
  const byShots = usesShots(options) || (inParts && (options.alpha ?? 1) < 1);
  const defaults = anneal
    ? annealDefaults(engine, annealed, options)
    : inParts && !byShots
      ? { ...fixed, alpha: 1 }
      : fixed;
  return {
    ...options,
    iterations: options.iterations ?? defaults.iterations,
    restarts: options.restarts ?? defaults.restarts,
    shots: options.shots ?? defaults.shots,
    alpha: options.alpha ?? defaults.alpha,
    learningRate: options.learningRate ?? defaults.learningRate,
    optimiser: options.optimiser ?? (byShots || isTruncated(engine) ? 'spsa' : 'adam'),
    expectation: byShots ? 'shots' : 'exact',
    anneal,
    measuredFrom: annealed.measuredFrom,
  };
}
