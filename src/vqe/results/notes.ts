// What a reader must know about how a circuit was simulated and trained.
import { ProductEngine } from '../../simulator/parts/product-engine.js';
import { NEED_GRADIENTS } from '../training/optimisers.js';
import { isNoisy, type TrainingOptions } from '../options.js';
import type { Simulation } from '../training/simulation.js';
import { isTruncated } from '../training/settings.js';

export const simulatedNote = (options: TrainingOptions): string =>
  `Simulated quantum computer, ${isNoisy(options) ? 'with a simple noise model' : 'without noise'}.`;

export function trainingNotes({ circuit, engine, training }: Simulation): string[] {
  const notes = [];
  if (circuit.parameters.length > 0 && !training.untrained && training.expectation === 'exact') {
    const used = NEED_GRADIENTS.includes(training.optimiser) ? 'gradients' : 'expectations';
    notes.push(`Training used exact ${used} of the simulated state, which no device gives.`);
  }
  if (isTruncated(engine))
    notes.push('The state is truncated, so its shots follow the circuit only as far as the discarded weight is small.');
  else if (engine instanceof ProductEngine && engine.bond !== undefined)
    notes.push(
      'A circuit of such low bond dimension is classically easy by construction: this shows no quantum advantage.',
    );
  return notes;
}

/** The engine and the training, for a result's details. The engine must hold the trained state. */
export function engineDetails({ engine, training }: Simulation): Record<string, unknown> {
  const { untrained, anneal, optimiser, iterations, restarts } = training;
  return {
    engine: engine.name,
    ...(engine instanceof ProductEngine && { parts: engine.plan.parts.length, bondDimension: engine.bond }),
    ...(isTruncated(engine) && { discardedWeight: (engine as ProductEngine).discardedWeight }),
    ...(untrained
      ? { training: 'none' }
      : { training: anneal ? `annealed ${optimiser}` : optimiser, iterations, restarts }),
  };
}
