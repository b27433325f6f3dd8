import type { Ising } from '../../qubo/ising.js';
import type { Circuit } from '../circuit.js';
import type { Shots } from '../shots.js';
import type { Bill } from './bill.js';
import type { Device } from './device.js';

/**
 * What a circuit is run at: values for its parameters, or a bit. A bit asks for a calibration in its place, which sets
 * every qubit that the circuit measures to that bit.
 */
export type Probe = Float64Array | 0 | 1;

/** A circuit with what it is run at, and the energy that its cost layers apply. */
export interface BoundCircuit {
  circuit: Circuit;
  probe: Probe;
  cost?: Ising;
}

/** A device that runs circuits. */
export interface Backend {
  readonly device: Device;
  /** What a result must say about where its shots came from. */
  readonly note: string;
  /** Refuses now if these further jobs, of circuits like this one, would pass a cap or a limit. Each bill is of equal jobs. */
  expect(bills: Bill[], like: BoundCircuit): void;
  /** Runs the circuits as one job, and gives each one's shots. */
  sample(circuits: BoundCircuit[], shots: number): Promise<Shots[]>;
}
