// A user's loss on plain arrays, which needs no TensorFlow.js.
import { InputError } from '../../core/errors.js';
import { shown } from '../../core/validate.js';
import type { Slope } from '../../simulator/engine.js';
import type { KernelEngine } from '../../simulator/kernel-engine.js';
import type { Loss } from '../../simulator/tfjs/engine.js';
import type { Work } from '../../core/work.js';
import { DIFFERENCE_STEP } from '../defaults.js';

/** A loss, and perhaps its derivative by each probability. */
interface Judged {
  value: number;
  slopes?: ArrayLike<number>;
}

export function callLoss(loss: Loss, probabilities: Float64Array, energies: Float64Array): Judged {
  const refuse = (cause: string, fix: string): never => {
    throw new InputError({ path: 'loss', cause, fix });
  };
  const inputs = Object.defineProperty({ probabilities, energies }, 'tf', {
    get: () => refuse('it uses tf, which only TensorFlow.js gives', 'Set engine to tfjs, or work on the plain arrays'),
  });
  const given = loss(inputs as Parameters<Loss>[0]);
  const { value, slopes }: Judged = typeof given === 'object' && given !== null ? given : { value: given };
  if (!Number.isFinite(value)) refuse(`it gave ${shown(value)}`, 'Return a finite number, or { value, slopes }');
  if (
    slopes !== undefined &&
    (slopes?.length !== energies.length || !Array.prototype.every.call(slopes, Number.isFinite))
  )
    refuse(`its slopes are not ${energies.length} finite numbers`, 'Give the derivative by each probability');
  return { value, slopes };
}

/** The loss of the prepared state. */
export function* judgingVector(engine: KernelEngine, loss: Loss): Work<Judged> {
  const [energies, probabilities] = [(yield* engine.listingEnergies()).slice(), new Float64Array(engine.dimension)];
  yield* engine.visitingChances((chance, position) => (probabilities[position] = chance));
  return callLoss(loss, probabilities, energies);
}

/** The loss of the state prepared at `point`, with its gradient: exact if it gives slopes, and else by central differences. */
export function* differentiatingVector(engine: KernelEngine, loss: Loss, point: Float64Array): Work<Slope> {
  const { value, slopes } = yield* judgingVector(engine, loss);
  if (slopes) {
    const { state, adjoint } = engine.arrays();
    const width = state.length / slopes.length;
    for (let k = 0; k < state.length; k++) adjoint[k] = slopes[Math.floor(k / width)] * state[k];
    return { value, gradient: yield* engine.differentiatingFromAdjoint() };
  }
  const gradient = new Float64Array(point.length);
  for (const k of point.keys()) {
    for (const step of [DIFFERENCE_STEP, -DIFFERENCE_STEP]) {
      yield* engine.preparing(point.with(k, point[k] + step));
      gradient[k] += (yield* judgingVector(engine, loss)).value / (2 * step);
    }
  }
  return { value, gradient };
}
