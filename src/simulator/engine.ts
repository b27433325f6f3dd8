import type { Random } from '../core/random.js';
import type { Qubo } from '../qubo/qubo.js';

/** A simulator for one circuit. A basis state is a number whose bit q is qubit q. */
export interface Engine {
  /** The number of basis states that it tracks. */
  readonly dimension: number;
  /** The basis state at a position, from 0 to dimension − 1. */
  basisState(position: number): number;
  /** Sets the energy E of each basis state, for cost layers and expectations. */
  setCost(cost: Qubo): void;
  /** Runs the circuit from |0…0⟩. */
  prepare(parameters: ArrayLike<number>): void;
  /** The prepared state's mean energy over its lowest `alpha` of probability (CVaR); alpha = 1 gives the plain mean. */
  expectation(alpha: number): number;
  /** The expectation (CVaR at `alpha`) and its gradient in the parameters. This may overwrite the prepared state. */
  gradient(alpha: number): { value: number; gradient: Float64Array };
  /** Measures the prepared state `shots` times. */
  sample(shots: number, random: Random): number[];
  /** The prepared state's amplitude at a basis state. */
  amplitude(state: number): [real: number, imaginary: number];
  close(): void;
}
