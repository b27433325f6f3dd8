import type { Angle } from '../../circuit/angle.js';
import { bitsOfState, stateOfBits } from '../../circuit/basis.js';
import type { Circuit } from '../../circuit/circuit.js';
import { dot } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Qubo } from '../../qubo/qubo.js';
import type { KernelEngine } from '../kernel-engine.js';
import { Statevector } from '../statevector.js';
import { Subspace } from '../subspace.js';
import type { Blend, Piece } from './piece.js';
import { vectorWork, type PlannedPart } from './plan.js';

/** A basis state is looked up in groups of this many bits. */
const GROUP_BITS = 8;
const GROUP_SIZE = 2 ** GROUP_BITS;

/** One statevector or subspace, which all parts of the same shape take turns to use. */
export class SharedVector {
  readonly engine: KernelEngine;
  readonly groups: number;
  /** [position][group]: each basis state's bits. */
  readonly labels: Uint8Array;
  /** The angles of the state that the engine holds, if it holds one. */
  prepared: Float64Array | undefined;

  constructor(shape: Circuit, kind: PlannedPart['engine'], threads: number) {
    this.engine = kind === 'subspace' ? new Subspace(shape) : new Statevector(shape, threads);
    this.groups = Math.ceil(shape.qubits / GROUP_BITS);
    this.labels = new Uint8Array(this.engine.dimension * this.groups);
    for (let position = 0, k = 0; position < this.engine.dimension; position++) {
      let rest = this.engine.basisState(position);
      for (let group = 0; group < this.groups; group++, rest = Math.floor(rest / GROUP_SIZE))
        this.labels[k++] = rest % GROUP_SIZE;
    }
  }
}

/** One part of a circuit, as a vector of amplitudes. */
export class VectorPiece implements Piece {
  readonly name: string;
  readonly parts: number[][];
  readonly angles: Angle[];
  readonly dimension: number;
  readonly work: number;
  private readonly qubits: number;
  /** The doubles in an amplitude. */
  private readonly width: number;
  private objective: Float64Array = new Float64Array();
  private penalised = this.objective;
  private values: Float64Array = new Float64Array();

  constructor(
    { engine, qubits, gates, complex }: PlannedPart,
    private readonly shared: SharedVector,
  ) {
    this.name = engine;
    this.parts = [qubits];
    this.qubits = qubits.length;
    this.width = complex ? 2 : 1;
    this.angles = gates.flatMap(({ angle }) => angle ?? []);
    this.dimension = shared.engine.dimension;
    this.work = vectorWork(this.dimension, gates.length, complex);
  }

  /** The shared engine, holding this part's state. */
  private get engine(): KernelEngine {
    const { shared, values } = this;
    if (shared.prepared !== values) shared.engine.prepare((shared.prepared = values));
    return shared.engine;
  }

  setCosts(objective: Qubo, penalised: Qubo): void {
    const { engine } = this.shared;
    const listed = (cost: Qubo): Float64Array => (engine.setCost(cost), engine.arrays().energies.slice());
    this.objective = listed(objective);
    this.penalised = penalised === objective ? this.objective : listed(penalised);
  }

  prepare(angles: Float64Array): void {
    this.values = angles;
  }

  means(): Float64Array {
    const { labels, groups } = this.shared;
    const { state } = this.engine.arrays();
    const chances = new Float64Array(groups * GROUP_SIZE);
    for (let position = 0, k = 0; position < this.dimension; position++) {
      const chance = this.chanceAt(state, position);
      for (let group = 0; group < groups; group++) chances[group * GROUP_SIZE + labels[k++]] += chance;
    }
    const means = new Float64Array(this.qubits);
    for (let qubit = 0; qubit < this.qubits; qubit++) {
      const [first, bit] = [Math.floor(qubit / GROUP_BITS) * GROUP_SIZE, 1 << (qubit % GROUP_BITS)];
      for (let label = bit; label < GROUP_SIZE; label = (label + 1) | bit) means[qubit] += chances[first + label];
    }
    return means;
  }

  private chanceAt(state: Float64Array, position: number): number {
    return this.width === 1 ? state[position] ** 2 : state[2 * position] ** 2 + state[2 * position + 1] ** 2;
  }

  /** [group][label]: Σ bias · bit over one group of bits. */
  private biasTables(biases: Float64Array): Float64Array {
    const tables = new Float64Array(this.shared.groups * GROUP_SIZE);
    biases.forEach((bias, qubit) => {
      const [first, bit] = [Math.floor(qubit / GROUP_BITS) * GROUP_SIZE, 1 << (qubit % GROUP_BITS)];
      for (let label = 0; label < bit; label++) tables[first + bit + label] = tables[first + label] + bias;
    });
    return tables;
  }

  loss({ penalty, field, temperature }: Blend, biases: Float64Array, byAngle?: Float64Array): number {
    const { engine, shared, objective, penalised, width, dimension } = this;
    const { labels, groups } = shared;
    const { state, adjoint } = engine.arrays();
    const tables = this.biasTables(biases);
    const isSubspace = this.name === 'subspace';
    for (let position = 0, k = 0; position < dimension; position++) {
      let energy = objective[position] + penalty * (penalised[position] - objective[position]);
      for (let group = 0; group < groups; group++) energy += tables[group * GROUP_SIZE + labels[k++]];
      if (isSubspace && temperature > 0) energy += temperature * Math.log(this.chanceAt(state, position) || 1);
      for (let i = width * position; i < width * (position + 1); i++) adjoint[i] = energy * state[i];
    }
    for (let flip = width; !isSubspace && field > 0 && flip < state.length; flip *= 2) {
      for (let i = 0; i < state.length; i++) adjoint[i] -= field * state[i ^ flip];
    }
    const value = dot(state, adjoint);
    if (byAngle) {
      byAngle.set(engine.gradientFromAdjoint());
      shared.prepared = undefined;
    }
    return value;
  }

  sample(shots: number, random: Random): Uint8Array {
    const bits = new Uint8Array(shots * this.qubits);
    // The engine gives its shots in the order of their positions, which would tie one part's shots to another's.
    const states = random.shuffle(this.engine.sample(shots, random));
    states.forEach((state, shot) => bits.set(bitsOfState(state, this.qubits), shot * this.qubits));
    return bits;
  }

  uniformBits(random: Random): Uint8Array {
    return bitsOfState(this.shared.engine.uniformState(random), this.qubits);
  }

  amplitude(bits: Uint8Array): [real: number, imaginary: number] {
    return this.engine.amplitude(stateOfBits(bits));
  }

  close(): void {
    this.shared.engine.close();
  }
}
