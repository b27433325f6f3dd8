// What a reader must know about how a circuit was simulated and trained.
import { idleAs, type Idle } from '../../solver/idle-settings.js';
import { NEED_GRADIENTS } from '../training/optimisers.js';
import { isNoisy, optimiserName, type TrainingOptions } from '../options.js';
import type { Simulation } from '../training/simulation.js';
import type { Target } from '../training/target.js';

export const NO_SHOT = 'It was stopped before its first shot, and so has no answer. Give it more time.';

export const LEFT_OUT = 'A control is left out, for lack of time.';

export const simulatedNote = (options: TrainingOptions): string =>
  `Simulated quantum computer, ${isNoisy(options) ? 'with a simple noise model' : 'without noise'}.`;

export function trainingNotes({ circuit, engine, training }: Simulation): string[] {
  const notes = [];
  if (circuit.parameters.length > 0 && !training.untrained && training.expectation === 'exact') {
    const used = NEED_GRADIENTS.includes(optimiserName(training)!) ? 'gradients' : 'expectations';
    notes.push(`Training used exact ${used} of the simulated state, which no device gives.`);
  }
  if (engine.truncated)
    notes.push('The state is truncated, so its shots follow the circuit only as far as the discarded weight is small.');
  else if (engine.partFigures?.bondDimension !== undefined)
    notes.push(
      'A circuit of such low bond dimension is classically easy by construction: this shows no quantum advantage.',
    );
  return notes;
}

/** The settings that a training had no use for. */
export function idleSettings({ training }: Simulation, { penaltyScale }: Target): Idle {
  const { anneal, optimiser, untrained, backend, loss } = training;
  const unannealed = 'the circuit is not annealed; --set anneal=true anneals it';
  return {
    ...(!anneal && idleAs(unannealed, 'penaltyStart', 'penaltyEnd', 'field', 'temperature')),
    ...(penaltyScale === 0 &&
      idleAs(
        'there is no penalty: the circuit cannot leave the feasible states',
        'penaltyScale',
        'penaltyStart',
        'penaltyEnd',
      )),
    ...(optimiser !== 'differential-evolution' && { population: 'the optimiser is not differential-evolution' }),
    ...(untrained &&
      idleAs('the circuit is not trained', 'optimiser', 'iterations', 'restarts', 'learningRate', 'anneal')),
    ...(loss && { alpha: 'the loss is your own' }),
    ...(!backend && { deviceShots: 'there is no --backend' }),
  };
}
