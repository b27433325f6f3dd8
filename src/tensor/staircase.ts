// A staircase has one gate on each pair of neighbours, from the left end to the right. From |0…0⟩ it makes any state of
// bond dimension 2: gate k finds the bond's state on qubit k, leaves that site's bit there, and puts the next bond's on
// qubit k + 1. For larger bonds, more staircases are peeled off one by one (Ran, 2020).
import { range } from '../core/arrays.js';
import { REMAINDER_BOND } from './defaults.js';
import { multiply } from './matrices.js';
import { canonical, type Tensor } from './mps.js';
import { nearestRotation, type Rotation } from './rotation.js';

export type Staircase = Rotation[];

/** The staircase that makes the state's truncation to bond dimension 2. */
export function staircaseFor(state: Tensor[]): Staircase {
  const { tensors } = canonical(state, 2);
  const last = tensors.length - 1;
  return range(last).map((k) => {
    const { left, right, values } = tensors[k];
    // The last gate leaves both of its bits.
    const [outputs, width] = k + 1 < last ? [values, right] : [multiply(values, tensors[last].values, right), 2];
    const wanted = new Float64Array(16);
    for (let l = 0; l < left; l++)
      for (let s = 0; s < 2; s++)
        for (let r = 0; r < width; r++) wanted[4 * (2 * s + r) + 2 * l] = outputs[(2 * l + s) * width + r];
    return nearestRotation(wanted);
  });
}

/** The state with a staircase undone, truncated. Its bonds also carry the qubit that passes from one gate to the next. */
export function undo(state: Tensor[], staircase: Staircase): Tensor[] {
  const first = { left: 1, levels: 2, right: 2, values: Float64Array.of(1, 0, 0, 1) };
  const others = staircase.map(({ matrix }, k): Tensor => {
    const { left, right, values } = state[k];
    const joined = new Float64Array(8 * left * right);
    for (let l = 0; l < left; l++) {
      for (let at = 0; at < 16; at++) {
        const [bit, passedOn, inputs] = [at >> 3, (at >> 2) & 1, at & 3];
        for (let r = 0; r < right; r++)
          joined[((4 * l + inputs) * right + r) * 2 + passedOn] += matrix[at] * values[(2 * l + bit) * right + r];
      }
    }
    return k + 1 < staircase.length
      ? { left: 2 * left, levels: 2, right: 2 * right, values: joined }
      : { left: 2 * left, levels: 2, right: 1, values: multiply(joined, state[k + 1].values, 2 * right) };
  });
  return canonical([first, ...others], REMAINDER_BOND).tensors;
}
