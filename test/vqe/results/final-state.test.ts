// The figures that judge a trained circuit, and its controls, against enumeration and closed forms.
import { expect, test } from 'vitest';
import { simulate } from '../../../src/circuit.js';
import { range, sum } from '../../../src/core/arrays.js';
import { ansatzCircuit, fromQubo, solve, toQubo } from '../../../src/index.js';
import { energy } from '../../../src/qubo/qubo.js';
import { resultDocument } from '../../../src/report/documents/result.js';
import { toText } from '../../../src/report/forms/text.js';
import { plainState } from '../../support/plain-statevector.js';
import { bitsOf, bruteForce, dynamic, isFeasible } from '../../support/problems.js';
import { objective } from '../../../src/model/score.js';

const vqe = (problem, options, settings = {}) => solve(problem, { solver: 'vqe', options, ...settings });

/** Within five standard deviations of a share of so many shots. */
const expectShare = (found, wanted, shots) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(5 * Math.sqrt((wanted * (1 - wanted)) / shots) + 1e-12);

/** The figures of a circuit's state when each bit is misread with some chance. */
function enumerated(problem, circuit, angles, misread = 0) {
  const [{ re, im }, { qubo, decode }] = [plainState(circuit, angles), toQubo(problem)];
  let chances = [...re.keys()].map((index) => re[index] ** 2 + im[index] ** 2);
  for (const qubit of range(circuit.qubits))
    chances = chances.map((chance, index) => (1 - misread) * chance + misread * chances[index ^ (1 << qubit)]);
  const best = bruteForce(problem);
  const meanOf = (value) => sum(chances.map((chance, index) => chance * value(bitsOf(index, qubo.size))));
  const feasible = (bits) => isFeasible(problem, decode(bits));
  return {
    energy: meanOf((bits) => energy(qubo, bits)),
    feasible: meanOf(feasible),
    optimum: meanOf((bits) => feasible(bits) && objective(problem, decode(bits)) < best + 1e-12),
  };
}

const small = dynamic({ assets: 3, periods: 2, bits: 1, budget: 2 });

test.each([
  ['binary', small, {}],
  [
    'unary bits, with many spellings of a plan',
    dynamic({ assets: 2, periods: 2, bits: 2, budget: 3 }),
    { encoding: 'unary' },
  ],
])('in %s, the trained figures are those of the final state', async (_, plain, form) => {
  const options = { ansatz: 'real-amplitudes', depth: 1 };
  const { details } = await vqe(plain, { ...options, iterations: 6, restarts: 1 }, form);
  const problem = { ...plain, ...form };
  const wanted = enumerated(problem, await ansatzCircuit(problem, options), details.parameters);
  for (const key of ['energy', 'feasible', 'optimum']) expect(details.trained[key]).toBeCloseTo(wanted[key], 9);
  expect(details.trained.isExact).toBe(true);
  expect(details.trained.objective).toBeGreaterThanOrEqual(bruteForce(plain) - 1e-12);
});

test('on a chain the energy and the optimum are exact, and the feasible chance is estimated', async () => {
  const problem = dynamic({ assets: 3, periods: 3, bits: 1, budget: 2 });
  const options = { ansatz: 'staircase', depth: 1 };
  const { details } = await vqe(problem, {
    ...options,
    engine: 'mps',
    anneal: false,
    iterations: 8,
    restarts: 1,
    shots: 500,
  });
  const wanted = enumerated(problem, await ansatzCircuit(problem, options), details.parameters);
  expect(details.trained).toMatchObject({
    isExact: false,
    energy: expect.closeTo(wanted.energy, 9),
    optimum: expect.closeTo(wanted.optimum, 9),
  });
  expectShare(details.trained.feasible, wanted.feasible, details.trained.shots);
});

test('under readout noise the figures are the noisy ones, for the circuit and for its controls', async () => {
  const options = { ansatz: 'budget-preserving', depth: 2 };
  const { details } = await vqe(small, { ...options, readoutError: 0.3, iterations: 5, restarts: 1 });
  const wanted = enumerated(small, await ansatzCircuit(small, options), details.parameters, 0.3);
  for (const key of ['feasible', 'optimum']) expectShare(details.trained[key], wanted[key], details.trained.shots);
  expect(details.trained.optimum).toBeLessThan(0.7 ** 6 + 0.03);
  // A period of two ones in three stays feasible if no bit flips, or if the zero and a one both do.
  const kept = (0.7 ** 3 + 2 * 0.3 ** 2 * 0.7) ** 2;
  for (const name of ['uniform', 'untrained', 'unentangled']) expectShare(details[name].final.feasible, kept, 4096);
});

test('under gate noise uniform shots leave the budget too, in vqe and in vqe-constrained', async () => {
  for (const solver of ['vqe', 'vqe-constrained']) {
    const options = { ansatz: 'budget-preserving', depolarising: 0.05, iterations: 2, restarts: 1, controls: false };
    const { details } = await solve(small, { solver, options });
    expect(details.uniform.feasibleShare).toBeLessThan(0.8);
  }
});

test('without a proven optimum its chance is null', async () => {
  expect((await vqe(small, { iterations: 2 }, { bound: false })).details.trained.optimum).toBeNull();
});

test('a step has the loss and the mean energy, which differ under CVaR', async () => {
  const options = { ansatz: 'real-amplitudes', restarts: 1 };
  const [tail, plain] = [await vqe(small, options), await vqe(small, { ...options, alpha: 1 })];
  expect([tail.details.loss, plain.details.loss]).toEqual(['CVaR 0.2', 'mean']);
  const lowest = tail.steps.reduce((best, step) => (step.loss < best.loss ? step : best));
  expect(lowest.energy).toBeCloseTo(tail.details.trained.energy, 10);
  expect(lowest.energy).toBeGreaterThan(lowest.loss + 1e-6);
  for (const { loss, energy: mean } of plain.steps) expect(mean).toBe(loss);
  expect(toText(resultDocument(small, tail)).split('\n')[1]).toMatch(
    /^Trained state: energy \S+, P\(feasible\) \S+, P\(optimum\) \S+$/,
  );
});

/** Moves one unit along each period's assets, by `givens` or by the same rotation in `cx` and `cry`. */
const moving =
  (inCnots) =>
  (circuit, { feasible, periods }) => {
    feasible.forEach(circuit.x);
    for (const { assets } of periods) {
      for (const n of [1, 0, 2, 1, 0]) {
        const [a, b, angle] = [assets[n].qubits[0], assets[n + 1].qubits[0], circuit.parameter()];
        if (inCnots) circuit.cx(a, b).cry(b, a, angle.times(-1)).cx(a, b);
        else circuit.givens(a, b, angle);
      }
    }
  };

test.each([
  [3, {}],
  [3, { engine: 'tfjs', iterations: 1, controls: false }],
  [9, {}],
  [9, { engine: 'mps', bondDimension: 256 }],
])(
  'over %d periods with %j, uniform shots come from the same states however the gates are written',
  async (periods, options) => {
    const problem = dynamic({ assets: 4, periods, bits: 1, budget: 2 });
    for (const inCnots of [false, true]) {
      if (options.engine === 'tfjs' && !inCnots) continue;
      const ansatz =
        options.engine === 'mps'
          ? (circuit, context) => moving(inCnots)(circuit, { ...context, periods: context.periods.slice(0, 2) })
          : moving(inCnots);
      const { details } = await vqe(problem, { ansatz, iterations: 1, restarts: 1, controls: false, ...options });
      expect(details.reachable).toBe(6 ** (options.engine === 'mps' ? 2 : periods));
      expect(details.uniform.feasibleShare).toBe(1);
    }
  },
);

test('on a chain of 60 qubits, uniform shots are even over the strings that the circuit reaches', async () => {
  // Two ones walk down the line, and the second stays behind the first.
  const ansatz = (circuit) => {
    circuit.x(0).x(1);
    for (const [first, end] of [
      [1, 59],
      [0, 58],
    ])
      for (let q = first; q < end; q++)
        circuit
          .cx(q, q + 1)
          .cry(q + 1, q, circuit.parameter())
          .cx(q, q + 1);
  };
  const linear = range(60).map((bit) => bit);
  const { details } = await vqe(fromQubo({ linear }), {
    ansatz,
    bondDimension: 64,
    anneal: false,
    iterations: 1,
    restarts: 1,
    controls: false,
  });
  expect([details.engine, details.reachable]).toEqual(['mps', (60 * 59) / 2]);
  // The sum of two distinct places has mean 59, and a deviation near 24.
  expect(Math.abs(details.uniform.final.energy - 59)).toBeLessThan((5 * 24) / Math.sqrt(1024));
});

test('the untrained control is the same circuit at its starting angles, with as many shots', async () => {
  const options = { ansatz: 'real-amplitudes', depth: 1 };
  const circuit = await ansatzCircuit(small, options);
  const startAngles = circuit.parameters.map((_, k) => 0.3 * k);
  const { details } = await vqe(small, { ...options, startAngles, alpha: 1 });
  expect(details.untrained.shots).toBe(details.sampling.shots);
  expect(details.untrained.final.energy).toBeCloseTo(simulate(circuit, startAngles).expectation(small), 10);
  expect(details.trained.energy).toBeLessThan(details.untrained.final.energy);
  expect(details.uniform.final).toMatchObject({
    isExact: true,
    feasible: expect.closeTo(9 / 64, 12),
    optimum: expect.closeTo(1 / 64, 12),
  });
});
