import type { Angle } from '../circuit/angle.js';
import type { Circuit } from '../circuit/circuit.js';
import { actionMatrix, GATES, type Gate, type TwoLevel } from '../circuit/gates.js';
import { adjoint, isDiagonal } from '../circuit/matrix.js';
import { sum } from '../core/arrays.js';
import type { Pointer } from '../core/kernel.js';
import { grouped } from '../core/wording.js';
import { MOST_SUBSPACE_PAIRS, MOST_SUBSPACE_STATES, NANOSECONDS } from './defaults.js';
import { CannotSimulate } from './engine.js';
import {
  addFusedGradient,
  fusedActions,
  fusedMatrix,
  gateNames,
  isRealCircuit,
  realEntries,
  type Fused,
} from './fusion.js';
import { KernelEngine } from './kernel-engine.js';
import { inSlices, type Work } from '../core/work.js';

/** A basis state must be exact in a double. */
export const MOST_SUBSPACE_QUBITS = 52;

const EXCHANGES = ['swap', 'xy', 'givens', 'carry', 'cgivens'];

const isDiagonalAction = (action: TwoLevel): boolean => isDiagonal(actionMatrix(action, 1));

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
  return gateNames(splitOpening(circuit).rest).every(
    (name) => name === 'cost' || EXCHANGES.includes(name) || GATES[name].actions.every(isDiagonalAction),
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
  dimension = 1;
  protected readonly blocks = 1;
  protected override readonly isSubspace = true;
  private readonly steps: (ListedGate | Angle)[] = [];
  private readonly interleaved: Pointer;

  private constructor(circuit: Circuit, capacity: number) {
    super(circuit, !isRealCircuit(circuit), capacity + 2, 1);
    this.interleaved = this.workspace.allocate(16 * (capacity + 1));
  }

  /** Lists the states that the circuit reaches, and the pairs of them that each gate links. */
  static *opening(circuit: Circuit): Work<Subspace> {
    const capacity = Math.min(2 ** circuit.qubits, MOST_SUBSPACE_STATES);
    const subspace = new Subspace(circuit, capacity);
    const { workspace, steps } = subspace;
    const { call } = workspace;
    const { start, rest } = splitOpening(circuit);
    // The hash table has two slots of four bytes for each state.
    const [labels, slots] = [workspace.allocate(8 * capacity), workspace.allocate(8 * capacity)];
    call.startSubspace(labels, slots, Math.log2(2 * capacity), capacity, start);

    let listed = 0;
    const list = (fused: Fused): ListedGate => {
      const mask = sum(fused.qubits.map((qubit) => 2 ** qubit));
      const diagonal = Number(isDiagonalAction(fused.actions[0].action));
      let count = 0;
      const link = (room: Pointer): number => 8 * (count = call.link(mask, ...fused.patterns, diagonal, room));
      const pairs = workspace.allocate(8 * subspace.dimension, link);
      subspace.dimension = call.reached.value;
      if (count >= 0 && (listed += count) <= MOST_SUBSPACE_PAIRS) return { fused, pairs, count };
      const cause = `the circuit reaches over ${grouped(capacity)} basis states, or its gates link over ${grouped(MOST_SUBSPACE_PAIRS)} pairs of them`;
      throw new CannotSimulate({ cause, fix: 'Use a smaller problem or a shallower circuit' });
    };
    for (const gate of rest) {
      yield NANOSECONDS.gate + subspace.dimension * NANOSECONDS.lookup;
      steps.push(...(gate.name === 'cost' ? [gate.angle!] : fusedActions(gate).map(list)));
    }
    return subspace;
  }

  basisState(position: number): number {
    return this.workspace.call.basisState(position);
  }

  protected positionOf(state: number): number {
    return this.workspace.call.positionOf(state);
  }

  protected fillingEnergies(couplings: Pointer, offset: number): Work {
    const { qubits } = this.circuit;
    return inSlices(this.dimension, qubits * NANOSECONDS.lookup, (first, end) =>
      this.workspace.call.listEnergies(this.energies, qubits, couplings, offset, first, end),
    );
  }

  protected *forward(): Work {
    for (const step of this.steps) {
      if ('pairs' in step) this.apply(step);
      else yield* this.applyingCost(step);
      if (this.workspace.hasEndedPasses) yield* this.workspace.runningEnded();
    }
  }

  private apply({ fused, pairs, count }: ListedGate): void {
    const { workspace, state, parameters, complex } = this;
    const matrix = fusedMatrix(fused, parameters);
    workspace.queue({
      kind: complex ? 'complexListed' : 'realListed',
      iterations: count,
      state,
      first: pairs,
      entries: complex ? matrix : realEntries(matrix),
    });
  }

  protected *backward(gradient: Float64Array): Work {
    const { workspace, state, adjoint: other, complex, interleaved } = this;
    if (!complex) workspace.queue({ kind: 'interleave', iterations: this.dimension, state, other, first: interleaved });
    for (const step of this.steps.toReversed()) {
      if ('pairs' in step) this.undo(step, gradient);
      else this.undoCost(step, gradient);
      if (workspace.hasEndedPasses) yield* workspace.runningEnded();
    }
  }

  private undo({ fused, pairs: first, count: iterations }: ListedGate, gradient: Float64Array): void {
    const { workspace, state, adjoint: other, parameters, complex, interleaved } = this;
    const inverse = adjoint(fusedMatrix(fused, parameters));
    const then = (sums: number[]): void =>
      addFusedGradient(gradient, fused, parameters, complex ? sums : [0, 0, 0, sums[0]]);
    if (!complex) {
      const entries = realEntries(inverse);
      return workspace.queue({ kind: 'realListedUndo', iterations, state: interleaved, first, entries, then });
    }
    workspace.queue({ kind: 'complexListedOverlap', iterations, state, other, first, then });
    for (const target of [state, other])
      workspace.queue({ kind: 'complexListed', iterations, state: target, first, entries: inverse });
  }
}
