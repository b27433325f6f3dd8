import type { Angle } from '../../circuit/angle.js';
import type { Random } from '../../core/random.js';
import type { Qubo } from '../../qubo/qubo.js';

/** The loss objective + penalty · (penalised − objective) − field · Σ X − temperature · (Shannon entropy). */
export interface Blend {
  penalty: number;
  /** It acts on every part but those held as a subspace, which a single flip would leave. */
  field: number;
  /** It acts on the parts held as a subspace. */
  temperature: number;
}

/** The simulator of one or more unconnected parts of a circuit. Bits, means and biases run in the order of `parts`. */
export interface Piece {
  readonly name: string;
  /** The qubits of each part. */
  readonly parts: number[][];
  /** The angles of its gates. */
  readonly angles: Angle[];
  /** The number of basis states that it tracks. */
  readonly dimension: number;
  /** Roughly the nanoseconds of a gradient, once the costs are set. It is worked out, not measured. */
  readonly work: number;
  /** The terms of the two costs that lie within a part. */
  setCosts(objective: Qubo, penalised: Qubo): void;
  prepare(angles: Float64Array): void;
  /** The chance that each qubit is measured as 1. */
  means(): Float64Array;
  /** The mean of the blend plus Σ bias · bit. Its derivative in each angle goes to `byAngle`, if that is given. */
  loss(blend: Blend, biases: Float64Array, byAngle?: Float64Array): number;
  /** bits[shot][qubit] */
  sample(shots: number, random: Random): Uint8Array;
  uniformBits(random: Random): Uint8Array;
  amplitude(bits: Uint8Array): [real: number, imaginary: number];
  close(): void;
}
