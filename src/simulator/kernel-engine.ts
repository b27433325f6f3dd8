import type { Angle } from '../circuit/angle.js';
import type { BasisState } from '../circuit/basis.js';
import { hasCostLayer, type Circuit } from '../circuit/circuit.js';
import { dot, range, sum } from '../core/arrays.js';
import { RecordLayout, type Pointer } from '../core/kernel.js';
import type { Random } from '../core/random.js';
import { padded, quboRows, type Qubo } from '../qubo/qubo.js';
import type { PauliString, WeightedString } from '../state/observable.js';
import { BuiltInEngine, type Support } from './built-in-engine.js';
import { NANOSECONDS, SUPPORT, vectorWork } from './defaults.js';
import type { Amplitude, Slope } from './engine.js';
import { addDerivative } from './fusion.js';
import { vectorEntropy } from './spectrum.js';
import { inSlices, type Work } from '../core/work.js';
import { Workspace } from './workspace.js';

/** The doubles of `scratch`. It holds the couplings of a cost, a quantile's histogram, or as many shots. */
const SCRATCH = 8192;

const QUANTILE_SEARCH = new RecordLayout('statevector/quantile.ts', 'QuantileSearch', {
  share: 'f64',
  low: 'f64',
  high: 'f64',
  state: 'usize',
  energies: 'usize',
  complex: 'i32',
  bins: 'usize',
});

/** The range of the energies is widened by this, so that rounding leaves none outside. */
const MARGIN = 1e-9;

/** The base of the two WebAssembly engines: energies, measurement, and the start of the adjoint gradient. */
export abstract class KernelEngine extends BuiltInEngine {
  protected readonly workspace: Workspace;
  /** ψ, and the adjoint state λ. */
  protected state: Pointer;
  protected adjoint: Pointer;
  protected readonly energies: Pointer;
  protected parameters: ArrayLike<number> = [];
  protected readonly amplitudeBytes: number;
  /** Whether its positions are other than the basis states themselves. */
  protected readonly isSubspace: boolean = false;
  private anchor: Float64Array | undefined;
  private readonly scratch: Pointer;
  private readonly search: Pointer;
  private energyRange = [0, 0];
  /** A cost whose energies are not yet written. They take as much memory as a state, and shots do not need them. */
  private unlisted: { couplings: Float64Array; offset: number } | undefined;

  /** `capacity` is the most amplitudes that a state may need. */
  constructor(
    protected readonly circuit: Circuit,
    protected readonly complex: boolean,
    capacity: number,
    threads: number,
  ) {
    super();
    this.workspace = new Workspace(threads);
    this.amplitudeBytes = complex ? 16 : 8;
    this.scratch = this.workspace.allocate(8 * SCRATCH);
    this.search = this.workspace.allocate(QUANTILE_SEARCH.bytes);
    this.energies = this.workspace.allocate(8 * capacity);
    this.state = this.workspace.allocate(this.amplitudeBytes * capacity);
    this.adjoint = this.workspace.allocate(this.amplitudeBytes * capacity);
  }

  /** The basis state at a position, from 0 to dimension − 1. It is exact in a double. */
  abstract basisState(position: number): number;
  /** The index of a basis state's amplitude, or −1 if the engine does not track that state. */
  protected abstract positionOf(state: number): number;
  /** couplings[k · qubits + j] is the coefficient of x_k x_j for j < k, and of x_k for j = k. */
  protected abstract fillingEnergies(couplings: Pointer, offset: number): Work;
  /** The number of blocks in which to pass over the whole state. */
  protected abstract get blocks(): number;
  /** Applies the circuit to the first basis state. */
  protected abstract forward(): Work;
  /** Takes ψ and λ back through the circuit, adding Im⟨λ|G|ψ⟩ of each gate to the gradient. */
  protected abstract backward(gradient: Float64Array): Work;

  get work(): number {
    return vectorWork(this.dimension, this.circuit.gates.length, this.complex);
  }

  *settingCost(given: Qubo): Work {
    const cost = padded(given, this.circuit.qubits);
    yield NANOSECONDS.coupling * cost.size ** 2;
    const couplings = new Float64Array(cost.size ** 2);
    for (const row of quboRows(cost)) {
      couplings[row.bit * cost.size + row.bit] = row.linear;
      for (const [later, value] of row.couplings) couplings[later * cost.size + row.bit] = value;
    }
    this.energyRange = [Math.min, Math.max].map(
      (side) => cost.offset + sum(couplings.map((value) => side(value, 0))) + side(-MARGIN, MARGIN),
    );
    this.unlisted = { couplings, offset: cost.offset };
  }

  /** The energy at each position. */
  *listingEnergies(): Work<Float64Array> {
    const { workspace, scratch, unlisted } = this;
    if (unlisted) {
      workspace.doubles(scratch, SCRATCH).set(unlisted.couplings);
      yield* this.fillingEnergies(scratch, unlisted.offset);
      this.unlisted = undefined;
    }
    return workspace.doubles(this.energies, this.dimension);
  }

  /** The number of 16-byte SIMD vectors in a state. */
  protected get vectors(): number {
    return Math.ceil((this.dimension * this.amplitudeBytes) / 16);
  }

  preparing(parameters: ArrayLike<number>): Work {
    return this.fromZero(parameters, this.forward());
  }

  /** Sets the state to the first basis state, and then applies `gates`. */
  protected *fromZero(parameters: ArrayLike<number>, gates: Work): Work {
    const { workspace } = this;
    this.parameters = parameters;
    workspace.discard();
    workspace.queue({ kind: 'clear', iterations: this.vectors, state: this.state }, this.blocks);
    yield* workspace.flushing();
    workspace.doubles(this.state, 1)[0] = 1;
    yield* gates;
    yield* workspace.flushing();
  }

  private queueCost(angle: number, state: Pointer): void {
    this.workspace.queue(
      { kind: 'phase', iterations: this.dimension, state, first: this.energies, angle },
      this.blocks,
    );
  }

  protected *applyingCost(angle: Angle): Work {
    yield* this.listingEnergies();
    this.queueCost(angle.value(this.parameters), this.state);
  }

  protected undoCost(angle: Angle, gradient: Float64Array): void {
    const { state, adjoint: other, energies: first, parameters } = this;
    const then = ([overlap]: number[]): void => addDerivative(gradient, angle, parameters, 2 * overlap);
    this.workspace.queue({ kind: 'phaseOverlap', iterations: this.dimension, state, other, first, then }, this.blocks);
    for (const target of [state, other]) this.queueCost(-angle.value(parameters), target);
  }

  /** The least energy that has `share` of the probability at or below it. */
  private *findingQuantile(share: number): Work<number> {
    const { workspace, search, state, energies, scratch: bins } = this;
    const [[low, high], record] = [this.energyRange, workspace.view(search)];
    QUANTILE_SEARCH.write(record, 0, { share, low, high, state, energies, complex: Number(this.complex), bins });
    while (workspace.call.openBins(search)) {
      yield* inSlices(this.dimension, NANOSECONDS.lookup, (first, end) => workspace.call.fillBins(search, first, end));
      workspace.call.narrowRange(search);
    }
    return QUANTILE_SEARCH.read(record, 0).high;
  }

  /**
   * Gives CVaR = η + ⟨min(E, η) − η⟩ / α, where η is the α-quantile, and writes the adjoint state to `other` unless
   * that is 0. CVaR is stationary in η, so the gradient holds η fixed.
   */
  private *weighingByEnergy(alpha: number, other: Pointer): Work<number> {
    const { workspace, state, energies: first, amplitudeBytes, vectors: iterations } = this;
    yield* this.listingEnergies();
    const shift = alpha < 1 ? yield* this.findingQuantile(alpha) : 0;
    const ceiling = alpha < 1 ? shift : Infinity;
    let value = NaN;
    const then = ([total]: number[]): number => (value = shift + total / alpha);
    workspace.queue(
      { kind: 'weightByEnergy', iterations, state, other, first, amplitudeBytes, ceiling, shift, then },
      this.blocks,
    );
    yield* workspace.flushing();
    return value;
  }

  averaging(alpha: number): Work<number> {
    return this.weighingByEnergy(alpha, 0);
  }

  *differentiating(alpha: number): Work<Slope> {
    const value = yield* this.weighingByEnergy(alpha, this.adjoint);
    return { value, gradient: (yield* this.differentiatingFromAdjoint()).map((derivative) => derivative / alpha) };
  }

  /** ψ and λ by position, for a caller with a loss of its own. Complex numbers take two entries. */
  arrays(): { state: Float64Array; adjoint: Float64Array } {
    const { workspace } = this;
    const length = (this.dimension * this.amplitudeBytes) / 8;
    return { state: workspace.doubles(this.state, length), adjoint: workspace.doubles(this.adjoint, length) };
  }

  /** The gradient of ⟨ψ|H|ψ⟩, once λ holds H|ψ⟩. This overwrites the prepared state. */
  *differentiatingFromAdjoint(): Work<Float64Array> {
    if (this.unlisted && hasCostLayer(this.circuit)) yield* this.listingEnergies();
    const gradient = new Float64Array(this.circuit.parameters.length);
    yield* this.backward(gradient);
    yield* this.workspace.flushing();
    return gradient;
  }

  *sampling(shots: number, random: Random, states: BasisState[]): Work {
    for (let left = shots; left > 0; left -= SCRATCH) {
      const drawn = this.workspace.doubles(this.scratch, Math.min(SCRATCH, left));
      yield this.dimension * NANOSECONDS.amplitude + drawn.length * this.circuit.qubits * NANOSECONDS.lookup;
      random.fillSorted(drawn);
      this.workspace.call.sample(this.state, this.dimension, Number(this.complex), this.scratch, drawn.length);
      // The shots come in order, so a repeat can share the state before it.
      drawn.forEach((at, k) => states.push(at === drawn[k - 1] ? states.at(-1)! : BigInt(this.basisState(at))));
    }
  }

  /** Gives ⟨ψ|S|ψ⟩ for S = weight · string, and adds S|ψ⟩ to `out` unless that is 0. */
  private *applyingString({ letters, qubits }: PauliString, weight: number, out: Pointer): Work<number> {
    const { workspace, state, complex, isSubspace } = this;
    const maskOf = (among: string): number =>
      sum(qubits.map((qubit, k) => (among.includes(letters[k]) ? 2 ** qubit : 0)));
    // Y is i · X · Z. With an odd number of them, a real state has no part of the string.
    const turns = (letters.split('Y').length - 1) % 4;
    if (turns % 2 === 1 && !complex) return 0;
    const [flips, signs, ones] = [maskOf('XY'), maskOf('YZ'), maskOf('N')];
    const [real, imaginary] = [weight * [1, 0, -1, 0][turns], weight * [0, 1, 0, -1][turns]];
    let total = 0;
    yield* inSlices(this.dimension, isSubspace ? NANOSECONDS.lookup : NANOSECONDS.amplitude, (first, end) => {
      total += workspace.call.applyString(
        state,
        out,
        Number(complex),
        Number(isSubspace),
        flips,
        signs,
        ones,
        real,
        imaginary,
        first,
        end,
      );
    });
    return total;
  }

  *expectingStrings(strings: PauliString[]): Work<Float64Array> {
    const means = new Float64Array(strings.length);
    for (const [k, string] of strings.entries()) means[k] = yield* this.applyingString(string, 1, 0);
    return means;
  }

  findingMeans(): Work<Float64Array> {
    return this.expectingStrings(range(this.circuit.qubits).map((qubit) => ({ letters: 'N', qubits: [qubit] })));
  }

  *differentiatingStrings(strings: WeightedString[], withCost: boolean): Work<Slope> {
    let value = withCost ? yield* this.weighingByEnergy(1, this.adjoint) : 0;
    if (!withCost) this.arrays().adjoint.fill(0);
    for (const string of strings) value += yield* this.applyingString(string, string.weight, this.adjoint);
    return { value, gradient: yield* this.differentiatingFromAdjoint() };
  }

  *anchoring(): Work {
    yield this.dimension * NANOSECONDS.slowAmplitude;
    this.anchor = this.arrays().state.slice();
  }

  /** The fidelity is the mean of |anchor⟩⟨anchor|. A part that shares its engine brings its own anchor. */
  *differentiatingFidelity(anchor = this.anchor!): Work<Float64Array> {
    yield this.dimension * NANOSECONDS.lookup;
    const { state, adjoint } = this.arrays();
    const real = dot(anchor, state);
    for (let k = 0; k < state.length; k++) adjoint[k] = real * anchor[k];
    if (this.complex) {
      let imaginary = 0;
      for (let k = 0; k < state.length; k += 2) imaginary += anchor[k] * state[k + 1] - anchor[k + 1] * state[k];
      for (let k = 0; k < state.length; k += 2) {
        adjoint[k] -= imaginary * anchor[k + 1];
        adjoint[k + 1] += imaginary * anchor[k];
      }
    }
    return yield* this.differentiatingFromAdjoint();
  }

  *findingEntropy(cut: number): Work<number> {
    yield this.dimension * NANOSECONDS.bit;
    if (cut === 0 || cut === this.circuit.qubits) return 0;
    return vectorEntropy(this.arrays().state, this.amplitudeBytes / 8, (position) => this.basisState(position), cut);
  }

  /** Visits the chance of the basis state at each position. */
  visitingChances(visit: (chance: number, position: number) => void): Work {
    const [{ state }, { complex }] = [this.arrays(), this];
    return inSlices(this.dimension, NANOSECONDS.lookup, (first, end) => {
      for (let position = first; position < end; position++)
        visit(complex ? state[2 * position] ** 2 + state[2 * position + 1] ** 2 : state[position] ** 2, position);
    });
  }

  *findingSupport(): Work<Support> {
    let states = 0;
    yield* this.visitingChances((chance) => chance > SUPPORT.leastChance && states++);
    const positions = states < this.dimension ? new Uint32Array(states) : undefined;
    let filled = 0;
    if (positions)
      yield* this.visitingChances(
        (chance, position) => chance > SUPPORT.leastChance && (positions[filled++] = position),
      );
    const stateAt = (k: number): BasisState => BigInt(this.basisState(positions ? positions[k] : k));
    return {
      states,
      isFull: states === 2 ** this.circuit.qubits,
      draw: (random) => stateAt(random.below(states)),
      list: () => range(states).map(stateAt),
    };
  }

  *findingAmplitude(state: BasisState): Work<Amplitude> {
    yield NANOSECONDS.lookup;
    const position = this.positionOf(Number(state));
    if (position < 0) return [0, 0];
    const [real, imaginary = 0] = this.workspace.doubles(
      this.state + position * this.amplitudeBytes,
      this.amplitudeBytes / 8,
    );
    return [real, imaginary];
  }

  close(): void {
    this.workspace.close();
  }
}
