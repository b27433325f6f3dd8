import type { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gates.js';
import { adjoint, isReal, type Matrix2 } from '../circuit/matrix.js';
import { sum } from '../core/arrays.js';
import type { Pointer } from '../core/kernel.js';
import { addFusedGradient, fuse, fusedMatrix, isRealCircuit, realEntries, type Fused, type Stage } from './fusion.js';
import { KernelEngine } from './kernel-engine.js';
import type { Operation } from './workspace.js';

/** Three complex states and the energies then fill WebAssembly's 4 GiB. */
export const MOST_QUBITS = 26;

/** A block of ψ and one of λ fit a core's own cache. */
const BLOCK_BYTES = 2 ** 17;
const THREADED_BYTES = 2 ** 22;

/** The memory that training takes: ψ, λ and a spare state, and the energies. */
export function statevectorBytes(qubits: number, complex: boolean): number {
  return 2 ** qubits * (3 * (complex ? 16 : 8) + 8);
}

/** One or two fused gates that go in one loop, with the number of low qubits that may be non-zero by then. */
interface Step {
  members: Fused[];
  span: number;
  /** Whether no earlier gate touched its highest qubit. */
  fresh: boolean;
}

/** The full statevector in float64, with real amplitudes where the gates allow. */
export class Statevector extends KernelEngine {
  readonly dimension: number;
  private spare: Pointer;
  private readonly tables: Pointer;
  private plan: (Step | Exclude<Stage, { members: Fused[] }>)[] = [];

  /** `complex` may be forced, so that other circuits can be loaded. */
  constructor(circuit: Circuit, threads = 1, complex = !isRealCircuit(circuit)) {
    const dimension = 2 ** circuit.qubits;
    super(circuit, complex, dimension, 8 * dimension < THREADED_BYTES ? 1 : threads);
    this.dimension = dimension;
    this.spare = this.workspace.allocate(this.width * dimension);
    this.tables = this.workspace.allocate(8 * 2 ** Math.ceil(MOST_QUBITS / 2));
    this.load(circuit);
  }

  /** Runs another circuit from now on, on the same qubits and parameters. */
  load(circuit: Circuit): void {
    this.plan = [];
    let span = 0;
    for (const stage of fuse(circuit)) {
      if (!('members' in stage)) {
        this.plan.push(stage);
        span = circuit.qubits;
        continue;
      }
      for (const member of stage.members) {
        const last = this.plan.at(-1);
        const top = Math.max(...member.qubits) + 1;
        const follows =
          last && 'members' in last && last.members.length === 1 && stage.members.includes(last.members[0]);
        if (follows && top <= span && !last.fresh && this.canPair(last.members[0], member)) last.members.push(member);
        else this.plan.push({ members: [member], span: Math.max(span, top), fresh: top > span });
        span = Math.max(span, top);
      }
    }
  }

  /** Two one-qubit gates of a real state share a loop, unless only one of them stays within a block. */
  private canPair(low: Fused, high: Fused): boolean {
    return !this.complex && low.qubits[0] > 0 && this.isLocal([low]) === this.isLocal([high]);
  }

  private isLocal(members: Fused[]): boolean {
    return members.every(({ qubits }) => qubits.every((qubit) => this.width * 2 ** qubit < BLOCK_BYTES));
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

  private blocksOf(span: number): number {
    return Math.max(1, (this.width * 2 ** span) / BLOCK_BYTES);
  }

  /** Queues loops over a step's amplitudes. Those that reach across blocks get a pass of their own. */
  private queue({ members, span }: Step, operations: (scalar: boolean) => Omit<Operation, 'turns'>[]): void {
    const { workspace, width } = this;
    const qubits = members.flatMap((member) => member.qubits);
    const scalar = !this.complex && qubits.includes(0);
    const turnBytes = scalar ? 8 : 16;
    const loop = {
      held: turnBytes - 1 + width * sum(qubits.map((qubit) => 2 ** qubit)),
      turns: (width * 2 ** (span - qubits.length)) / turnBytes,
      first: width * (members.length === 2 ? members[0].patterns[1] : members[0].patterns[0]),
      second: width * members.at(-1)!.patterns[1],
    };
    const alone = this.blocksOf(span) > 1 && !this.isLocal(members);
    if (alone) workspace.flush();
    for (const operation of operations(scalar)) workspace.queue({ ...operation, ...loop }, this.blocksOf(span));
    if (alone) workspace.flush();
  }

  private gate(matrices: Matrix2[], scalar: boolean, state: Pointer): Omit<Operation, 'turns'> {
    if (!isReal(matrices[0])) return { kind: 'complexPair', state, values: matrices[0] };
    const kind = matrices.length === 2 ? 'realQuad' : scalar ? 'realScalarPair' : 'realPair';
    return { kind, state, values: matrices.flatMap(realEntries) };
  }

  /** Gives the permuted state, and keeps the old one as the spare. `gates` in order take a new index to its old one. */
  private permute(gates: Gate[], state: Pointer): Pointer {
    const { workspace, width, spare: other } = this;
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
        const added = width * image(size << (high * lowBits));
        for (let i = 0; i < size; i++) table[size + i] = table[i] ^ added;
      }
    });
    workspace.queue(
      {
        kind: 'gather',
        turns: rows,
        state,
        other,
        first: this.tables,
        second: this.tables + 4 * length,
        values: [length, width],
      },
      this.blocks,
    );
    workspace.flush();
    this.spare = state;
    return other;
  }

  protected forward(): void {
    for (const step of this.plan) {
      if ('members' in step) {
        const matrices = step.members.map((member) => fusedMatrix(member, this.parameters));
        this.queue(step, (scalar) => [this.gate(matrices, scalar, this.state)]);
      } else if (step.kind === 'cost') this.applyCost(step.angle.value(this.parameters), this.state);
      else this.state = this.permute(step.gates.toReversed(), this.state);
    }
  }

  protected backward(gradient: Float64Array): void {
    for (const step of this.plan.toReversed()) {
      if ('members' in step) this.undo(step, gradient);
      else if (step.kind === 'cost') this.undoCost(step.angle, gradient);
      else [this.state, this.adjoint] = [this.permute(step.gates, this.state), this.permute(step.gates, this.adjoint)];
    }
  }

  private undo(step: Step, gradient: Float64Array): void {
    const { state, adjoint: other, parameters, complex } = this;
    const { members } = step;
    const inverses = members.map((member) => adjoint(fusedMatrix(member, parameters)));
    const then = (sums: number[]): void =>
      members.forEach((member, k) =>
        addFusedGradient(gradient, member, parameters, complex ? sums : [0, 0, 0, sums[k]]),
      );
    const trained = members.some(({ actions }) => actions.some(({ angle }) => angle));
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
