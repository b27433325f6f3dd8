import type * as tfjs from '@tensorflow/tfjs';
import type { BasisState } from '../../circuit/basis.js';
import type { Circuit } from '../../circuit/circuit.js';
import { range } from '../../core/arrays.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { Random } from '../../core/random.js';
import { checkLimit } from '../../core/size-limits.js';
import { energy, type Qubo } from '../../qubo/qubo.js';
import type { Engine } from '../engine.js';
import { addDerivative } from '../fusion.js';
import { evolve, probabilitiesOf, type TensorFlow } from './circuit.js';
import { loadTensorFlow } from './load.js';

/** Autodiff keeps about five copies of the state for each gate: 10 MiB a gate at this size. */
export const TFJS_MOST_QUBITS = 18;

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

interface Prepared {
  parameters: Float64Array;
  /** Each gate's angle; 0 for a fixed gate. */
  angles: Float32Array;
  /** The energies that its cost layers used. */
  energies: Float32Array;
  /** [part, basis state] */
  amplitudes: Float32Array;
  probabilities: Float32Array;
}

/** The engine keeps only plain arrays between calls, so no tensor outlives a call. */
class TfjsEngine implements Engine {
  readonly name = 'tfjs';
  readonly dimension: number;
  private energies: Float32Array;
  /** The basis states by rising energy, sorted when CVaR first needs them. */
  private ranking?: number[];
  private lastPrepared?: Prepared;

  constructor(
    private readonly tf: TensorFlow,
    private readonly circuit: Circuit,
    private readonly loss?: Loss<TensorFlow, tfjs.Tensor>,
  ) {
    checkLimit(circuit.qubits, TFJS_MOST_QUBITS, 'qubits in TensorFlow.js', 'Use fewer, or the built-in engine');
    this.dimension = 2 ** circuit.qubits;
    this.energies = new Float32Array(this.dimension);
  }

  uniformState(random: Random): BasisState {
    return BigInt(random.below(this.dimension));
  }

  setCost(cost: Qubo): void {
    checkLimit(cost.size, this.circuit.qubits, 'bits of cost', 'Give the circuit a qubit for each bit');
    const bits = new Uint8Array(cost.size);
    this.energies = this.energies.map((_, state) => {
      for (let q = 0; q < cost.size; q++) bits[q] = (state >> q) & 1;
      return energy(cost, bits);
    });
    this.ranking = undefined;
  }

  prepare(parameters: ArrayLike<number>): void {
    const { tf, circuit, energies } = this;
    if (parameters.length !== circuit.parameters.length) {
      throw new InputError({
        cause: `the circuit has ${circuit.parameters.length} parameters, not ${parameters.length}`,
        fix: 'Give one value for each',
      });
    }
    const angles = Float32Array.from(circuit.gates, ({ angle }) => angle?.value(parameters) ?? 0);
    const [amplitudes, probabilities] = tf.tidy(() => {
      const state = evolve(tf, circuit, tf.tensor1d(angles), tf.tensor1d(energies));
      return [state, probabilitiesOf(tf, state)].map((tensor) => tensor.dataSync<'float32'>());
    });
    this.lastPrepared = { parameters: Float64Array.from(parameters), angles, energies, amplitudes, probabilities };
  }

  expectation(alpha: number): number {
    const { tf, prepared } = this;
    return tf.tidy(() => this.objective(alpha)(tf.tensor1d(prepared.probabilities.slice())).dataSync()[0]);
  }

  gradient(alpha: number): { value: number; gradient: Float64Array } {
    const { tf, circuit } = this;
    const { parameters, angles, energies } = this.prepared;
    const value = this.expectation(alpha);
    const gradient = new Float64Array(parameters.length);
    if (!circuit.gates.some(({ angle }) => angle)) return { value, gradient };
    const byAngle = tf.tidy(() => {
      const run = (at: tfjs.Tensor): tfjs.Tensor => probabilitiesOf(tf, evolve(tf, circuit, at, tf.tensor1d(energies)));
      return tf.grad(run)(tf.tensor1d(angles), this.gradientInProbabilities(alpha)).dataSync();
    });
    circuit.gates.forEach(({ angle }, g) => {
      if (angle) addDerivative(gradient, angle, parameters, byAngle[g]);
    });
    return { value, gradient };
  }

  sample(shots: number, random: Random): BasisState[] {
    let total = 0;
    const cumulative = Float64Array.from(this.prepared.probabilities, (probability) => (total += probability));
    return Array.from({ length: shots }, () => {
      const target = random.uniform() * total;
      let [low, high] = [0, this.dimension - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (cumulative[middle] < target) low = middle + 1;
        else high = middle;
      }
      return BigInt(low);
    });
  }

  amplitude(state: BasisState): [real: number, imaginary: number] {
    const { amplitudes } = this.prepared;
    return [amplitudes[Number(state)], amplitudes[this.dimension + Number(state)]];
  }

  close(): void {
    this.lastPrepared = this.ranking = undefined;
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

function checkScalar(tf: TensorFlow, result: unknown): tfjs.Tensor {
  if (result instanceof tf.Tensor && result.rank === 0) return result;
  throw new InputError({
    cause: 'the loss did not return a scalar tensor',
    fix: 'Return one, such as the result of tf.sum, from a function that is not async',
  });
}
