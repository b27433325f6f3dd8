// Raises the overlap of some staircases with a state, one gate at a time (Rudolph et al., 2023).
//
// Gate k of layer j can act at time k + j, so only layers + 1 qubits are in use at once. A qubit that is finished is
// contracted with the state's tensor, and its place is free for the next. The overlap is thus exact at any width, and the
// work is on vectors [bond state][window], where qubit q is bit q mod (layers + 1) of the window.
import { range } from '../core/arrays.js';
import { FITTING } from './defaults.js';
import { transpose } from './matrices.js';
import type { Tensor } from './mps.js';
import { nearestRotation } from './rotation.js';
import type { Staircase } from './staircase.js';

/** The gate of `layer` on `qubit` and the next, or without a layer the end of that qubit. */
interface Step {
  qubit: number;
  layer?: number;
}

function stepsOf(qubits: number, layers: number): Step[] {
  return range(qubits + layers - 1).flatMap((time) => [
    ...range(layers)
      .map((layer) => ({ qubit: time - layer, layer }))
      .filter(({ qubit }) => qubit >= 0 && qubit + 1 < qubits),
    ...(time + 1 >= layers ? [{ qubit: time + 1 - layers }] : []),
  ]);
}

/** The places of a gate's four patterns, from that of 00. */
type Offsets = [number, number, number, number];

function applyGate(vector: Float64Array, matrix: Float64Array, offsets: Offsets): Float64Array {
  const out = new Float64Array(vector.length);
  for (let base = 0; base < vector.length; base++) {
    if (base & offsets[3]) continue;
    for (let at = 0; at < 16; at++) out[base + offsets[at >> 2]] += matrix[at] * vector[base + offsets[at & 3]];
  }
  return out;
}

/** The derivative of after · (gate · before) by the gate's entries. */
function environmentOf(after: Float64Array, before: Float64Array, offsets: Offsets): Float64Array {
  const environment = new Float64Array(16);
  for (let base = 0; base < before.length; base++) {
    if (base & offsets[3]) continue;
    for (let at = 0; at < 16; at++) environment[at] += after[base + offsets[at >> 2]] * before[base + offsets[at & 3]];
  }
  return environment;
}

/** Contracts the window's `bit` with a tensor and leaves it 0; or, `backwards`, the transpose of that map. */
function applySite(
  vector: Float64Array,
  { left, right, values }: Tensor,
  bit: number,
  window: number,
  backwards: boolean,
): Float64Array {
  const out = new Float64Array((backwards ? left : right) * window);
  for (let row = 0; row < 2 * left; row++) {
    for (let r = 0; r < right; r++) {
      const [value, open, closed] = [values[row * right + r], (row >> 1) * window + (row & 1) * bit, r * window];
      if (value === 0) continue;
      const [to, from] = backwards ? [open, closed] : [closed, open];
      for (let x = 0; x < window; x++) if (!(x & bit)) out[to + x] += value * vector[from + x];
    }
  }
  return out;
}

/** Improves the gates in place, and gives their fidelity. The layers are in the order of time. */
export function fitGates(state: Tensor[], layers: Staircase[]): number {
  const [steps, window] = [stepsOf(state.length, layers.length), 2 ** (layers.length + 1)];
  const bitOf = (qubit: number): number => 1 << (qubit % (layers.length + 1));
  const offsetsOf = (qubit: number): Offsets => [0, bitOf(qubit + 1), bitOf(qubit), bitOf(qubit) + bitOf(qubit + 1)];
  const zeros = Float64Array.from(range(window), (x) => Number(x === 0));
  for (let round = 1, fidelity = 0; ; round++) {
    const after: Float64Array[] = [];
    steps.reduceRight<Float64Array>((vector, { qubit, layer }, k) => {
      after[k] = vector;
      return layer === undefined
        ? applySite(vector, state[qubit], bitOf(qubit), window, true)
        : applyGate(vector, transpose(layers[layer][qubit].matrix, 4), offsetsOf(qubit));
    }, zeros);
    const [overlap] = steps.reduce<Float64Array>((vector, { qubit, layer }, k) => {
      if (layer === undefined) return applySite(vector, state[qubit], bitOf(qubit), window, false);
      layers[layer][qubit] = nearestRotation(environmentOf(after[k], vector, offsetsOf(qubit)));
      return applyGate(vector, layers[layer][qubit].matrix, offsetsOf(qubit));
    }, zeros);
    const gain = overlap ** 2 - fidelity;
    fidelity = Math.min(1, overlap ** 2);
    if (round === FITTING.rounds || gain <= FITTING.gain * Math.min(fidelity, 1 - fidelity) + 1e-14) return fidelity;
  }
}
