// Properties of a circuit over random angles, which say why it trains well or badly.
import { dot, mean, range, sum, variance } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { BuiltInEngine } from '../../simulator/built-in-engine.js';
import type { Engine } from '../../simulator/engine.js';
import type { KernelEngine } from '../../simulator/kernel-engine.js';
import { metricAt } from '../../simulator/metric.js';
import { eigenvaluesAbove } from '../../simulator/spectrum.js';
import type { Work } from '../../core/work.js';
import { ENTANGLEMENT_PROBES, EXPRESSIBILITY, FISHER, GRADIENT_PROBES } from './defaults.js';

const anyAngles = (parameters: number, random: Random): Float64Array =>
  new Float64Array(parameters).map(() => 2 * Math.PI * random.uniform());

/** The variance of ∂E/∂θ_k over the angles, averaged over k. On a barren plateau it falls exponentially with the qubits. */
export function* findingGradientVariance(
  engine: Engine,
  parameters: number,
  random: Random,
  probes = GRADIENT_PROBES,
): Work<number> {
  const gradients: Float64Array[] = [];
  while (gradients.length < probes) {
    yield* engine.preparing(anyAngles(parameters, random));
    gradients.push((yield* engine.differentiating(1)).gradient);
  }
  return mean(range(parameters).map((k) => variance(gradients.map((gradient) => gradient[k]))));
}

/**
 * The entangling capability of Sim et al. (2019): the mean of Meyer and Wallach's measure, which is 1 less the mean squared
 * length of the qubits' Bloch vectors. It is 0 for product states, and 1 where every qubit alone is fully mixed.
 */
export function* findingEntanglement(
  engine: BuiltInEngine,
  qubits: number,
  parameters: number,
  random: Random,
  probes = ENTANGLEMENT_PROBES,
): Work<number> {
  const strings = range(qubits).flatMap((qubit) => [...'XYZ'].map((letters) => ({ letters, qubits: [qubit] })));
  let squares = 0;
  for (let probe = 0; probe < probes; probe++) {
    yield* engine.preparing(anyAngles(parameters, random));
    const components = yield* engine.expectingStrings(strings);
    squares += dot(components, components);
  }
  return Math.max(0, Number((1 - squares / probes / qubits).toFixed(12)));
}

/**
 * The expressibility of Sim et al. (2019): the Kullback-Leibler divergence of the fidelities between pairs of the circuit's
 * states from those of Haar-random states, whose tail beyond F is (1 − F)^(2^qubits − 1). Lower is more expressive.
 */
export function* findingExpressibility(
  engine: KernelEngine,
  qubits: number,
  parameters: number,
  random: Random,
): Work<number> {
  const { bins } = EXPRESSIBILITY;
  const [states, counts] = [[] as Float64Array[], new Float64Array(bins)];
  while (states.length < EXPRESSIBILITY.states) {
    yield* engine.preparing(anyAngles(parameters, random));
    const state = engine.arrays().state.slice();
    // The product with i · state gives the imaginary part of an overlap.
    const turned = state.length > engine.dimension && state.map((_, k) => (k % 2 === 0 ? -state[k + 1] : state[k - 1]));
    yield 4 * states.length * state.length;
    for (const other of states) {
      const fidelity = dot(state, other) ** 2 + (turned ? dot(turned, other) ** 2 : 0);
      counts[Math.min(bins - 1, Math.floor(fidelity * bins))]++;
    }
    states.push(state);
  }
  const [pairs, power] = [sum(counts), 2 ** qubits - 1];
  const logHaar = (bin: number): number =>
    power * Math.log(1 - bin / bins) + Math.log1p(-((1 - 1 / (bins - bin)) ** power));
  return sum(counts.map((count, bin) => count && (count / pairs) * (Math.log(count / pairs) - logHaar(bin))));
}

/** The rank of the quantum Fisher matrix at random angles: the directions in which the angles can move the state. */
export function* findingFisherRank(engine: BuiltInEngine, parameters: number, random: Random): Work<number> {
  const multiplying = yield* metricAt(engine, anyAngles(parameters, random), 2);
  const rows: Float64Array[] = [];
  for (const k of range(parameters)) rows.push(yield* multiplying(new Float64Array(parameters).fill(1, k, k + 1)));
  yield 10 * parameters ** 3;
  return eigenvaluesAbove(
    rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2)),
    FISHER.floor,
  ).length;
}
