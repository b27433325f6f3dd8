import type { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gates.js';
import { adjoint, isReal, type Matrix2 } from '../circuit/matrix.js';
import { range, sum } from '../core/arrays.js';
import type { Pointer } from '../core/kernel.js';
import { addFusedGradient, fuse, fusedMatrix, isRealCircuit, realEntries, type Fused, type Stage } from './fusion.js';
import { KernelEngine } from './kernel-engine.js';
import { factorise, fillProducts, inverse, turnEntries, type Factors } from './layer-factors.js';
import type { Operation } from './workspace.js';

/** At this size, three complex states and the energies nearly fill WebAssembly's 4 GiB. */
export const MOST_QUBITS = 26;

/** Passes go block by block, sized so that a block of ψ and one of λ fit a core's own cache. */
const BLOCK_BYTES = 2 ** 17;
/** States with fewer than this many bytes of energies are not worth more threads. */
const THREADED_BYTES = 2 ** 22;
/** A layer on a complex state is quicker in factors if it has this many gates, and the state this many qubits. */
const FACTORED_GATES = 4;
const FACTORED_QUBITS = 11;
/** A table covers half of the qubits, with one complex number or one offset for each of their states. */
const TABLE_BYTES = 16 * 2 ** Math.ceil(MOST_QUBITS / 2);

/** The memory that training takes: ψ, λ and a spare state, and the energies. */
export function statevectorBytes(qubits: number, complex: boolean): number {
  return 2 ** qubits * (3 * (complex ? 16 : 8) + 8);
}

/** One or two fused gates that are applied in one loop. */
interface Step {
  members: Fused[];
  /** Qubits from this one up are still |0⟩, so the loop covers only the first 2^activeQubits amplitudes. */
  activeQubits: number;
  /** Whether no earlier gate touched its highest qubit. */
  fresh: boolean;
}

/** One-qubit gates on distinct qubits of a complex state, which are applied in the factors of layer-factors.ts. */
interface FactoredLayer {
  kind: 'factored';
  gates: Fused[];
  activeQubits: number;
}

const isTrained = ({ actions }: Fused): boolean => actions.some(({ angle }) => angle);

/** The full statevector in float64, with real amplitudes where the gates allow. */
export class Statevector extends KernelEngine {
  readonly name = 'statevector';
  readonly dimension: number;
  private spare: Pointer;
  private readonly tables: Pointer;
  private steps: (Step | FactoredLayer | Exclude<Stage, { members: Fused[] }>)[] = [];

  /** Set `complex` for a real circuit if `load` will later be given complex ones. */
  constructor(circuit: Circuit, threads = 1, complex = !isRealCircuit(circuit)) {
    const dimension = 2 ** circuit.qubits;
    super(circuit, complex, dimension, 8 * dimension < THREADED_BYTES ? 1 : threads);
    this.dimension = dimension;
    this.spare = this.workspace.allocate(this.amplitudeBytes * dimension);
    this.tables = this.workspace.allocate(4 * TABLE_BYTES);
    this.load(circuit);
  }

  /** Runs another circuit from now on, on the same qubits and parameters. */
  load(circuit: Circuit): void {
    this.steps = [];
    let activeQubits = 0;
    for (const stage of fuse(circuit)) {
      if (!('members' in stage)) {
        this.steps.push(stage);
        activeQubits = circuit.qubits;
        continue;
      }
      // A gate on a fresh qubit covers only part of the state, so it gains nothing from the factors.
      const gates = stage.members.filter(({ qubits }) => qubits[0] < activeQubits);
      const factored = this.complex && gates.length >= FACTORED_GATES && activeQubits >= FACTORED_QUBITS;
      if (factored) this.steps.push({ kind: 'factored', gates, activeQubits });
      for (const member of stage.members.slice(factored ? gates.length : 0)) {
        const last = this.steps.at(-1);
        const top = Math.max(...member.qubits) + 1;
        const follows =
          last && 'members' in last && last.members.length === 1 && stage.members.includes(last.members[0]);
        if (follows && top <= activeQubits && !last.fresh && this.canPair(last.members[0], member))
          last.members.push(member);
        else
          this.steps.push({ members: [member], activeQubits: Math.max(activeQubits, top), fresh: top > activeQubits });
        activeQubits = Math.max(activeQubits, top);
      }
    }
  }

  /** Two one-qubit gates of a real state share a loop, unless only one of them stays within a block. */
  private canPair(low: Fused, high: Fused): boolean {
    return !this.complex && low.qubits[0] > 0 && this.staysInBlock([low]) === this.staysInBlock([high]);
  }

  private staysInBlock(members: Fused[]): boolean {
    return members.every(({ qubits }) => qubits.every((qubit) => this.amplitudeBytes * 2 ** qubit < BLOCK_BYTES));
  }

  basisState(position: number): number {
    return position;
  }

  protected positionOf(state: number): number {
    return state;
  }

  protected fillEnergies(couplings: Pointer, offset: number): void {
    this.workspace.call.fillEnergies(this.energies, this.circuit.qubits, couplings, offset);
  }

  protected get blocks(): number {
    return this.blocksOf(this.circuit.qubits);
  }

  private blocksOf(activeQubits: number): number {
    return Math.max(1, (this.amplitudeBytes * 2 ** activeQubits) / BLOCK_BYTES);
  }

  /** Queues loops over a step's amplitudes. Those that reach across blocks get a pass of their own. */
  private queue(
    { members, activeQubits }: Omit<Step, 'fresh'>,
    operations: (scalar: boolean) => Omit<Operation, 'iterations'>[],
  ): void {
    const { workspace, amplitudeBytes } = this;
    const qubits = members.flatMap((member) => member.qubits);
    const scalar = !this.complex && qubits.includes(0);
    const iterationBytes = scalar ? 8 : 16;
    const loop = {
      fixedBits: iterationBytes - 1 + amplitudeBytes * sum(qubits.map((qubit) => 2 ** qubit)),
      iterations: (amplitudeBytes * 2 ** (activeQubits - qubits.length)) / iterationBytes,
      first: amplitudeBytes * members[0].patterns[members.length > 1 ? 1 : 0],
      second: amplitudeBytes * (members[1] ?? members[0]).patterns[1],
    };
    const alone = this.blocksOf(activeQubits) > 1 && !this.staysInBlock(members);
    if (alone) workspace.flush();
    for (const operation of operations(scalar)) workspace.queue({ ...operation, ...loop }, this.blocksOf(activeQubits));
    if (alone) workspace.flush();
  }

  private gate(matrices: Matrix2[], scalar: boolean, state: Pointer): Omit<Operation, 'iterations'> {
    if (!isReal(matrices[0])) return { kind: 'complexPair', state, values: matrices[0] };
    const kind = matrices.length === 2 ? 'realQuad' : scalar ? 'realScalarPair' : 'realPair';
    return { kind, state, values: matrices.flatMap(realEntries) };
  }

  private factorsOf({ gates }: FactoredLayer): Factors[] {
    return gates.map((gate) => factorise(gate.qubits[0], fusedMatrix(gate, this.parameters)));
  }

  /** Applies a factored layer to each of `states`, with the rotations three to a loop. */
  private applyFactors({ gates, activeQubits }: FactoredLayer, factors: Factors[], states: Pointer[]): void {
    const starts = range(Math.ceil(gates.length / 3)).map((group) => 3 * group);
    // Queued operations may still need the tables.
    this.workspace.flush();
    const hasBefore = this.applyDiagonals(factors, 'before', activeQubits, states);
    // The low qubits come next to a diagonal, whose pass they share.
    for (const start of hasBefore ? starts : starts.toReversed()) {
      const step = { members: gates.slice(start, start + 3), activeQubits };
      this.queue(step, () => states.map((state) => this.turn(factors.slice(start, start + 3), state)));
    }
    this.applyDiagonals(factors, 'after', activeQubits, states);
  }

  private turn(group: Factors[], state: Pointer): Omit<Operation, 'iterations'> {
    if (group.length < 3)
      return { kind: group.length === 2 ? 'realQuad' : 'realPair', state, values: group.flatMap(turnEntries) };
    const offsets = group.map(({ qubit }) => this.amplitudeBytes * 2 ** qubit);
    const flips = sum(offsets.filter((_, k) => group[k].flip));
    return { kind: 'tripleTurn', state, values: [...group.map(({ tangent }) => tangent), offsets[2], flips] };
  }

  /** Queues the diagonals on one side of a layer as one operation, and says whether there were any. */
  private applyDiagonals(
    factors: Factors[],
    side: 'before' | 'after',
    activeQubits: number,
    states: Pointer[],
  ): boolean {
    if (!factors.some((each) => each[side])) return false;
    const { workspace } = this;
    const diagonals = range(activeQubits).map((qubit) => factors.find((each) => each.qubit === qubit)?.[side]);
    const lowBits = Math.ceil(activeQubits / 2);
    const [first, second] = [diagonals.slice(0, lowBits), diagonals.slice(lowBits)].map((half, k) => {
      const table = this.tables + TABLE_BYTES * (side === 'before' ? k : 2 + k);
      fillProducts(workspace.doubles(table, 2 << half.length), half);
      return table;
    });
    const rows = { iterations: 2 ** (activeQubits - lowBits), first, second, values: [2 ** lowBits] };
    for (const state of states)
      workspace.queue({ kind: 'productDiagonal', state, ...rows }, this.blocksOf(activeQubits));
    return true;
  }

  /**
   * Writes the permuted state into the spare buffer and gives its address; the old buffer becomes the spare. The CNOTs
   * in `gates`, applied in order, map a new index to its old one.
   */
  private permute(gates: Gate[], state: Pointer): Pointer {
    const { workspace, amplitudeBytes, spare: other } = this;
    const lowBits = Math.max(2, Math.ceil(this.circuit.qubits / 2));
    const [length, rows] = [2 ** lowBits, this.dimension / 2 ** lowBits];
    workspace.flush();
    const tables = workspace.offsets(this.tables, length + rows);
    const image = (index: number): number =>
      gates.reduce((bits, { qubits }) => bits ^ (((bits >> qubits[0]) & 1) << qubits[1]), index);
    // The map is linear over bits, so each table doubles from the images of single bits.
    [tables.subarray(0, length), tables.subarray(length)].forEach((table, high) => {
      table[0] = 0;
      for (let size = 1; size < table.length; size *= 2) {
        const added = amplitudeBytes * image(size << (high * lowBits));
        for (let i = 0; i < size; i++) table[size + i] = table[i] ^ added;
      }
    });
    workspace.queue(
      {
        kind: 'gather',
        iterations: rows,
        state,
        other,
        first: this.tables,
        second: this.tables + 4 * length,
        values: [length, amplitudeBytes],
      },
      this.blocks,
    );
    workspace.flush();
    this.spare = state;
    return other;
  }

  protected forward(): void {
    for (const step of this.steps) {
      if ('members' in step) {
        const matrices = step.members.map((member) => fusedMatrix(member, this.parameters));
        this.queue(step, (scalar) => [this.gate(matrices, scalar, this.state)]);
      } else if (step.kind === 'cost') this.applyCost(step.angle.value(this.parameters), this.state);
      else if (step.kind === 'factored') this.applyFactors(step, this.factorsOf(step), [this.state]);
      else this.state = this.permute(step.gates.toReversed(), this.state);
    }
  }

  protected backward(gradient: Float64Array): void {
    for (const step of this.steps.toReversed()) {
      if ('members' in step) this.undo(step, gradient);
      else if (step.kind === 'cost') this.undoCost(step.angle, gradient);
      else if (step.kind === 'factored') this.undoFactored(step, gradient);
      else [this.state, this.adjoint] = [this.permute(step.gates, this.state), this.permute(step.gates, this.adjoint)];
    }
  }

  /** The gates of a layer commute, so each one's overlaps can be taken before any is undone. */
  private undoFactored(layer: FactoredLayer, gradient: Float64Array): void {
    const { state, adjoint: other, parameters } = this;
    for (const gate of layer.gates.filter(isTrained)) {
      const then = (sums: number[]): void => addFusedGradient(gradient, gate, parameters, sums);
      this.queue({ members: [gate], activeQubits: layer.activeQubits }, () => [
        { kind: 'complexOverlap', state, other, then },
      ]);
    }
    this.applyFactors(layer, this.factorsOf(layer).map(inverse), [state, other]);
  }

  private undo(step: Step, gradient: Float64Array): void {
    const { state, adjoint: other, parameters, complex } = this;
    const { members } = step;
    const inverses = members.map((member) => adjoint(fusedMatrix(member, parameters)));
    const then = (sums: number[]): void =>
      members.forEach((member, k) =>
        addFusedGradient(gradient, member, parameters, complex ? sums : [0, 0, 0, sums[k]]),
      );
    const trained = members.some(isTrained);
    this.queue(step, (scalar) => {
      const kind = complex
        ? 'complexOverlap'
        : members.length === 2
          ? 'realQuadOverlap'
          : scalar
            ? 'realScalarOverlap'
            : 'realOverlap';
      const undone = [state, other].map((target) => this.gate(inverses, scalar, target));
      return trained ? [{ kind, state, other, then }, ...undone] : undone;
    });
  }
}
