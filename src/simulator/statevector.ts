import type { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gates.js';
import { adjoint, isReal, type Matrix2 } from '../circuit/matrix.js';
import { range, sum } from '../core/arrays.js';
import type { Pointer } from '../core/kernel.js';
import { BLOCK_BYTES, NANOSECONDS, SHARED_AMPLITUDES, vectorWork } from './defaults.js';
import { addFusedGradient, fusedMatrix, isRealCircuit, realEntries, type Fused } from './fusion.js';
import { KernelEngine } from './kernel-engine.js';
import { factorise, fillProducts, inverse, turnEntries, type Factors } from './layer-factors.js';
import type { Operation } from './operation.js';
import { staysInBlock, stepsOf, type FactoredLayer, type Loop, type Step } from './steps.js';
import { CHUNKS } from './team.js';
import { inSlices, visiting, type Work } from '../core/work.js';

/** At this size, three complex states and the energies nearly fill WebAssembly's 4 GiB. */
export const MOST_QUBITS = 26;

/** A table covers half of the qubits, with one complex number or one offset for each of their states. */
const TABLE_BYTES = 16 * 2 ** Math.ceil(MOST_QUBITS / 2);

/** Gives the threads for work that has `tasks` independent pieces, and takes about `seconds` for each run of the circuit. */
export type ThreadRule = (work: { tasks: number; seconds: number }) => number;

const isTrained = ({ actions }: Fused): boolean => actions.some(({ angle }) => angle);

/** The full statevector in float64, with real amplitudes where the gates allow. */
export class Statevector extends KernelEngine {
  readonly name = 'statevector';
  readonly dimension: number;
  private spare: Pointer;
  private readonly tables: Pointer;
  /** The steps of the circuit, once it has been run. */
  private steps: Step[] | undefined;

  /** Set `complex` for a real circuit if `preparingGates` will be given complex ones. */
  constructor(circuit: Circuit, threads = 1, complex = !isRealCircuit(circuit)) {
    super(circuit, complex, 2 ** circuit.qubits, threads);
    this.dimension = 2 ** circuit.qubits;
    this.spare = this.workspace.allocate(this.amplitudeBytes * this.dimension);
    this.tables = this.workspace.allocate(4 * TABLE_BYTES);
  }

  /** A statevector with as many threads as a rule gives it. */
  static open(circuit: Circuit, threadsFor: ThreadRule, complex = !isRealCircuit(circuit)): Statevector {
    const dimension = 2 ** circuit.qubits;
    const seconds = vectorWork(dimension, circuit.gates.length, complex) / 1e9;
    return new Statevector(
      circuit,
      threadsFor({ tasks: dimension < SHARED_AMPLITUDES ? 1 : CHUNKS, seconds }),
      complex,
    );
  }

  /** Runs other gates in place of the circuit's, on the same qubits and parameters. The state is then only for sampling. */
  preparingGates(gates: Iterable<Gate>, parameters: ArrayLike<number>): Work {
    return this.fromZero(parameters, this.applying(stepsOf(gates, this.circuit.qubits, this.complex)));
  }

  basisState(position: number): number {
    return position;
  }

  protected positionOf(state: number): number {
    return state;
  }

  /** Doubles the table for each qubit k: its upper half is the lower one plus what x_k adds, which doubles likewise. */
  protected *fillingEnergies(couplingsAt: Pointer, offset: number): Work {
    const { workspace, energies } = this;
    const [{ call }, { qubits }] = [workspace, this.circuit];
    const couplings = workspace.doubles(couplingsAt, qubits ** 2);
    workspace.doubles(energies, 1)[0] = offset;
    for (let k = 0; k < qubits; k++) {
      const upper = energies + 8 * 2 ** k;
      workspace.doubles(upper, 1)[0] = couplings[k * qubits + k];
      for (let j = 0; j < k; j++) {
        yield* inSlices(2 ** j, NANOSECONDS.slowAmplitude / 2, (first, end) =>
          call.shiftEnergies(upper + 8 * (2 ** j + first), upper + 8 * first, end - first, couplings[k * qubits + j]),
        );
      }
      yield* inSlices(2 ** k, NANOSECONDS.amplitude, (first, end) =>
        call.addEnergies(upper + 8 * first, energies + 8 * first, end - first),
      );
    }
  }

  protected get blocks(): number {
    return this.blocksOf(this.circuit.qubits);
  }

  private blocksOf(activeQubits: number): number {
    return Math.max(1, (this.amplitudeBytes * 2 ** activeQubits) / BLOCK_BYTES);
  }

  /** Queues loops over a step's amplitudes. Those that reach across blocks get a pass of their own. */
  private queue(
    { members, activeQubits }: Omit<Loop, 'kind'>,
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
    const alone = this.blocksOf(activeQubits) > 1 && !staysInBlock(members, amplitudeBytes);
    if (alone) workspace.endPass();
    for (const operation of operations(scalar)) workspace.queue({ ...operation, ...loop }, this.blocksOf(activeQubits));
    if (alone) workspace.endPass();
  }

  private gate(matrices: Matrix2[], scalar: boolean, state: Pointer): Omit<Operation, 'iterations'> {
    if (!isReal(matrices[0])) return { kind: 'complexPair', state, entries: matrices[0] };
    const kind = matrices.length === 2 ? 'realQuad' : scalar ? 'realScalarPair' : 'realPair';
    return { kind, state, entries: matrices.flatMap(realEntries) };
  }

  private factorsOf({ gates }: FactoredLayer): Factors[] {
    return gates.map((gate) => factorise(gate.qubits[0], fusedMatrix(gate, this.parameters)));
  }

  /** Applies a factored layer to each of `states`, with the rotations three to a loop. */
  private *applyingFactors({ gates, activeQubits }: FactoredLayer, factors: Factors[], states: Pointer[]): Work {
    const starts = range(Math.ceil(gates.length / 3)).map((group) => 3 * group);
    // Queued operations may still need the tables.
    yield* this.workspace.flushing();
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
      return { kind: group.length === 2 ? 'realQuad' : 'realPair', state, entries: group.flatMap(turnEntries) };
    const offsets = group.map(({ qubit }) => this.amplitudeBytes * 2 ** qubit);
    const flips = sum(offsets.filter((_, k) => group[k].flip));
    return { kind: 'tripleTurn', state, entries: group.map(({ tangent }) => tangent), third: offsets[2], flips };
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
    const rows = { iterations: 2 ** (activeQubits - lowBits), first, second, rowLength: 2 ** lowBits };
    for (const state of states)
      workspace.queue({ kind: 'productDiagonal', state, ...rows }, this.blocksOf(activeQubits));
    return true;
  }

  /**
   * Writes the permuted state into the spare buffer and gives its address; the old buffer becomes the spare. The CNOTs
   * in `gates`, applied in order, map a new index to its old one.
   */
  private *permuting(gates: Gate[], state: Pointer): Work<Pointer> {
    const { workspace, amplitudeBytes, spare: other } = this;
    const lowBits = Math.max(2, Math.ceil(this.circuit.qubits / 2));
    const [length, rows] = [2 ** lowBits, this.dimension / 2 ** lowBits];
    yield* workspace.flushing();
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
        rowLength: length,
        amplitudeBytes,
      },
      this.blocks,
    );
    yield* workspace.flushing();
    this.spare = state;
    return other;
  }

  protected *forward(): Work {
    if (!this.steps) {
      const [{ gates, qubits }, steps] = [this.circuit, [] as Step[]];
      yield* visiting(stepsOf(gates, qubits, this.complex), qubits * NANOSECONDS.gate, (step) => steps.push(step));
      this.steps = steps;
    }
    yield* this.applying(this.steps);
  }

  private *applying(steps: Iterable<Step>): Work {
    for (const step of steps) {
      if (step.kind === 'loop') this.apply(step);
      else if (step.kind === 'cost') yield* this.applyingCost(step.angle);
      else if (step.kind === 'factored') yield* this.applyingFactors(step, this.factorsOf(step), [this.state]);
      else this.state = yield* this.permuting(step.gates.toReversed(), this.state);
      if (this.workspace.hasEndedPasses) yield* this.workspace.runningEnded();
    }
  }

  private apply(loop: Loop): void {
    const matrices = loop.members.map((member) => fusedMatrix(member, this.parameters));
    this.queue(loop, (scalar) => [this.gate(matrices, scalar, this.state)]);
  }

  protected *backward(gradient: Float64Array): Work {
    for (const step of this.steps!.toReversed()) {
      if (step.kind === 'loop') this.undo(step, gradient);
      else if (step.kind === 'cost') this.undoCost(step.angle, gradient);
      else if (step.kind === 'factored') yield* this.undoingFactors(step, gradient);
      else {
        this.state = yield* this.permuting(step.gates, this.state);
        this.adjoint = yield* this.permuting(step.gates, this.adjoint);
      }
      if (this.workspace.hasEndedPasses) yield* this.workspace.runningEnded();
    }
  }

  /** The gates of a layer commute, so each one's overlaps can be taken before any is undone. */
  private undoingFactors(layer: FactoredLayer, gradient: Float64Array): Work {
    const { state, adjoint: other, parameters } = this;
    for (const gate of layer.gates.filter(isTrained)) {
      const then = (sums: number[]): void => addFusedGradient(gradient, gate, parameters, sums);
      this.queue({ members: [gate], activeQubits: layer.activeQubits }, () => [
        { kind: 'complexOverlap', state, other, then },
      ]);
    }
    return this.applyingFactors(layer, this.factorsOf(layer).map(inverse), [state, other]);
  }

  private undo(step: Loop, gradient: Float64Array): void {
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
