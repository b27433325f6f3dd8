import type * as tfjs from '@tensorflow/tfjs';
import type { BasisState } from '../../circuit/basis.js';
import type { Circuit } from '../../circuit/circuit.js';
import { range } from '../../core/arrays.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { Random } from '../../core/random.js';
import { checkLimit } from '../../core/size-limits.js';
import { grouped } from '../../core/wording.js';
import { energy, type Qubo } from '../../qubo/qubo.js';
import { NANOSECONDS, TFJS_MOST_BYTES, TFJS_MOST_QUBITS } from '../defaults.js';
import { CannotSimulate, Engine, type Amplitude, type Slope } from '../engine.js';
import { addDerivative } from '../fusion.js';
import { inSlices, type Work } from '../../core/work.js';
import { evolve, gatesInSegment, probabilitiesOf, segmentsOf, type Segment, type TensorFlow } from './circuit.js';
import { loadTensorFlow } from './load.js';

/**
 * A differentiable loss, as a scalar tensor. Both inputs are float32 vectors indexed by basis state.
 * It may be called more than once for a state, and the tensors that it makes are disposed for it.
 * TensorFlow.js is optional, so its types are left open: write `Loss<typeof tf, tf.Tensor>` to have them checked.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loss<Library = any, Tensor = any> = (inputs: {
  tf: Library;
  probabilities: Tensor;
  energies: Tensor;
}) => Tensor;

/**
 * Loads TensorFlow.js and gives a maker of float32 engines that are differentiated by its autodiff.
 * A `loss` replaces the expectation, and `alpha` then has no effect.
 */
export async function tfjsEngine({ loss }: { loss?: Loss } = {}): Promise<(circuit: Circuit) => Engine> {
  const tf = (await loadTensorFlow()) as TensorFlow;
  return (circuit) => new TfjsEngine(tf, circuit, loss);
}

/** Why the states that a gradient keeps would not fit in memory, if they would not. */
function tooDeepToDifferentiate(qubits: number, gates: number): string | undefined {
  const bytes = (8 * 2 ** qubits * gates) / gatesInSegment(qubits);
  const [needed, most] = [bytes, TFJS_MOST_BYTES].map((size) => grouped(Math.ceil(size / 2 ** 20)));
  return bytes > TFJS_MOST_BYTES
    ? `a gradient in TensorFlow.js would take ${needed} MiB, over the limit of ${most}`
    : undefined;
}

interface Prepared {
  parameters: Float64Array;
  /** Each gate's angle; 0 for a fixed gate. */
  angles: Float32Array;
  /** The energies that its cost layers used. */
  energies: Float32Array;
  /** [part, basis state] */
  amplitudes: Float32Array;
  probabilities: Float32Array;
  /** The state before each segment, if they were kept. */
  starts: Float32Array[];
}

/** The engine keeps only plain arrays between calls, so no tensor outlives a call. */
class TfjsEngine extends Engine {
  readonly name = 'tfjs';
  readonly dimension: number;
  private energies: Float32Array;
  /** The basis states by rising energy, sorted when CVaR first needs them. */
  private ranking?: number[];
  private lastPrepared?: Prepared;
  private readonly segments: Segment[];
  /** Set by the first gradient, since most callers that take one go on to take more. */
  private keepsStarts = false;

  constructor(
    private readonly tf: TensorFlow,
    private readonly circuit: Circuit,
    private readonly loss?: Loss<TensorFlow, tfjs.Tensor>,
  ) {
    super();
    checkLimit(circuit.qubits, TFJS_MOST_QUBITS, 'qubits in TensorFlow.js', 'Use fewer, or the built-in engine');
    this.dimension = 2 ** circuit.qubits;
    this.energies = new Float32Array(this.dimension);
    this.segments = segmentsOf(circuit);
  }

  override get tfjsBackend(): string {
    return this.tf.getBackend();
  }

  *settingCost(cost: Qubo): Work {
    checkLimit(cost.size, this.circuit.qubits, 'bits of cost', 'Give the circuit a qubit for each bit');
    const [bits, energies] = [new Uint8Array(cost.size), new Float32Array(this.dimension)];
    yield* inSlices(this.dimension, (cost.size + 1) ** 2 * NANOSECONDS.amplitude, (first, end) => {
      for (let state = first; state < end; state++) {
        for (let q = 0; q < cost.size; q++) bits[q] = (state >> q) & 1;
        energies[state] = energy(cost, bits);
      }
    });
    [this.energies, this.ranking] = [energies, undefined];
  }

  *preparing(parameters: ArrayLike<number>, energies = this.energies): Work {
    const { tf, circuit } = this;
    if (parameters.length !== circuit.parameters.length) {
      throw new InputError({
        cause: `the circuit has ${circuit.parameters.length} parameters, not ${parameters.length}`,
        fix: 'Give one value for each',
      });
    }
    const angles = Float32Array.from(circuit.gates, ({ angle }) => angle?.value(parameters) ?? 0);
    const starts: Float32Array[] = [];
    let amplitudes: Float32Array = new Float32Array(2 * this.dimension).fill(1, 0, 1);
    for (const segment of this.segments) {
      yield segment.nanoseconds;
      if (this.keepsStarts) starts.push(amplitudes);
      amplitudes = valuesOf(tf, () =>
        evolve(tf, segment, this.stateOf(amplitudes), this.anglesOf(segment, angles), tf.tensor1d(energies)),
      );
    }
    const probabilities = valuesOf(tf, () => probabilitiesOf(tf, this.stateOf(amplitudes)));
    this.lastPrepared = {
      parameters: Float64Array.from(parameters),
      angles,
      energies,
      amplitudes,
      probabilities,
      starts,
    };
  }

  *averaging(alpha: number): Work<number> {
    const { tf, prepared } = this;
    yield this.dimension * NANOSECONDS.tfjsAmplitude;
    return tf.tidy(() => this.objective(alpha)(tf.tensor1d(prepared.probabilities.slice())).dataSync()[0]);
  }

  /** Autodiff takes the derivative in the state back through one segment at a time. */
  *differentiating(alpha: number): Work<Slope> {
    const { tf, circuit } = this;
    const { parameters, angles, energies, amplitudes } = this.prepared;
    const value = yield* this.averaging(alpha);
    const gradient = new Float64Array(parameters.length);
    if (!circuit.gates.some(({ angle }) => angle)) return { value, gradient };
    const cause = tooDeepToDifferentiate(circuit.qubits, circuit.gates.length);
    if (cause) throw new CannotSimulate({ cause, fix: 'Use a shallower circuit, or the built-in engine' });
    this.keepsStarts = true;
    if (this.prepared.starts.length === 0) yield* this.preparing(parameters, energies);

    const chances = (state: tfjs.Tensor): tfjs.Tensor => probabilitiesOf(tf, state);
    let byState = valuesOf(tf, () => tf.grad(chances)(this.stateOf(amplitudes), this.gradientInProbabilities(alpha)));
    const byAngle = new Float32Array(angles.length);
    for (const [k, segment] of [...this.segments.entries()].reverse()) {
      yield 2 * segment.nanoseconds;
      byState = valuesOf(tf, () => {
        const run = (start: tfjs.Tensor, own: tfjs.Tensor): tfjs.Tensor =>
          evolve(tf, segment, start, own, tf.tensor1d(energies));
        const [start, own] = [this.stateOf(this.prepared.starts[k]), this.anglesOf(segment, angles)];
        const later = this.stateOf(byState);
        if (!segment.gates.some(({ angle }) => angle)) return tf.grad((state) => run(state, own))(start, later);
        const [byStart, byOwn] = tf.grads(run)([start, own], later);
        byAngle.set(byOwn.dataSync(), segment.first);
        return byStart;
      });
    }
    circuit.gates.forEach(({ angle }, g) => {
      if (angle) addDerivative(gradient, angle, parameters, byAngle[g]);
    });
    return { value, gradient };
  }

  *sampling(shots: number, random: Random, states: BasisState[]): Work {
    let total = 0;
    const cumulative = Float64Array.from(this.prepared.probabilities, (probability) => (total += probability));
    const draw = (): BasisState => {
      const target = random.uniform() * total;
      let [low, high] = [0, this.dimension - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (cumulative[middle] < target) low = middle + 1;
        else high = middle;
      }
      return BigInt(low);
    };
    yield* inSlices(shots, this.circuit.qubits * NANOSECONDS.lookup, (first, end) => {
      for (let shot = first; shot < end; shot++) states.push(draw());
    });
  }

  *findingAmplitude(state: BasisState): Work<Amplitude> {
    yield NANOSECONDS.lookup;
    const { amplitudes } = this.prepared;
    return [amplitudes[Number(state)], amplitudes[this.dimension + Number(state)]];
  }

  close(): void {
    this.lastPrepared = this.ranking = undefined;
  }

  private stateOf(amplitudes: Float32Array): tfjs.Tensor {
    return this.tf.tensor2d(amplitudes, [2, this.dimension]);
  }

  private anglesOf({ first, gates }: Segment, angles: Float32Array): tfjs.Tensor {
    return this.tf.tensor1d(angles.slice(first, first + gates.length));
  }

  private get prepared(): Prepared {
    if (!this.lastPrepared) throw new InputError({ cause: 'no state is prepared', fix: 'Call prepare first' });
    return this.lastPrepared;
  }

  /**
   * ∂objective/∂probabilities. It is a separate step because TensorFlow.js leaks the tape of a function that throws.
   */
  private gradientInProbabilities(alpha: number): tfjs.Tensor {
    const { tf, prepared } = this;
    try {
      return tf.grad(this.objective(alpha))(tf.tensor1d(prepared.probabilities.slice()));
    } catch (error) {
      throw new InputError({
        cause: `the loss cannot be differentiated (${messageOf(error)})`,
        fix: 'Compute it from the probabilities by tf operations that have gradients',
      });
    }
  }

  /** The quantity to minimise, as a function of the probabilities. */
  private objective(alpha: number): (probabilities: tfjs.Tensor) => tfjs.Tensor {
    const { tf, loss } = this;
    // A copy, since a loss can write to a tensor's data.
    const energies = tf.tensor1d(this.energies.slice());
    if (loss) return (probabilities) => checkScalar(tf, loss({ tf, probabilities, energies }));
    if (alpha === 1) return (probabilities) => tf.sum(tf.mul(probabilities, energies));
    // CVaR = η + Σ p · min(E − η, 0) / α. It is stationary in η at the α-quantile, so η is held constant.
    const eta = this.energyQuantile(alpha);
    const shortfall = tf.minimum(tf.sub(energies, eta), 0);
    return (probabilities) => tf.add(eta, tf.div(tf.sum(tf.mul(probabilities, shortfall)), alpha));
  }

  /** The lowest energy with at least `alpha` of the probability at or below it. */
  private energyQuantile(alpha: number): number {
    if (!(alpha > 0 && alpha <= 1)) {
      throw new InputError({ cause: `alpha is ${alpha}`, fix: 'Give a share above 0 and at most 1' });
    }
    const { energies, prepared } = this;
    this.ranking ??= range(this.dimension).sort((a, b) => energies[a] - energies[b]);
    let mass = 0;
    const reached = this.ranking.find((state) => (mass += prepared.probabilities[state]) >= alpha);
    return energies[reached ?? this.ranking[this.dimension - 1]];
  }
}

/** The values of the tensor that `compute` gives. Every tensor made on the way is disposed. */
function valuesOf(tf: TensorFlow, compute: () => tfjs.Tensor): Float32Array {
  let values!: Float32Array;
  // If `tidy` returned the array, it would search every element for tensors, which takes longer than the gates do.
  tf.tidy(() => void (values = compute().dataSync<'float32'>()));
  return values;
}

function checkScalar(tf: TensorFlow, result: unknown): tfjs.Tensor {
  if (result instanceof tf.Tensor && result.rank === 0) return result;
  throw new InputError({
    cause: 'the loss did not return a scalar tensor',
    fix: 'Return one, such as the result of tf.sum, from a function that is not async',
  });
}
