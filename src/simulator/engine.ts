import type { BasisState } from '../circuit/basis.js';
import { InputError } from '../core/errors.js';
import type { Random } from '../core/random.js';
import type { Qubo } from '../qubo/qubo.js';
import { finish, type Work } from '../core/work.js';

export type Amplitude = [real: number, imaginary: number];

export interface Slope {
  value: number;
  gradient: Float64Array;
}

/** How a product of parts holds its state. */
export interface PartFigures {
  parts: number;
  /** The largest bond dimension, if some part is a chain. */
  bondDimension: number | undefined;
  /** If some part is truncated: the share of the prepared state's weight that was cut away. */
  discardedWeight?: number;
}

/** No engine can run a circuit as asked. */
export class CannotSimulate extends InputError {}

/**
 * A simulator for one circuit. Each of its tasks is `Work`, which a caller with a clock may give up half way; the state
 * must then be prepared again. For any other caller, the plain methods at the end do the same tasks without a pause.
 */
export abstract class Engine {
  /** The name in a result. */
  abstract readonly name: string;
  /** The number of basis states that it tracks; Infinity past the range of a double. */
  abstract readonly dimension: number;
  /** Whether it cuts the state down, and so has no gradient. */
  readonly truncated: boolean = false;

  /** Undefined for an engine that holds the circuit whole. */
  get partFigures(): PartFigures | undefined {
    return undefined;
  }

  /** The back end of TensorFlow.js, for the engine that runs on it. */
  get tfjsBackend(): string | undefined {
    return undefined;
  }

  /** Sets the energy E of each basis state, for cost layers and expectations. Qubits beyond its bits do not count. */
  abstract settingCost(cost: Qubo): Work;
  /** Runs the circuit from |0…0⟩. */
  abstract preparing(parameters: ArrayLike<number>): Work;
  /** The prepared state's mean energy over its lowest `alpha` of probability (CVaR); alpha = 1 gives the plain mean. */
  abstract averaging(alpha: number): Work<number>;
  /** The expectation (CVaR at `alpha`) and its gradient in the parameters. This may overwrite the prepared state. */
  abstract differentiating(alpha: number): Work<Slope>;
  /** Measures the prepared state `shots` times. Shots are added to `states` as they come, so that a stop keeps them. */
  abstract sampling(shots: number, random: Random, states: BasisState[]): Work;
  /** The prepared state's amplitude at a basis state. */
  abstract findingAmplitude(state: BasisState): Work<Amplitude>;
  abstract close(): void;

  setCost(cost: Qubo): void {
    finish(this.settingCost(cost));
  }

  prepare(parameters: ArrayLike<number>): void {
    finish(this.preparing(parameters));
  }

  expectation(alpha = 1): number {
    return finish(this.averaging(alpha));
  }

  gradient(alpha = 1): Slope {
    return finish(this.differentiating(alpha));
  }

  sample(shots: number, random: Random): BasisState[] {
    const states: BasisState[] = [];
    finish(this.sampling(shots, random, states));
    return states;
  }

  amplitude(state: BasisState): Amplitude {
    return finish(this.findingAmplitude(state));
  }
}
