import type { Angle } from '../circuit/angle.js';
import type { BasisState } from '../circuit/basis.js';
import type { Circuit } from '../circuit/circuit.js';
import { sum } from '../core/arrays.js';
import type { Pointer } from '../core/kernel.js';
import type { Random } from '../core/random.js';
import { quboRows, type Qubo } from '../qubo/qubo.js';
import type { Engine } from './engine.js';
import { addDerivative } from './fusion.js';
import { Workspace } from './workspace.js';

const SHOTS_AT_ONCE = 8192;

/** The base of the two WebAssembly engines: energies, measurement, and the start of the adjoint gradient. */
export abstract class KernelEngine implements Engine {
  abstract readonly name: string;
  abstract readonly dimension: number;
  protected readonly workspace: Workspace;
  /** ψ, and the adjoint state λ. */
  protected state: Pointer;
  protected adjoint: Pointer;
  protected readonly energies: Pointer;
  protected parameters: ArrayLike<number> = [];
  protected readonly amplitudeBytes: number;
  private readonly scratch: Pointer;
  private energyRange = [0, 0];

  /** `capacity` is the most amplitudes that a state may need. */
  constructor(
    protected readonly circuit: Circuit,
    protected readonly complex: boolean,
    capacity: number,
    threads: number,
  ) {
    this.workspace = new Workspace(threads);
    this.amplitudeBytes = complex ? 16 : 8;
    this.scratch = this.workspace.allocate(8 * SHOTS_AT_ONCE);
    this.energies = this.workspace.allocate(8 * capacity);
    this.state = this.workspace.allocate(this.amplitudeBytes * capacity);
    this.adjoint = this.workspace.allocate(this.amplitudeBytes * capacity);
  }

  /** The basis state at a position, from 0 to dimension − 1. It is exact in a double. */
  abstract basisState(position: number): number;
  /** The index of a basis state's amplitude, or −1 if the engine does not track that state. */
  protected abstract positionOf(state: number): number;
  protected abstract fillEnergies(couplings: Pointer, offset: number): void;
  /** The number of blocks in which to pass over the whole state. */
  protected abstract get blocks(): number;
  /** Applies the circuit to the first basis state. */
  protected abstract forward(): void;
  /** Takes ψ and λ back through the circuit, adding Im⟨λ|G|ψ⟩ of each gate to the gradient. */
  protected abstract backward(gradient: Float64Array): void;

  setCost(cost: Qubo): void {
    const couplings = this.workspace.doubles(this.scratch, cost.size ** 2).fill(0);
    for (const row of quboRows(cost)) {
      couplings[row.bit * cost.size + row.bit] = row.linear;
      for (const [later, value] of row.couplings) couplings[later * cost.size + row.bit] = value;
    }
    this.energyRange = [Math.min, Math.max].map(
      (side) => cost.offset + sum(couplings.map((value) => side(value, 0))) + side(-1e-9, 1e-9),
    );
    this.fillEnergies(this.scratch, cost.offset);
  }

  /** The number of 16-byte SIMD vectors in a state. */
  protected get vectors(): number {
    return Math.ceil((this.dimension * this.amplitudeBytes) / 16);
  }

  prepare(parameters: ArrayLike<number>): void {
    const { workspace } = this;
    this.parameters = parameters;
    workspace.queue({ kind: 'clear', iterations: this.vectors, state: this.state }, this.blocks);
    workspace.flush();
    workspace.doubles(this.state, 1)[0] = 1;
    this.forward();
    workspace.flush();
  }

  protected applyCost(angle: number, state: Pointer): void {
    this.workspace.queue(
      { kind: 'phase', iterations: this.dimension, state, first: this.energies, values: [angle] },
      this.blocks,
    );
  }

  protected undoCost(angle: Angle, gradient: Float64Array): void {
    const { state, adjoint: other, energies: first, parameters } = this;
    const then = ([overlap]: number[]): void => addDerivative(gradient, angle, parameters, 2 * overlap);
    this.workspace.queue({ kind: 'phaseOverlap', iterations: this.dimension, state, other, first, then }, this.blocks);
    for (const target of [state, other]) this.applyCost(-angle.value(parameters), target);
  }

  /**
   * Gives CVaR = η + ⟨min(E, η) − η⟩ / α, where η is the α-quantile, and writes the adjoint state to `other` unless
   * that is 0. CVaR is stationary in η, so the gradient holds η fixed.
   */
  private weightByEnergy(alpha: number, other: Pointer): number {
    const { workspace, state, energies, dimension, complex, energyRange } = this;
    const quantile =
      alpha < 1
        ? workspace.call.energyQuantile(
            state,
            energies,
            dimension,
            Number(complex),
            alpha,
            energyRange[0],
            energyRange[1],
            this.scratch,
          )
        : 0;
    const [ceiling, shift] = [alpha < 1 ? quantile : Infinity, quantile];
    const values = [ceiling, shift, Number(complex)];
    let value = NaN;
    workspace.queue(
      {
        kind: 'weightByEnergy',
        iterations: this.vectors,
        state,
        other,
        first: energies,
        values,
        then: ([total]) => (value = quantile + total / alpha),
      },
      this.blocks,
    );
    workspace.flush();
    return value;
  }

  expectation(alpha: number): number {
    return this.weightByEnergy(alpha, 0);
  }

  gradient(alpha: number): { value: number; gradient: Float64Array } {
    const value = this.weightByEnergy(alpha, this.adjoint);
    return { value, gradient: this.gradientFromAdjoint().map((derivative) => derivative / alpha) };
  }

  /** The energies, ψ and λ by position, for a caller with a loss of its own. Complex numbers take two entries. */
  arrays(): { energies: Float64Array; state: Float64Array; adjoint: Float64Array } {
    const { workspace, dimension } = this;
    const length = (dimension * this.amplitudeBytes) / 8;
    return {
      energies: workspace.doubles(this.energies, dimension),
      state: workspace.doubles(this.state, length),
      adjoint: workspace.doubles(this.adjoint, length),
    };
  }

  /** The gradient of ⟨ψ|H|ψ⟩, once λ holds H|ψ⟩. This overwrites the prepared state. */
  gradientFromAdjoint(): Float64Array {
    const gradient = new Float64Array(this.circuit.parameters.length);
    this.backward(gradient);
    this.workspace.flush();
    return gradient;
  }

  sample(shots: number, random: Random): BasisState[] {
    const states: BasisState[] = [];
    while (states.length < shots) {
      const drawn = this.workspace.doubles(this.scratch, Math.min(SHOTS_AT_ONCE, shots - states.length));
      drawn.set(drawn.map(() => random.uniform()).sort());
      this.workspace.call.sample(this.state, this.dimension, Number(this.complex), this.scratch, drawn.length);
      for (const position of drawn) states.push(BigInt(this.basisState(position)));
    }
    return states;
  }

  uniformState(random: Random): BasisState {
    return BigInt(this.basisState(random.below(this.dimension)));
  }

  amplitude(state: BasisState): [real: number, imaginary: number] {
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
