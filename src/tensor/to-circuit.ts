import { z } from 'zod';
import { Circuit } from '../circuit/circuit.js';
import { checkKeys } from '../core/arguments.js';
import { sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { checkLimit } from '../core/size-limits.js';
import { validate } from '../core/validate.js';
import { MOST_CIRCUIT_ENTRIES, MOST_LAYERS } from './defaults.js';
import { fitGates } from './fit-gates.js';
import { anglesOf } from './rotation.js';
import { staircaseFor, undo, type Staircase } from './staircase.js';
import { checkState, type TensorState } from './tensor-state.js';

/** A circuit that prepares a state, or comes near to it. */
export interface PreparingCircuit {
  /** RY and CZ gates between neighbours on the state's chain. Every RY has a parameter. */
  circuit: Circuit;
  /** The parameters' values, for `simulate`, for `toQasm`, or as `startAngles` of `vqe`. */
  angles: number[];
  /** |⟨state|circuit at those angles⟩|², by exact contraction. */
  fidelity: number;
}

/** RY gates that meet between two gates are joined into one. `pending` has each place's angle that is not yet written. */
function written(
  layers: Staircase[],
  order: number[],
  pending = order.map(() => 0),
): Omit<PreparingCircuit, 'fidelity'> {
  const [circuit, angles] = [new Circuit(order.length), [] as number[]];
  const turn = (place: number, angle: number): void => {
    circuit.ry(order[place], circuit.parameter());
    angles.push(pending[place] + angle);
    pending[place] = 0;
  };
  for (const staircase of layers) {
    staircase.forEach((gate, place) => {
      const [before, between, after] = anglesOf(gate);
      for (const pair of [before, between]) {
        pair.forEach((angle, k) => turn(place + k, angle));
        circuit.cz(order[place], order[place + 1]);
      }
      [pending[place], pending[place + 1]] = after;
    });
  }
  order.forEach((_, place) => turn(place, 0));
  return { circuit, angles };
}

/**
 * A circuit on a line that prepares a state of qubits. Each of its `layers`, by default 1, has two CZ gates for each pair
 * of neighbours. One layer is exact up to bond dimension 2, and more raise the fidelity beyond that.
 */
export function toCircuit(state: TensorState, options: { layers?: number } = {}): PreparingCircuit {
  const { form, order, hasQubits } = checkState(state);
  const { layers: count = 1 } = checkKeys(options, ['layers'], 'toCircuit').known;
  validate(z.int().min(1).max(MOST_LAYERS), count, { path: 'layers' });
  if (!hasQubits)
    throw new InputError({
      cause: 'the sites of this state are holdings, not qubits',
      fix: "Solve with the form 'qubit'",
    });
  const { tensors } = form;
  const entries = (count + 1) * 2 ** (count + 1) * sum(tensors.map(({ left }) => left));
  checkLimit(
    entries,
    MOST_CIRCUIT_ENTRIES,
    'entries for fitting the gates',
    'Give fewer layers, or truncate the state',
  );
  if (tensors.length === 1) {
    const [zero, one] = tensors[0].values;
    return { ...written([], order, [2 * Math.atan2(one, zero)]), fidelity: 1 };
  }

  const layers: Staircase[] = [];
  let fidelity = 0;
  while (layers.length < count) {
    layers.unshift(staircaseFor(layers.reduceRight(undo, tensors)));
    fidelity = fitGates(tensors, layers);
  }
  return { ...written(layers, order), fidelity };
}
