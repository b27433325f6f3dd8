// tensorfolio/circuit, against dense matrices and closed forms.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Circuit, compile, drawSvg, fromQasm, gradient, simulate, toQasm } from '../../src/circuit.js';
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { ansatzCircuit, fromQubo, prepare, solve, syntheticMarket, toQubo } from '../../src/index.js';
import { energy } from '../../src/qubo/qubo.js';
import { scaledCost } from '../../src/simulator/scaled-cost.js';
import { engineCase, randomCircuit, randomTerms } from '../support/circuits.js';
import { plainMean, plainState } from '../support/plain-statevector.js';
import { bitsOf, randomQubo } from '../support/problems.js';

const differences = (value, angles) =>
  angles.map((angle, k) => (value(angles.with(k, angle + 1e-5)) - value(angles.with(k, angle - 1e-5))) / 2e-5);

/** A complex matrix has the singular values of this real one, which has each twice. */
function plainEntropy({ re, im }, cut) {
  const [rows, columns] = [2 ** cut, re.length / 2 ** cut];
  const entry = (i, j) => {
    const index = (i % rows) + rows * (j % columns);
    return i < rows === j < columns ? re[index] : i < rows ? -im[index] : im[index];
  };
  const matrix = new Matrix(range(2 * rows).map((i) => range(2 * columns).map((j) => entry(i, j))));
  const options = { autoTranspose: true, computeLeftSingularVectors: false, computeRightSingularVectors: false };
  return -sum(
    new SingularValueDecomposition(matrix, options).diagonal.map((value) =>
      value > 1e-9 ? value ** 2 * Math.log(value) : 0,
    ),
  );
}

test('every engine gives the amplitudes, means, gradients and entropies of dense matrices', () => {
  const used = new Set();
  for (const seed of range(24)) {
    const { circuit, angles, terms, engines } = engineCase(seed);
    const [plain, { qubits }, random] = [plainState(circuit, angles), circuit, new Random(seed)];
    const slopes =
      qubits < 10 || seed < 4 ? differences((at) => plainMean(plainState(circuit, at), terms), angles) : undefined;
    const cut = 1 + random.below(Math.min(qubits - 1, 4));
    const entropy = plainEntropy(plain, cut);
    for (const options of engines) {
      const state = simulate(circuit, angles, options);
      if (state.engine.includes('truncated')) continue;
      used.add(state.engine);
      for (const index of range(40).map(() => random.below(2 ** qubits))) {
        const { re, im } = state.amplitude(bitsOf(index, qubits));
        expect(Math.hypot(re - plain.re[index], im - plain.im[index])).toBeLessThan(1e-12);
      }
      expect(state.expectation(terms)).toBeCloseTo(plainMean(plain, terms), 11);
      state.marginals().forEach((mean, qubit) => expect(mean).toBeCloseTo(plainMean(plain, [['N', [qubit], 1]]), 11));
      expect(state.entropy(cut)).toBeCloseTo(entropy, 9);
      const wanted = slopes ?? gradient(circuit, angles, terms, { engine: 'statevector' });
      gradient(circuit, angles, terms, options).forEach((slope, k) => expect(slope).toBeCloseTo(wanted[k], 6));
    }
  }
  expect([...used]).toEqual(expect.arrayContaining(['statevector', 'subspace', 'mps']));
  expect([...used].some((name) => name.split(' + ').length === 3)).toBe(true);
});

test('a GHZ state of 1,272 qubits has its parities, its entropy and its two strings', () => {
  const [qubits, theta] = [1272, 1.1];
  const circuit = new Circuit(qubits);
  circuit.ry(0, circuit.parameter());
  range(qubits - 1).forEach((qubit) => circuit.cx(qubit, qubit + 1));
  const state = simulate(circuit, [theta]);
  const terms = [
    ['X'.repeat(qubits), range(qubits), 1],
    [`YY${'X'.repeat(qubits - 2)}`, range(qubits), 3],
    ['ZZZ', [5, 700, 1271], 0.5],
    ['ZZ', [0, 1271], 7],
  ];
  expect(state.expectation(terms)).toBeCloseTo(-2 * Math.sin(theta) + 0.5 * Math.cos(theta) + 7, 10);
  expect(gradient(circuit, [theta], terms)[0]).toBeCloseTo(-2 * Math.cos(theta) - 0.5 * Math.sin(theta), 10);
  const ones = Math.sin(theta / 2) ** 2;
  expect(state.entropy(600)).toBeCloseTo(-ones * Math.log(ones) - (1 - ones) * Math.log(1 - ones), 10);
  const counts = state.sample(400, { seed: 3 }).map(sum);
  expect(new Set(counts)).toEqual(new Set([0, qubits]));
  expect(Math.abs(sum(counts) / qubits / 400 - ones)).toBeLessThan(5 * Math.sqrt((ones * (1 - ones)) / 400));
});

test('shots come in no order, and a seed repeats them', () => {
  const state = simulate(new Circuit(2).h(0).h(1));
  const shots = state.sample(2000, { seed: 4 });
  expect(Math.abs(sum(shots.slice(0, 1000).map(([, high]) => high)) - 500)).toBeLessThan(80);
  expect(state.sample(2000, { seed: 4 })).toEqual(shots);
  expect(state.sample(2000)).not.toEqual(shots);
});

test('a problem, its QUBO and its terms are one observable, and ancillas do not count', () => {
  const terms = { linear: [1, -2, 0.5], quadratic: [[0, 2, 3]], offset: 4 };
  const { circuit, point } = randomCircuit(1, 4, ['ry', 'cx', 'rx']);
  const listed = [
    ['', [], 4],
    ['N', [0], 1],
    ['N', [1], -2],
    ['NI', [2, 1], 0.5],
    ['NN', [2, 0], 3],
  ];
  const wanted = plainMean(plainState(circuit, point), listed);
  for (const observable of [terms, fromQubo(terms), toQubo(fromQubo(terms)), toQubo(fromQubo(terms)).qubo, listed])
    for (const engine of ['builtin', 'mps'])
      expect(simulate(circuit, point, { engine, bondDimension: 256 }).expectation(observable)).toBeCloseTo(wanted, 10);
});

test.each(['builtin', 'mps'])("on %s, cost layers apply qaoa's energy, whatever is measured", (engine) => {
  const [problem, other] = [randomQubo(4), fromQubo({ linear: [1, 2, 3, 4], quadratic: [[1, 3, -2]] })];
  const circuit = new Circuit(4);
  const [gamma, beta] = [circuit.parameter(), circuit.parameter()];
  range(4).forEach(circuit.h);
  circuit.cost(gamma);
  range(4).forEach((qubit) => circuit.rx(qubit, beta));
  const { cost } = scaledCost(problem.qubo);
  const plain = (angles) => plainState(circuit, angles, (index) => energy(cost, bitsOf(index, 4)));
  const meanOf =
    ({ qubo }) =>
    (angles) => {
      const { re, im } = plain(angles);
      return sum(range(16).map((index) => (re[index] ** 2 + im[index] ** 2) * energy(qubo, bitsOf(index, 4))));
    };
  const [angles, terms] = [[0.4, -0.9], randomTerms(2, 4)];
  for (const [observable, value, options] of [
    [problem, meanOf(problem), {}],
    [other, meanOf(other), { cost: problem }],
    [terms, (at) => plainMean(plain(at), terms), { cost: problem }],
  ]) {
    const compiled = compile(circuit, observable, { engine, ...options });
    for (const at of [[1, 1], angles]) expect(compiled.energy(at)).toBeCloseTo(value(at), 10);
    compiled.gradient(angles).forEach((slope, k) => expect(slope).toBeCloseTo(differences(value, angles)[k], 6));
    expect(compiled.state(angles).amplitude([1, 0, 1, 0]).im).toBeCloseTo(plain(angles).im[5], 10);
  }
  expect(() => simulate(circuit, angles)).toThrow('{ cost: problem }');
});

test('a state is a snapshot', () => {
  const circuit = new Circuit(1);
  circuit.ry(0, circuit.parameter());
  const [compiled, angles] = [compile(circuit, [['Z', [0], 1]]), [0.3]];
  const states = [compiled.state(angles), simulate(circuit, angles)];
  angles[0] = 2;
  circuit.x(0);
  const later = compiled.state(angles);
  expect([compiled.energy(angles), ...compiled.gradient(angles)].map((value) => value.toFixed(9))).toEqual(
    [Math.cos(2), -Math.sin(2)].map((value) => value.toFixed(9)),
  );
  compiled.close();
  // More engines than stay open.
  const many = range(100).map((k) => simulate(circuit, [k]));
  for (const state of states) expect(state.probability([1])).toBeCloseTo(Math.sin(0.15) ** 2, 12);
  expect(later.probability([1])).toBeCloseTo(Math.sin(1) ** 2, 12);
  expect(many[1].probability([0])).toBeCloseTo(Math.sin(0.5) ** 2, 12);
  expect(() => compiled.energy(angles)).toThrow('closed');
});

test("the state at vqe's trained angles is the one that it reports", async () => {
  const problem = prepare(syntheticMarket({ assets: 12, years: 1 }), { size: '4x5x2x5', preset: 'stiff' });
  const options = { ansatz: 'staircase', depth: 1 };
  const { details } = await solve(problem, {
    solver: 'vqe',
    options: { ...options, iterations: 30, restarts: 1, controls: false },
  });
  const state = simulate(await ansatzCircuit(problem, options), details.parameters);
  expect(state.engine).toBe(details.engine);
  expect(state.expectation(problem)).toBeCloseTo(details.trained.energy, 10);
});

test('a truncated state says so, and has no gradient', () => {
  const { circuit, point } = randomCircuit(3, 30, ['ry', 'cx', 'h'], { gates: 300 });
  expect(() => simulate(circuit, point)).toThrow('bondDimension');
  const state = simulate(circuit, point, { bondDimension: 2 });
  expect(state.discardedWeight).toBeGreaterThan(0.01);
  expect(
    state.expectation([
      ['NNN', [0, 1, 2], 1],
      ['NNZ', [0, 1, 2], 1],
      ['NNN', [0, 1, 2], 1],
      ['NN', [0, 1], -1],
    ]),
  ).toBeCloseTo(0, 10);
  expect(() => gradient(circuit, point, [['X', [0], 1]], { bondDimension: 2 })).toThrow('exact gradients');
});

test('a wide circuit that was reordered refuses an entropy that no bond holds', () => {
  const circuit = new Circuit(60).h(0);
  const order = range(60).map((k) => (k * 17) % 60);
  order.slice(1).forEach((qubit, k) => circuit.cx(order[k], qubit).ry(qubit, 1));
  expect(() => simulate(circuit).entropy(30)).toThrow('reordered');
});

test.each([
  [(c) => simulate(c, [1, 2]), 'angles: there are 2, but the circuit has 1'],
  [(c) => simulate(c, [NaN]), 'number 0 is NaN'],
  [(c) => simulate(Promise.resolve(c)), 'a promise is not a circuit'],
  [(c) => simulate(c, [1], { engin: 'mps' }), 'Write "engine"'],
  [(c) => simulate(c, [1]).probability([0]), 'bits: there are 1'],
  [(c) => simulate(c, [1]).probability('01'), 'Give an array of 2 numbers'],
  [(c) => simulate(c, [1]).amplitude([0, 2]), 'bits[1]: found 2'],
  [(c) => simulate(c, [1]).entropy(3), 'cut'],
  [(c) => simulate(c, [1]).sample(1e9), 'over the limit'],
  [(c) => compile(c, ['ZZ', [0, 1], 1]), 'observable[0]: this is not [letters, qubits, coefficient]'],
  [(c) => compile(c, [['ZQ', [0, 1], 1]]), '"Q" is not an operator'],
  [(c) => compile(c, [['ZZ', [0], 1]]), '2 letters and 1 qubit'],
  [(c) => compile(c, [['ZZ', [0, 2], 1]]), 'Give qubits from 0 to 1'],
  [(c) => compile(c, [['XZ', [1, 1], 1]]), 'a qubit twice'],
  [(c) => compile(c, [['X', [1], undefined]]), 'the coefficient is undefined'],
  [(c) => compile(c, randomQubo(3)), 'the QUBO has 3 bits, but there are only 2 qubits'],
  [(c) => compile(c, 'ZZ'), 'is not an observable'],
])('bad input %# is refused by name', (use, message) => {
  const circuit = new Circuit(2);
  circuit.ry(0, circuit.parameter());
  expect(() => use(circuit)).toThrow(message);
});

test('fromQasm takes its width from the file, and reads back ancillas', async () => {
  const { circuit, point } = randomCircuit(5, 3, ['ry', 'cx', 'cgivens', 'rzz']);
  circuit.cx(1, circuit.ancilla());
  const read = await fromQasm(toQasm(circuit, { measure: true }));
  expect([read.qubits, read.ancillas, read.parameters.length]).toEqual([4, 1, 4]);
  const terms = randomTerms(1, 4);
  expect(simulate(read, point).expectation(terms)).toBeCloseTo(plainMean(plainState(circuit, point), terms), 10);
  const sized = 'qubit[qubits] q; for int i in [1:depth] { x q[i]; }';
  expect(simulate(await fromQasm(sized, { qubits: 4, depth: 2 })).marginals()).toEqual([0, 1, 1, 0]);
  expect(
    simulate(await fromQasm('x $7; h $3;'))
      .marginals()
      .map((mean) => mean.toFixed(1)),
  ).toEqual(['0.5', '1.0']);
  await expect(fromQasm(sized)).rejects.toThrow('OpenQASM:1');
  await expect(fromQasm('OPENQASM 3.0;')).rejects.toThrow('no qubits');
});

test('a drawing has every gate of a small circuit, and says what it leaves out of a wide one', () => {
  const small = new Circuit(3).h(0).cx(0, 2).swap(1, 2);
  small.ry(1, small.parameter({ name: 'θ' }).times(2));
  const svg = drawSvg(small);
  expect(svg.match(/(?<=>)[^<\n]+(?=<\/text>)/g)).toEqual(['q0', 'q1', 'q2', 'H', 'X', 'RY(2*θ)']);
  const wide = new Circuit(1272);
  range(1272).forEach(wide.h);
  wide.cx(3, 900);
  expect(drawSvg(wide)).toContain('the first 16 of 1,272 qubits, with 1,256 more gates not drawn');
  expect(drawSvg(wide, { qubits: Infinity })).not.toContain('A part of');
});
