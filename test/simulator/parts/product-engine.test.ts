import { describe, expect, test } from 'vitest';
import { stateOfBits } from '../../../src/circuit/basis.js';
import { Circuit, withGates } from '../../../src/circuit/circuit.js';
import { expandCostLayers } from '../../../src/circuit/decompose.js';
import { GATES } from '../../../src/circuit/gates.js';
import { dot, range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { toQubo } from '../../../src/problems/problem.js';
import { toIsing } from '../../../src/qubo/ising.js';
import { energy } from '../../../src/qubo/qubo.js';
import { planParts } from '../../../src/simulator/parts/plan.js';
import { ProductEngine } from '../../../src/simulator/parts/product-engine.js';
import { finish } from '../../../src/core/work.js';
import { ALL_GATES, randomCircuit, REAL_GATES } from '../../support/circuits.js';
import { plainState } from '../../support/plain-statevector.js';
import { bitsOf, dynamic, randomQubo } from '../../support/problems.js';
import { close, expectAgreement } from '../checks.js';

const planOf = (circuit, settings?) => finish(planParts(circuit, settings));
const open = (circuit, settings?) => finish(ProductEngine.opening(planOf(circuit, settings)));
const chain = (circuit, bondDimension = 64) => open(circuit, { only: 'chain', bondDimension });
const ONE_QUBIT = Object.keys(GATES).filter((name) => GATES[name].qubits === 1);
const WITHOUT_COST = ALL_GATES.filter((name) => name !== 'cost');

/** A random circuit, less the gates that would take its exact bond dimension past 32. */
function shallow(seed, qubits, names) {
  const { circuit, point } = randomCircuit(seed, qubits, names, { gates: 50 });
  const kept = [];
  for (const gate of circuit.gates) {
    if (typeof planOf(withGates(circuit, [...kept, gate]), { only: 'chain' }) !== 'string') kept.push(gate);
  }
  return { circuit: withGates(circuit, kept), point };
}

const chancesOf = ({ re, im }) => re.map((real, state) => real ** 2 + im[state] ** 2);

describe('the exact matrix product state', () => {
  test.each(Object.keys(GATES))('%s, among rotations: amplitudes, mean and gradient', (name) => {
    for (const seed of range(2)) {
      const trial = shallow(seed, 5, [name, 'ry', 'rx']);
      expectAgreement(chain(trial.circuit), trial, seed, [1]);
    }
  });

  test.each([1, 2, 3, 7].flatMap((qubits) => range(4).map((seed) => [qubits, seed])))(
    'random real and complex circuits on %i qubits, seed %i',
    (qubits, seed) => {
      for (const names of [REAL_GATES, WITHOUT_COST]) {
        const trial = shallow(seed, qubits, names);
        const engine = chain(trial.circuit);
        expect(engine.name).toBe('mps');
        expectAgreement(engine, trial, seed, [1]);
      }
    },
  );

  test('a cost layer needs a bond of only 2 for each qubit with couplings still open', () => {
    const { qubo } = randomQubo(5);
    const circuit = new Circuit(5);
    range(5).forEach(circuit.h);
    circuit.cost(circuit.parameter());
    range(5).forEach((qubit) => circuit.rx(qubit, 0.7));
    const engine = chain(expandCostLayers(circuit, toIsing(qubo)));
    engine.prepare([0.4]);
    const chances = chancesOf(plainState(circuit, [0.4], (state) => energy(qubo, bitsOf(state, 5))));
    expect(engine.partFigures.bondDimension).toBeLessThanOrEqual(16);
    expect(range(32).map((state) => Math.hypot(...engine.amplitude(BigInt(state))) ** 2)).toEqual(close(chances, 12));
  });

  test('a GHZ state of 1,000 qubits gives only its two basis states', () => {
    const circuit = new Circuit(1000).h(0);
    range(999).forEach((qubit) => circuit.cx(qubit, qubit + 1));
    const engine = open(circuit);
    engine.prepare([]);
    expect(new Set(engine.sample(60, new Random(1)))).toEqual(new Set([0n, 2n ** 1000n - 1n]));
    expect(engine.amplitude(2n ** 1000n - 1n)).toEqual(close([Math.SQRT1_2, 0], 12));
  });
});

describe('the truncated matrix product state', () => {
  const deep = (seed) => randomCircuit(seed, 8, [...WITHOUT_COST, ...ONE_QUBIT], { gates: 90 });
  const overlap = (engine, { re, im }) => {
    const own = range(re.length).map((state) => engine.amplitude(BigInt(state)));
    const [x, y] = [0, 1].map((part) => own.map((amplitude) => amplitude[part]));
    return { norm: dot(x, x) + dot(y, y), fidelity: (dot(x, re) + dot(y, im)) ** 2 + (dot(x, im) - dot(y, re)) ** 2 };
  };

  test.each(range(6))('loses nothing when the bond can hold any state, seed %i', (seed) => {
    const { circuit, point } = deep(seed);
    const [engine, { qubo }, state] = [chain(circuit, 16), randomQubo(8, seed), plainState(circuit, point)];
    engine.setCost(qubo);
    engine.prepare(point);
    expect(engine.name).toBe('truncated mps');
    expect(engine.partFigures.discardedWeight).toBeLessThan(1e-12);
    expect(overlap(engine, state).fidelity).toBeCloseTo(1, 8);
    const energies = range(256).map((each) => energy(qubo, bitsOf(each, 8)));
    expect(engine.expectation()).toBeCloseTo(dot(chancesOf(state), energies), 5);
  });

  test('is right at angles that it had before, even after other work or a state that was left half built', () => {
    const { circuit, point } = deep(1);
    const [engine, other] = [chain(circuit, 16), point.map((angle) => angle + 1)];
    const expectStateAt = (angles) => {
      engine.prepare(angles);
      expect(overlap(engine, plainState(circuit, angles)).fidelity).toBeCloseTo(1, 8);
    };
    engine.setCost(randomQubo(8, 1).qubo);
    for (const angles of [point, point, other, point]) {
      expectStateAt(angles);
      engine.expectation();
      engine.sample(10, new Random(1));
    }
    const abandoned = engine.preparing(other);
    for (let step = 0; step < 5; step++) expect(abandoned.next().done).toBe(false);
    expectStateAt(point);
  });

  test('discards the smaller Schmidt weight of a single cut', () => {
    const engine = chain(new Circuit(2).ry(0, 0.6).cx(0, 1), 1);
    engine.prepare([]);
    expect(engine.partFigures.discardedWeight).toBeCloseTo(Math.sin(0.3) ** 2, 12);
    expect(Math.hypot(...engine.amplitude(0n))).toBeCloseTo(1, 12);
  });

  test.each(range(4))('stays normalised, and its discarded weight is of the order of its error, seed %i', (seed) => {
    const { circuit, point } = deep(seed);
    const engine = chain(circuit, 6);
    engine.prepare(point);
    const { norm, fidelity } = overlap(engine, plainState(circuit, point));
    expect(norm).toBeCloseTo(1, 8);
    expect(Math.abs(1 - fidelity - engine.partFigures.discardedWeight)).toBeLessThanOrEqual(
      engine.partFigures.discardedWeight / 2 + 1e-9,
    );
  });
});

describe('a product of parts', () => {
  /** Interleaved parts on 12 qubits: a chain, two subspaces of one shape, and a deep circuit. */
  function mixed() {
    const circuit = new Circuit(12);
    const angle = () => circuit.parameter();
    circuit.ry(0, angle()).rx(7, angle()).cx(7, 0).ry(0, angle());
    for (const [a, b, c] of [
      [1, 4, 8],
      [2, 5, 9],
    ])
      circuit.x(a).givens(a, b, angle()).xy(b, c, angle()).givens(c, a, angle());
    for (const [a, b] of range(12).map((k) => [k % 4, (k + 1) % 4].map((place) => [3, 6, 10, 11][place])))
      circuit.ry(a, angle()).cx(a, b).rz(b, 0.3);
    const random = new Random(1);
    return { circuit, point: circuit.parameters.map(() => random.normal()) };
  }

  test('gives each part to the engine that suits it', () => {
    const trial = mixed();
    const engine = open(trial.circuit);
    expect(engine.name).toBe('mps + subspace + statevector');
    expect(engine.dimension).toBe(4 * 3 * 3 * 16);
    expectAgreement(engine, trial, 1, [1]);
  });

  test('blends the penalty, biases, the field and the entropy, on registers that span parts', () => {
    const { circuit, point } = mixed();
    const problem = dynamic({ assets: 3, periods: 2, bits: 2, budget: 4 });
    const [objective, penalised] = [0, 1].map((penaltyScale) => toQubo(problem, { penaltyScale }).qubo);
    const [blend, biases] = [{ penalty: 0.3, field: 0.2, temperature: 0.1 }, Float64Array.from(range(12), Math.sin)];
    const plain = (at) => {
      const state = plainState(circuit, at);
      const chances = chancesOf(state);
      const energies = range(4096).map((each) => {
        const bits = bitsOf(each, 12);
        return 0.7 * energy(objective, bits) + 0.3 * energy(penalised, bits) + dot(biases, bits);
      });
      const flipped = (qubit) =>
        sum([state.re, state.im].map((x) => sum(x.map((own, k) => own * x[k ^ (1 << qubit)]))));
      // Each subspace holds a single 1, so the chances of its states are the means of its qubits.
      const means = [1, 4, 8, 2, 5, 9].map((qubit) => sum(chances.filter((_, each) => (each >> qubit) & 1)));
      return dot(chances, energies) - 0.2 * sum(range(12).map(flipped)) + 0.1 * dot(means, means.map(Math.log));
    };
    const [engine, gradient] = [open(circuit), new Float64Array(point.length)];
    finish(engine.settingCost(penalised, objective));
    engine.prepare(point);
    expect(finish(engine.blending(blend, biases, gradient))).toBeCloseTo(plain(point), 10);
    const shifted = (k, by) => (engine.prepare(point.with(k, point[k] + by)), finish(engine.blending(blend, biases)));
    expect([...gradient]).toEqual(
      close(
        point.map((_, k) => (shifted(k, 1e-6) - shifted(k, -1e-6)) / 2e-6),
        6,
      ),
    );
  });

  test.each([
    ['mixed parts', mixed(), undefined],
    ['an exact chain', shallow(1, 6, WITHOUT_COST), { only: 'chain' }],
    ['a truncated chain', randomCircuit(1, 6, WITHOUT_COST), { only: 'chain', bondDimension: 8 }],
  ])(
    'shots of %s follow the probabilities, by chi-squared within five deviations',
    (_, { circuit, point }, settings) => {
      const [engine, shots, counts] = [open(circuit, settings), 40_000, new Map()];
      engine.prepare(point);
      for (const state of engine.sample(shots, new Random(1))) counts.set(state, (counts.get(state) ?? 0) + 1);
      const cells = [...chancesOf(plainState(circuit, point))]
        .map((chance, state) => [shots * chance, counts.get(BigInt(state)) ?? 0])
        .filter(([expected]) => expected > 5);
      const statistic = sum(cells.map(([expected, seen]) => (seen - expected) ** 2 / expected));
      expect(statistic).toBeLessThan(cells.length + 5 * Math.sqrt(2 * cells.length));
    },
  );
});

describe('the plan', () => {
  test('finds the order of a ladder through shuffled qubits', () => {
    const order = new Random(1).shuffle(range(200));
    const circuit = new Circuit(200).x(order[0]);
    range(2).forEach(() => order.slice(1).forEach((qubit, k) => circuit.cx(order[k], qubit)));
    const engine = open(circuit);
    engine.prepare([]);
    expect(engine.partFigures.bondDimension).toBe(4);
    expect(engine.sample(1, new Random(1))).toEqual([stateOfBits(range(200).map((q) => 1 - (order.indexOf(q) % 2)))]);
  });

  test('declines by naming the bond and its gates', () => {
    const circuit = new Circuit(60);
    range(3).forEach(() =>
      range(59).forEach((qubit) =>
        circuit
          .h(qubit)
          .cx(qubit, qubit + 1)
          .h(qubit)
          .rxx(qubit, qubit + 1, 1),
      ),
    );
    expect(planOf(circuit)).toContain(
      'bond dimension 64, for 3 cx gates, 3 rxx gates across the bond between qubits 0 and 1',
    );
  });
});
