import { expect, test } from 'vitest';
import { countGates } from '../../../src/circuit/count-gates.js';
import { range } from '../../../src/core/arrays.js';
import { toQubo } from '../../../src/problems/problem.js';
import { periodBits } from '../../../src/qubo/encode.js';
import { planParts } from '../../../src/simulator/parts/plan.js';
import { staysInSubspace } from '../../../src/simulator/subspace.js';
import { finish } from '../../../src/core/work.js';
import { ANSATZE } from '../../../src/vqe/circuits/ansatze.js';
import { ansatzCircuit, buildCircuit } from '../../../src/vqe/circuits/choice.js';
import { ansatzContext } from '../../../src/vqe/circuits/context.js';
import { plainState } from '../../support/plain-statevector.js';
import { dynamic, frictions, isFeasible, randomQubo } from '../../support/problems.js';

test.each([
  ['cyclic', '01 12 23 34 45 56 67 70'],
  ['through-time', '01 14 45 23 36 67'],
])('%s joins these qubits of two assets, two periods and two bits', async (ansatz, pairs) => {
  const { gates } = await ansatzCircuit(dynamic({ assets: 2, periods: 2, bits: 2 }), { ansatz, depth: 1 });
  expect(gates.flatMap(({ name, qubits }) => (name === 'cx' ? qubits.join('') : [])).join(' ')).toBe(pairs);
});

test('one layer of staircase gives any Markov chain of bits', async () => {
  // ones[q][before]: the chance that bit q is 1, given the bit before it.
  const ones = [
    [0.3, 0.3],
    [0.9, 0.2],
    [0.05, 0.6],
  ];
  const angles = ones.map((chances) => chances.map((chance) => 2 * Math.asin(Math.sqrt(chance))));
  // A qubit turns by a + b after a 0, and by π − a + b after a 1.
  const first = angles.map(([zero, one], q) => (q === 0 ? zero : (Math.PI + zero - one) / 2));
  const second = angles.map(([zero], q) => zero - first[q]).slice(1);
  const { re } = plainState(await ansatzCircuit(randomQubo(3), { ansatz: 'staircase', depth: 1 }), [
    ...first,
    ...second,
  ]);
  re.forEach((amplitude, state) => {
    const chances = ones.map((own, q) => Math.abs(1 - ((state >> q) & 1) - own[((2 * state) >> q) & 1]));
    expect(amplitude ** 2).toBeCloseTo(chances[0] * chances[1] * chances[2], 12);
  });
});

const PROBLEMS = {
  'a budget': dynamic({ assets: 4, periods: 3, bits: 3, budget: 10 }),
  'linear fees': dynamic({ assets: 3, periods: 2, bits: 2, budget: 4, tradeCost: { linear: 0.01 } }),
  'a cap on turnover': dynamic({ assets: 3, periods: 3, bits: 2, budget: 4, maxTurnover: 0.5, initial: [1, 0.5, 2.5] }),
  'short positions': frictions({ assets: 3, periods: 3 }),
};

test.each(Object.entries(PROBLEMS))("with %s, the context names the QUBO's own bits", (_, problem) => {
  const [{ qubo, decode }, context] = [toQubo(problem), ansatzContext(problem, 1)];
  const layout = periodBits(problem, qubo);
  expect(context.qubits).toBe(qubo.size);
  expect(context.assets).toEqual(problem.assets.map((_, n) => layout.flatMap(({ assets }) => assets[n])));
  if (problem.turnover || problem.limits.length > 1)
    return expect(context).toMatchObject({ periods: [], feasible: [] });
  const weighted = (qubits) => ({ qubits, weights: qubits.map((qubit) => qubo.weight[qubit]) });
  expect(context.periods).toEqual(layout.map(({ assets }) => ({ assets: assets.map(weighted) })));
  expect(isFeasible(problem, decode(range(qubo.size).map((bit) => Number(context.feasible.includes(bit)))))).toBe(true);
});

const FIXED = Object.entries(ANSATZE).filter(([, { traits }]) => !traits.grows);

test.each(FIXED)('%s has the traits that it declares', (_, ansatz) => {
  const problem = dynamic({
    assets: 5,
    periods: 3,
    ...(ansatz.traits.needsSingleBits ? { bits: 1, budget: 2 } : { bits: 2, budget: 6 }),
  });
  const { keepsBudget = false, joins, bondGrowth } = ansatz.traits;
  for (const depth of [1, 2, 3]) {
    const circuit = buildCircuit(problem, ansatz, depth);
    const { parts } = finish(planParts(circuit, { only: 'chain', bondDimension: 1 }));
    expect(parts).toHaveLength({ all: 1, period: 3, asset: 5 }[joins]);
    expect(parts[0].layout.bond).toBeGreaterThanOrEqual(bondGrowth ** depth);
    expect(staysInSubspace(circuit)).toBe(keepsBudget);
    expect(countGates(ansatz, ansatzContext(problem, depth)).gates).toBe(circuit.gates.length);
  }
});
