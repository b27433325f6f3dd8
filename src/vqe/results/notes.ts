// What a reader must know about how a circuit was simulated and trained.
import { grouped } from '../../core/wording.js';
import { idleAs, type Idle } from '../../solver/idle-settings.js';
import type { DeviceRun } from '../device/device-run.js';
import { NEED_GRADIENTS } from '../training/optimisers.js';
import { isNoisy, optimiserName, type TrainingOptions } from '../options.js';
import type { Simulation } from '../training/simulation.js';
import type { Target } from '../training/target.js';

export const NO_SHOT = 'It was stopped before its first shot, and so has no answer. Give it more time.';

export const LEFT_OUT = 'A control is left out, for lack of time.';

export const NO_NOISY_CONTROL =
  "A control is left out, for lack of time or since its circuit is too entangled to simulate under the device's noise.";

export const REPAIRED =
  'Classical help: the budgets of the last shots were repaired, unit by unit, and the answer may be such a plan. The row "uniform, repaired" shows what the repair does alone.';

/** Where the shots came from. */
export function sourceNotes(training: TrainingOptions, device?: DeviceRun): string[] {
  if (!device)
    return [`Simulated quantum computer, ${isNoisy(training) ? 'with a simple noise model' : 'without noise'}.`];
  return [
    device.backend.note,
    `Trained on the ${training.train}; the probability of the best state is simulated without noise, and the controls with the device's.`,
    ...device.remarks,
  ];
}

export function trainingNotes({ circuit, engine, training }: Simulation): string[] {
  const notes = [];
  if (circuit.parameters.length > 0 && !training.untrained && training.expectation === 'exact') {
    const used = NEED_GRADIENTS.includes(optimiserName(training)!) ? 'gradients' : 'expectations';
    notes.push(`Training used exact ${used} of the simulated state, which no device gives.`);
  }
  if (training.onCounts?.calibrationShots)
    notes.push(
      `Readout correction: training undid each bit's readout error in its mean, from two calibration circuits of ${grouped(training.onCounts.calibrationShots)} shots. The shots themselves are scored as they were read.`,
    );
  if (engine.truncated)
    notes.push('The state is truncated, so its shots follow the circuit only as far as the discarded weight is small.');
  else if (engine.partFigures?.bondDimension !== undefined)
    notes.push(
      'A circuit of such low bond dimension is classically easy by construction: this shows no quantum advantage.',
    );
  return notes;
}

/** The settings that a training had no use for. */
export function idleSettings({ training }: Simulation, { penaltyScale }: Target, readsOut = false): Idle {
  const { anneal, optimiser, untrained, backend, loss, onCounts } = training;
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
    ...(onCounts && { temperature: 'an anneal on shots has only a field' }),
    ...(!backend && !onCounts && !readsOut && { deviceShots: 'there is no --backend' }),
    ...(backend &&
      training.train === 'device' &&
      idleAs('the device has its own noise', 'depolarising', 'readoutError')),
  };
}
