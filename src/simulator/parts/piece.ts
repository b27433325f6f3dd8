import type { Angle } from '../../circuit/angle.js';
import type { Random } from '../../core/random.js';
import type { Qubo } from '../../qubo/qubo.js';
import type { PauliString } from '../../state/observable.js';
import type { Support } from '../built-in-engine.js';
import type { Amplitude } from '../engine.js';
import type { Work } from '../../core/work.js';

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
  settingCosts(objective: Qubo, penalised: Qubo): Work;
  preparing(angles: Float64Array): Work;
  /** The chance that each qubit is measured as 1. */
  findingMeans(): Work<Float64Array>;
  /** The mean of the blend plus Σ bias · bit. Its derivative in each angle goes to `byAngle`, if that is given. */
  blending(blend: Blend, biases: Float64Array, byAngle?: Float64Array): Work<number>;
  /** bits[shot][qubit] */
  sampling(shots: number, random: Random): Work<Uint8Array>;
  /** The rest are as in `BuiltInEngine`. Strings have a letter, and number the piece's own qubits from 0. */
  expectingStrings(strings: PauliString[]): Work<Float64Array>;
  /** By each angle. It follows `expectingStrings` on the same strings. */
  differentiatingStrings(strings: PauliString[], weights: Float64Array): Work<Float64Array>;
  anchoring(): Work;
  differentiatingFidelity(): Work<Float64Array>;
  findingEntropy(cut: number): Work<number | undefined>;
  findingSupport(): Work<Support<Uint8Array>>;
  findingAmplitude(bits: Uint8Array): Work<Amplitude>;
  close(): void;
}
