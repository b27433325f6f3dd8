import { range } from '../core/arrays.js';
import { addScaled, multiply } from '../tensor/matrices.js';
import { matrixAt, type Tensor } from '../tensor/mps.js';
import { TensorState } from '../tensor/tensor-state.js';
import type { Place } from './charges.js';

/** The budget form's state with one site for each holding. A slack follows from the holdings, so it can be summed away. */
export function holdingsState(tensors: Tensor[], places: Place[], lower: Int32Array): TensorState {
  const [kept, order]: [Tensor[], number[]] = [[], []];
  // Slack sites before the first holding wait here, as a row.
  let waiting: Float64Array = Float64Array.of(1);
  tensors.forEach((tensor, site) => {
    const { asset } = places[site % places.length];
    if (asset !== undefined) {
      kept.push(
        kept.length > 0 ? tensor : { ...tensor, left: 1, values: multiply(waiting, tensor.values, tensor.left) },
      );
      order.push(Math.floor(site / places.length) * lower.length + asset);
      return;
    }
    const summed = new Float64Array(tensor.left * tensor.right);
    for (const s of range(tensor.levels)) addScaled(summed, 1, matrixAt(tensor, s));
    const last = kept.pop();
    if (last) kept.push({ ...last, right: tensor.right, values: multiply(last.values, summed, last.right) });
    else waiting = multiply(waiting, summed, tensor.left);
  });
  return new TensorState(kept, { order, least: order.map((at) => lower[at % lower.length]) });
}
