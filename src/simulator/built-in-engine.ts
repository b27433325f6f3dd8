import type { BasisState } from '../circuit/basis.js';
import type { Random } from '../core/random.js';
import type { PauliString, WeightedString } from '../state/observable.js';
import { Engine, type Slope } from './engine.js';
import type { Work } from '../core/work.js';

/** The basis states that have any amplitude: their number, which is Infinity past a double, and an even draw from them. */
export interface Support<Drawn = BasisState> {
  states: number;
  /** Whether that is every bit string. */
  isFull: boolean;
  draw(random: Random): Drawn;
  /** Only a whole vector lists them. */
  list?(): Drawn[];
}

/** An engine in WebAssembly and double precision, which can say more of its prepared state than training needs. */
export abstract class BuiltInEngine extends Engine {
  /** Roughly the nanoseconds of a gradient, once the cost is set. It is worked out, not measured. */
  abstract readonly work: number;

  /** The chance that each qubit is measured as 1. */
  abstract findingMeans(): Work<Float64Array>;
  /** The mean of each string. */
  abstract expectingStrings(strings: PauliString[]): Work<Float64Array>;
  /** The mean of a sum of strings, and of the cost too if asked, with its gradient. This may overwrite the prepared state. */
  abstract differentiatingStrings(strings: WeightedString[], withCost: boolean): Work<Slope>;
  /** Keeps the prepared state as the anchor. */
  abstract anchoring(): Work;
  /**
   * The gradient of |⟨anchor|ψ⟩|², which may overwrite the prepared state. Over several engines it is that of the sum of
   * their fidelities, which is the same near the anchor.
   */
  abstract differentiatingFidelity(): Work<Float64Array>;
  /** In nats, between the first `cut` qubits and the rest. Undefined if a chain holds the two sides intermingled. */
  abstract findingEntropy(cut: number): Work<number | undefined>;
  abstract findingSupport(): Work<Support>;
}
