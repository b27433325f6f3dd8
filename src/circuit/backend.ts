import type { Ising } from '../qubo/ising.js';
import type { BasisState } from './basis.js';
import type { Circuit } from './circuit.js';

/** A circuit with values for its parameters, and the energy that its cost layers apply. */
export interface BoundCircuit {
  circuit: Circuit;
  parameters: ArrayLike<number>;
  cost: Ising;
}

/** A device that runs circuits. */
export interface Backend {
  /** What a result must say about where its shots came from. */
  readonly note: string;
  /** Refuses now if this many more jobs, each of `shots` shots over all its circuits, would pass a cap. */
  expect(jobs: number, shots: number): void;
  /** Runs the circuits as one job, and gives each one's shots. */
  sample(circuits: BoundCircuit[], shots: number): Promise<BasisState[][]>;
}
