// The tests of the TensorFlow.js engine, which must pass on each of its back ends.
import type * as tfjs from '@tensorflow/tfjs';
import { describe, expect, it } from 'vitest';
import { Circuit } from '../../../src/circuit/circuit.js';
import { GATES, type GateName } from '../../../src/circuit/gates.js';
import { dot, range } from '../../../src/core/arrays.js';
import { InputError } from '../../../src/core/errors.js';
import { Random } from '../../../src/core/random.js';
import { energy, flatQubo, type Qubo } from '../../../src/qubo/qubo.js';
import { SparseBuilder } from '../../../src/qubo/sparse.js';
import type { Engine } from '../../../src/simulator/engine.js';
import { TFJS_MOST_QUBITS } from '../../../src/simulator/defaults.js';
import { tfjsEngine, type Loss } from '../../../src/simulator/tfjs/engine.js';
import { loadTensorFlow } from '../../../src/simulator/tfjs/load.js';
import { plainState } from '../../support/plain-statevector.js';

/** Agreement to 5e-5: float32 rounding, over some forty gates and energies of a few units. */
const DIGITS = 4;

function randomQubo(size: number, random: Random): Qubo {
  const pairs = new SparseBuilder();
  for (const i of range(size)) for (const j of range(i)) pairs.add(j, i, random.normal() / 2);
  const linear = Float64Array.from(range(size), () => random.normal());
  return flatQubo(random.normal(), linear, pairs.build(size));
}

/** Every gate that fits and two cost layers, shuffled, on shared and scaled parameters; the last is unused. */
function randomCircuit(qubits: number, random: Random): Circuit {
  const circuit = new Circuit(qubits);
  const shared = range(5).map(() => circuit.parameter());
  circuit.parameter();
  const scaled = () => shared[random.below(shared.length)].times(random.normal());
  for (const qubit of range(qubits)) circuit.ry(qubit, 1 + random.uniform());
  const names = (Object.keys(GATES) as GateName[]).filter((name) => GATES[name].qubits <= qubits);
  for (const name of random.shuffle([...names, 'cost' as const, 'cost' as const])) {
    const targets = random.shuffle(range(qubits)).slice(0, name === 'cost' ? 0 : GATES[name].qubits);
    circuit.add(name, targets, scaled().plus(scaled()).plus(random.normal()));
  }
  return circuit;
}

export async function randomCase(qubits: number, seed: number, loss?: Loss) {
  const random = new Random(seed);
  const [circuit, cost] = [randomCircuit(qubits, random), randomQubo(qubits, random)];
  const parameters = circuit.parameters.map(() => random.normal());
  const bitsOf = (state: number) => range(qubits).map((qubit) => (state >> qubit) & 1);
  const energies = range(2 ** qubits).map((state) => energy(cost, bitsOf(state)));
  const stateAt = (at: number[]) => plainState(circuit, at, (state) => energies[state]);
  const probabilitiesAt = (at: number[]) => {
    const { re, im } = stateAt(at);
    return energies.map((_, state) => re[state] ** 2 + im[state] ** 2);
  };
  const engine = (await tfjsEngine({ loss }))(circuit);
  engine.setCost(cost);
  engine.prepare(parameters);
  return { engine, parameters, energies, stateAt, probabilitiesAt };
}

function lowestMean(probabilities: number[], energies: number[], alpha: number): number {
  let [left, total] = [alpha, 0];
  for (const state of range(energies.length).sort((a, b) => energies[a] - energies[b])) {
    const taken = Math.min(left, probabilities[state]);
    total += taken * energies[state];
    left -= taken;
  }
  return total / alpha;
}

function expectObjective(engine: Engine, alpha: number, at: number[], exact: (at: number[]) => number): void {
  const step = 1e-6;
  const { value, gradient } = engine.gradient(alpha);
  expect(value).toBeCloseTo(exact(at), DIGITS);
  expect(engine.expectation(alpha)).toBe(value);
  expect(gradient).toHaveLength(at.length);
  at.forEach((theta, k) => {
    const slope = (exact(at.with(k, theta + step)) - exact(at.with(k, theta - step))) / (2 * step);
    expect(gradient[k]).toBeCloseTo(slope, DIGITS);
  });
}

export const gibbs: Loss<typeof tfjs, tfjs.Tensor> = ({ tf, probabilities, energies }) =>
  tf.neg(tf.log(tf.sum(tf.mul(probabilities, tf.exp(tf.neg(energies))))));

const tensorMemory = async () => ((await loadTensorFlow()) as typeof tfjs).memory();

export function describeEngine(backend: string): void {
  describe.each([1, 2, 3, 4, 5, 7])('a random circuit on %i qubits', (qubits) => {
    it('has the amplitudes of the plain statevector', async () => {
      const { engine, parameters, stateAt } = await randomCase(qubits, qubits);
      const { re, im } = stateAt(parameters);
      expect(engine.dimension).toBe(2 ** qubits);
      for (const state of range(engine.dimension)) {
        const [real, imaginary] = engine.amplitude(BigInt(state));
        expect(Math.hypot(real - re[state], imaginary - im[state])).toBeLessThan(1e-5);
      }
    });

    it.each([1, 0.6, 0.2])('has its energy and gradient at alpha = %f', async (alpha) => {
      const { engine, parameters, energies, probabilitiesAt } = await randomCase(qubits, 10 + qubits);
      expectObjective(engine, alpha, parameters, (at) => lowestMean(probabilitiesAt(at), energies, alpha));
    });

    it('differentiates a custom loss', async () => {
      const { engine, parameters, energies, probabilitiesAt } = await randomCase(qubits, 20 + qubits, gibbs);
      const weights = energies.map((value) => Math.exp(-value));
      expectObjective(engine, 0.5, parameters, (at) => -Math.log(dot(probabilitiesAt(at), weights)));
    });
  });

  describe('the TensorFlow.js engine', () => {
    it(`runs on the back end ${backend}, and says so`, async () => {
      expect((await tfjsEngine())(new Circuit(1))).toMatchObject({ name: 'tfjs', tfjsBackend: backend });
    });

    it('samples each state at its probability, within five standard deviations', async () => {
      const { engine, parameters, probabilitiesAt } = await randomCase(3, 1);
      const shots = 20_000;
      const samples = engine.sample(shots, new Random(2));
      probabilitiesAt(parameters).forEach((p, state) => {
        const count = samples.filter((sample) => sample === BigInt(state)).length;
        expect(Math.abs(count - shots * p)).toBeLessThan(5 * Math.sqrt(shots * p * (1 - p)));
      });
    });

    it.each([
      [0, new Circuit(2)],
      [2, new Circuit(2).x(1)],
    ])('prepares state %i with no angles', async (state, circuit) => {
      const engine = (await tfjsEngine())(circuit);
      engine.prepare([]);
      expect(engine.gradient(1)).toEqual({ value: 0, gradient: new Float64Array() });
      expect(new Set(engine.sample(100, new Random(1)))).toEqual(new Set([BigInt(state)]));
    });

    it('differentiates a circuit of one gate', async () => {
      const circuit = new Circuit(1);
      const engine = (await tfjsEngine())(circuit.ry(0, circuit.parameter()));
      engine.setCost(flatQubo(0, Float64Array.of(1), new SparseBuilder().build(1)));
      engine.prepare([1]);
      expectObjective(engine, 1, [1], ([theta]) => Math.sin(theta / 2) ** 2);
    });

    it('follows a change of cost', async () => {
      const engine = (await tfjsEngine())(new Circuit(1).h(0));
      engine.prepare([]);
      for (const slope of [1, -1]) {
        engine.setCost(flatQubo(0, Float64Array.of(slope), new SparseBuilder().build(1)));
        expect(engine.expectation(0.25)).toBeCloseTo(Math.min(slope, 0), DIGITS);
      }
    });

    it.each([undefined, gibbs])('leaves no tensors behind, with loss %o', async (loss) => {
      const before = await tensorMemory();
      const { engine } = await randomCase(4, 1, loss);
      for (const alpha of [1, 0.3]) engine.gradient(alpha);
      engine.sample(10, new Random(1));
      engine.close();
      expect(await tensorMemory()).toEqual(before);
    });

    it.each<[string, Loss]>([
      ['scalar tensor', () => 1],
      ['scalar tensor', ({ tf, probabilities }) => tf.square(probabilities)],
      ['cannot be differentiated', ({ tf, probabilities }) => tf.scalar(probabilities.dataSync()[0])],
    ])('refuses a bad loss, saying "%s"', async (message, loss) => {
      const { engine } = await randomCase(2, 1, loss);
      const before = await tensorMemory();
      expect(() => engine.gradient(1)).toThrow(message);
      expect(await tensorMemory()).toEqual(before);
    });

    it('refuses bad input', async () => {
      const make = await tfjsEngine();
      expect(() => make(new Circuit(TFJS_MOST_QUBITS + 1))).toThrow(InputError);
      const engine = make(new Circuit(1));
      expect(() => engine.expectation(1)).toThrow('Call prepare first');
      expect(() => engine.prepare([1])).toThrow('0 parameters, not 1');
      expect(() => engine.setCost(randomQubo(2, new Random(1)))).toThrow('a qubit for each bit');
      engine.prepare([]);
      for (const alpha of [0, 1.5, NaN]) expect(() => engine.expectation(alpha)).toThrow(`alpha is ${alpha}`);
    });
  });
}
