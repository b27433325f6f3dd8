import type { BasisState } from '../circuit/basis.js';
import type { Random } from '../core/random.js';
import type { Qubo } from '../qubo/qubo.js';

/** A simulator for one circuit. */
export interface Engine {
  readonly name: string;
  /** The number of basis states that it tracks; Infinity past the range of a double. */
  readonly dimension: number;
  /** One of those states, each as likely as any other. */
  uniformState(random: Random): BasisState;
  /** Sets the energy E of each basis state, for cost layers and expectations. */
  setCost(cost: Qubo): void;
  /** Runs the circuit from |0…0⟩. */
  prepare(parameters: ArrayLike<number>): void;
  /** The prepared state's mean energy over its lowest `alpha` of probability (CVaR); alpha = 1 gives the plain mean. */
  expectation(alpha: number): number;
  /** The expectation (CVaR at `alpha`) and its gradient in the parameters. This may overwrite the prepared state. */
  gradient(alpha: number): { value: number; gradient: Float64Array };
  /** Measures the prepared state `shots` times. */
  sample(shots: number, random: Random): BasisState[];
  /** The prepared state's amplitude at a basis state. */
  amplitude(state: BasisState): [real: number, imaginary: number];
  close(): void;
}
