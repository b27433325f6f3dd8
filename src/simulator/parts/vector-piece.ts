import type { Angle } from '../../circuit/angle.js';
import { bitsOfState, stateOfBits, type BasisState } from '../../circuit/basis.js';
import type { Circuit } from '../../circuit/circuit.js';
import { dot } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Qubo } from '../../qubo/qubo.js';
import type { PauliString } from '../../state/observable.js';
import type { Support } from '../built-in-engine.js';
import { NANOSECONDS, vectorWork } from '../defaults.js';
import type { Amplitude } from '../engine.js';
import type { KernelEngine } from '../kernel-engine.js';
import { Statevector, type ThreadRule } from '../statevector.js';
import { Subspace } from '../subspace.js';
import { inSlices, type Work } from '../../core/work.js';
import type { Blend, Piece } from './piece.js';
import type { PlannedPart } from './plan.js';

/** A basis state is looked up in groups of this many bits. */
const GROUP_BITS = 8;
const GROUP_SIZE = 2 ** GROUP_BITS;

/** One statevector or subspace, which all parts of the same shape take turns to use. */
export interface SharedVector {
  readonly engine: KernelEngine;
  readonly groups: number;
  /** [position][group]: each basis state's bits. */
  readonly labels: Uint8Array;
  /** The angles of the state that the engine holds, if it holds one. */
  prepared?: Float64Array;
}

export function* openingShared(
  shape: Circuit,
  kind: PlannedPart['engine'],
  threadsFor: ThreadRule,
): Work<SharedVector> {
  const engine = kind === 'subspace' ? yield* Subspace.opening(shape) : Statevector.open(shape, threadsFor);
  const groups = Math.ceil(shape.qubits / GROUP_BITS);
  const labels = new Uint8Array(engine.dimension * groups);
  let isOpen = false;
  try {
    yield* inSlices(engine.dimension, groups * NANOSECONDS.lookup, (first, end) => {
      for (let position = first, k = first * groups; position < end; position++) {
        let rest = engine.basisState(position);
        for (let group = 0; group < groups; group++, rest = Math.floor(rest / GROUP_SIZE))
          labels[k++] = rest % GROUP_SIZE;
      }
    });
    isOpen = true;
    return { engine, groups, labels };
  } finally {
    if (!isOpen) engine.close();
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
  private anchor: Float64Array | undefined;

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
  private *loading(): Work<KernelEngine> {
    const { shared, values } = this;
    if (shared.prepared !== values) {
      shared.prepared = undefined;
      yield* shared.engine.preparing(values);
      shared.prepared = values;
    }
    return shared.engine;
  }

  /** Covers the positions in slices. */
  private overPositions(run: (first: number, end: number) => void): Work {
    return inSlices(this.dimension, this.shared.groups * NANOSECONDS.lookup, run);
  }

  private *listing(cost: Qubo): Work<Float64Array> {
    const { engine } = this.shared;
    yield* engine.settingCost(cost);
    const [energies, copy] = [yield* engine.listingEnergies(), new Float64Array(this.dimension)];
    yield* this.overPositions((first, end) => copy.set(energies.subarray(first, end), first));
    return copy;
  }

  *settingCosts(objective: Qubo, penalised: Qubo): Work {
    this.objective = yield* this.listing(objective);
    this.penalised = penalised === objective ? this.objective : yield* this.listing(penalised);
  }

  /** The circuit runs only when its state is read, since another part may need the shared engine first. */
  *preparing(angles: Float64Array): Work {
    yield angles.length * NANOSECONDS.bit;
    this.values = angles;
  }

  *findingMeans(): Work<Float64Array> {
    const { labels, groups } = this.shared;
    const { state } = (yield* this.loading()).arrays();
    const chances = new Float64Array(groups * GROUP_SIZE);
    yield* this.overPositions((first, end) => {
      for (let position = first, k = first * groups; position < end; position++) {
        const chance = this.chanceAt(state, position);
        for (let group = 0; group < groups; group++) chances[group * GROUP_SIZE + labels[k++]] += chance;
      }
    });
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

  *blending({ penalty, field, temperature }: Blend, biases: Float64Array, byAngle?: Float64Array): Work<number> {
    const { shared, objective, penalised, width } = this;
    const { labels, groups } = shared;
    const engine = yield* this.loading();
    const { state, adjoint } = engine.arrays();
    const tables = this.biasTables(biases);
    const isSubspace = engine instanceof Subspace;
    yield* this.overPositions((first, end) => {
      for (let position = first, k = first * groups; position < end; position++) {
        let energy = objective[position] + penalty * (penalised[position] - objective[position]);
        for (let group = 0; group < groups; group++) energy += tables[group * GROUP_SIZE + labels[k++]];
        if (isSubspace && temperature > 0) energy += temperature * Math.log(this.chanceAt(state, position) || 1);
        for (let i = width * position; i < width * (position + 1); i++) adjoint[i] = energy * state[i];
      }
    });
    for (let bit = width; !isSubspace && field > 0 && bit < state.length; bit *= 2) {
      const flip = bit;
      yield* inSlices(state.length, NANOSECONDS.amplitude, (first, end) => {
        for (let i = first; i < end; i++) adjoint[i] -= field * state[i ^ flip];
      });
    }
    const value = dot(state, adjoint);
    if (byAngle) {
      shared.prepared = undefined;
      byAngle.set(yield* engine.differentiatingFromAdjoint());
    }
    return value;
  }

  *sampling(shots: number, random: Random): Work<Uint8Array> {
    const [bits, states] = [new Uint8Array(shots * this.qubits), [] as BasisState[]];
    yield* (yield* this.loading()).sampling(shots, random, states);
    // The engine gives its shots in the order of their positions, which would tie one part's shots to another's.
    random.shuffle(states).forEach((state, shot) => bits.set(bitsOfState(state, this.qubits), shot * this.qubits));
    return bits;
  }

  *expectingStrings(strings: PauliString[]): Work<Float64Array> {
    return yield* (yield* this.loading()).expectingStrings(strings);
  }

  /** The shared engine with this part's state, for work that overwrites it. */
  private *taking(): Work<KernelEngine> {
    const engine = yield* this.loading();
    this.shared.prepared = undefined;
    return engine;
  }

  *differentiatingStrings(strings: PauliString[], weights: Float64Array): Work<Float64Array> {
    const weighted = strings.map((string, k) => ({ ...string, weight: weights[k] }));
    return (yield* (yield* this.taking()).differentiatingStrings(weighted, false)).gradient;
  }

  *anchoring(): Work {
    this.anchor = (yield* this.loading()).arrays().state.slice();
  }

  *differentiatingFidelity(): Work<Float64Array> {
    return yield* (yield* this.taking()).differentiatingFidelity(this.anchor);
  }

  *findingEntropy(cut: number): Work<number> {
    return yield* (yield* this.loading()).findingEntropy(this.parts[0].filter((qubit) => qubit < cut).length);
  }

  *findingSupport(): Work<Support<Uint8Array>> {
    const { states, draw } = yield* (yield* this.loading()).findingSupport();
    return { states, isFull: states === 2 ** this.qubits, draw: (random) => bitsOfState(draw(random), this.qubits) };
  }

  *findingAmplitude(bits: Uint8Array): Work<Amplitude> {
    return (yield* this.loading()).amplitude(stateOfBits(bits));
  }

  close(): void {
    this.shared.engine.close();
  }
}
