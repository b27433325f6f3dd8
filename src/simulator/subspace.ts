import type { Angle } from '../circuit/angle.js';
import type { Circuit } from '../circuit/circuit.js';
import { actionMatrix, type Gate } from '../circuit/gates.js';
import { adjoint, isDiagonal } from '../circuit/matrix.js';
import { sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import type { Pointer } from '../core/kernel.js';
import { grouped } from '../core/wording.js';
import { addFusedGradient, fusedActions, fusedMatrix, isRealCircuit, realEntries, type Fused } from './fusion.js';
import { KernelEngine } from './kernel-engine.js';

/** A basis state must be exact in a double. */
export const MOST_SUBSPACE_QUBITS = 52;
export const MOST_SUBSPACE_STATES = 2 ** 21;
const MOST_PAIRS = 2 ** 28;

const EXCHANGES = ['swap', 'xy', 'givens', 'carry'];

const isDiagonalAction = ({ actions }: Fused): boolean => isDiagonal(actionMatrix(actions[0].action, 1));

/** The basis state that the opening X gates make, and the gates that are left. */
function splitOpening({ gates }: Circuit): { start: number; rest: Gate[] } {
  const [flipped, touched] = [new Set<number>(), new Set<number>()];
  const rest: Gate[] = [];
  let afterCost = false;
  for (const gate of gates) {
    const [qubit] = gate.qubits;
    if (gate.name === 'x' && !touched.has(qubit) && !afterCost) flipped.add(qubit);
    else rest.push(gate);
    gate.qubits.forEach((other) => touched.add(other));
    afterCost ||= gate.name === 'cost';
  }
  return { start: sum([...flipped].map((qubit) => 2 ** qubit)), rest };
}

/** Whether a circuit, after opening X gates, only exchanges excitations and adds phases. */
export function staysInSubspace(circuit: Circuit): boolean {
  return splitOpening(circuit).rest.every(
    (gate) => EXCHANGES.includes(gate.name) || fusedActions(gate).every(isDiagonalAction),
  );
}

/** A gate with the `count` pairs of positions whose amplitudes it mixes. */
interface ListedGate {
  fused: Fused;
  pairs: Pointer;
  count: number;
}

/**
 * A float64 state on only the basis states that its circuit can reach: for a budget-preserving one, the feasible
 * states.
 */
export class Subspace extends KernelEngine {
  readonly name = 'subspace';
  readonly dimension: number;
  protected readonly blocks = 1;
  private readonly steps: (ListedGate | Angle)[];
  private readonly interleaved: Pointer;

  constructor(circuit: Circuit) {
    const slotBits = Math.min(circuit.qubits, Math.log2(MOST_SUBSPACE_STATES)) + 1;
    const capacity = 2 ** (slotBits - 1);
    super(circuit, !isRealCircuit(circuit), capacity + 2, 1);
    const { workspace } = this;
    const { start, rest } = splitOpening(circuit);
    this.interleaved = workspace.allocate(16 * (capacity + 1));
    workspace.call.startSubspace(
      workspace.allocate(8 * capacity),
      workspace.allocate(4 * 2 ** slotBits),
      slotBits,
      capacity,
      start,
    );

    let listed = 0;
    const list = (fused: Fused): ListedGate => {
      const mask = sum(fused.qubits.map((qubit) => 2 ** qubit));
      let count = 0;
      const link = (room: Pointer): number =>
        8 * (count = workspace.call.link(mask, ...fused.patterns, Number(isDiagonalAction(fused)), room));
      const pairs = workspace.allocate(8 * workspace.call.reached.value, link);
      if (count >= 0 && (listed += count) <= MOST_PAIRS) return { fused, pairs, count };
      const cause = `the circuit reaches over ${grouped(capacity)} basis states, or its gates link over ${grouped(MOST_PAIRS)} pairs of them`;
      throw new InputError({ cause, fix: 'Use a smaller problem or a shallower circuit' });
    };
    this.steps = rest.flatMap<ListedGate | Angle>((gate) =>
      gate.name === 'cost' ? [gate.angle!] : fusedActions(gate).map(list),
    );
    this.dimension = workspace.call.reached.value;
  }

  basisState(position: number): number {
    return this.workspace.call.basisState(position);
  }

  protected positionOf(state: number): number {
    return this.workspace.call.positionOf(state);
  }

  protected fillEnergies(couplings: Pointer, offset: number): void {
    this.workspace.call.listEnergies(this.energies, this.circuit.qubits, couplings, offset);
  }

  protected forward(): void {
    const { workspace, state, parameters, complex } = this;
    for (const step of this.steps) {
      if (!('pairs' in step)) {
        this.applyCost(step.value(parameters), state);
        continue;
      }
      const matrix = fusedMatrix(step.fused, parameters);
      workspace.queue({
        kind: complex ? 'complexListed' : 'realListed',
        iterations: step.count,
        state,
        first: step.pairs,
        values: complex ? matrix : realEntries(matrix),
      });
    }
  }

  protected backward(gradient: Float64Array): void {
    const { workspace, state, adjoint: other, parameters, complex, interleaved } = this;
    if (!complex) workspace.queue({ kind: 'interleave', iterations: this.dimension, state, other, first: interleaved });
    for (const step of this.steps.toReversed()) {
      if (!('pairs' in step)) {
        this.undoCost(step, gradient);
        continue;
      }
      const loop = { iterations: step.count, first: step.pairs };
      const inverse = adjoint(fusedMatrix(step.fused, parameters));
      const then = (sums: number[]): void =>
        addFusedGradient(gradient, step.fused, parameters, complex ? sums : [0, 0, 0, sums[0]]);
      if (complex) {
        workspace.queue({ kind: 'complexListedOverlap', ...loop, state, other, then });
        for (const target of [state, other])
          workspace.queue({ kind: 'complexListed', ...loop, state: target, values: inverse });
      } else
        workspace.queue({ kind: 'realListedUndo', ...loop, state: interleaved, values: realEntries(inverse), then });
    }
  }
}
