// The diagnostics of an ansatz, against closed forms and the figures of Sim et al. (2019), and the study that shows them.
import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { compareAnsatze, fromQubo, solve } from '../../src/index.js';
import { ansatzStudyDocument } from '../../src/report/documents/ansatz-study.js';
import { reportFiles } from '../../src/report/forms/files.js';
import { metricAt } from '../../src/simulator/metric.js';
import { Simulator } from '../../src/simulator/simulator.js';
import { Statevector } from '../../src/simulator/statevector.js';
import { finish } from '../../src/core/work.js';
import {
  findingEntanglement,
  findingExpressibility,
  findingFisherRank,
  findingGradientVariance,
} from '../../src/study/ansatze/measures.js';
import { engineCase } from '../support/circuits.js';
import { plainState } from '../support/plain-statevector.js';
import { dynamic, randomQubo } from '../support/problems.js';

function built(qubits, add) {
  const circuit = new Circuit(qubits);
  add(circuit, () => circuit.parameter());
  return circuit;
}

test('the gradient of E = h · sin²(θ/2) has variance h² / 8', () => {
  const { qubo } = randomQubo(1);
  const engine = new Statevector(built(1, (c, p) => c.ry(0, p())));
  engine.setCost(qubo);
  expect(finish(findingGradientVariance(engine, 1, new Random(1), 4000)) / qubo.linear[0] ** 2).toBeCloseTo(1 / 8, 2);
});

test('expressibility is ln 75 for a state that stays put, that of the arcsine law for a circle, and near 0 for a sphere', () => {
  const of = (add) => {
    const circuit = built(1, add);
    return finish(findingExpressibility(new Statevector(circuit), 1, circuit.parameters.length, new Random(1)));
  };
  const below = (fidelity) => (2 / Math.PI) * Math.asin(Math.sqrt(fidelity));
  const circle = range(75).map((bin) => below((bin + 1) / 75) - below(bin / 75));
  expect(of((c, p) => c.rz(0, p()))).toBeCloseTo(Math.log(75), 10);
  expect(of((c, p) => c.h(0).rz(0, p()))).toBeCloseTo(
    circle.reduce((total, share) => total + share * Math.log(75 * share), 0),
    1,
  );
  expect(of((c, p) => c.h(0).rz(0, p()).rx(0, p()).rz(0, p()).rx(0, p()))).toBeLessThan(0.01);
});

test.each([undefined, 'chain'])('on %s, the entangling capability is 0, 1 or the mean of sin²', (engine) => {
  const of = (add, probes) => {
    const circuit = built(4, add);
    return finish(
      findingEntanglement(
        new Simulator(circuit, { engine }).engine,
        4,
        circuit.parameters.length,
        new Random(1),
        probes,
      ),
    );
  };
  const ladder = (c) => c.cx(0, 1).cx(1, 2).cx(2, 3);
  expect(of((c, p) => range(4).forEach((q) => c.rx(q, p()).rz(q, p())), 5)).toBe(0);
  expect(of((c, p) => ladder(c.h(0)).rx(2, p()), 5)).toBeCloseTo(1, 10);
  expect(of((c, p) => ladder(c.ry(0, p())), 1000)).toBeCloseTo(0.5, 1);
});

test('on every engine, the metric is that of differences of dense states', () => {
  for (const seed of range(4)) {
    const { circuit, angles, engines } = engineCase(seed);
    const state = plainState(circuit, angles);
    const slopes = angles.map((angle, k) => {
      const [above, below] = [1e-5, -1e-5].map((step) => plainState(circuit, angles.with(k, angle + step)));
      return {
        re: above.re.map((value, i) => (value - below.re[i]) / 2e-5),
        im: above.im.map((value, i) => (value - below.im[i]) / 2e-5),
      };
    });
    const overlap = (a, b) => [
      a.re.reduce((total, re, i) => total + re * b.re[i] + a.im[i] * b.im[i], 0),
      a.re.reduce((total, re, i) => total + re * b.im[i] - a.im[i] * b.re[i], 0),
    ];
    const wanted = slopes.map(
      (slope) => overlap(slopes[1], slope)[0] - overlap(state, slopes[1])[1] * overlap(state, slope)[1],
    );
    for (const { engine, bondDimension } of engines) {
      const own = new Simulator(circuit, { engine: engine === 'mps' ? 'chain' : engine, bondDimension }).engine;
      if (own.truncated) continue;
      const row = finish(finish(metricAt(own, Float64Array.from(angles), 2))(Float64Array.of(0, 3, 0, 0)));
      row.forEach((value, k) => expect(value / 3).toBeCloseTo(wanted[k], 6));
    }
  }
});

test('the independent parameters are those of the states that can be reached', () => {
  const rankOf = (circuit) =>
    finish(findingFisherRank(new Simulator(circuit).engine, circuit.parameters.length, new Random(1)));
  const layers = (qubits, depth, names) =>
    built(qubits, (c, p) => {
      for (const layer of range(depth)) {
        for (const q of range(qubits)) for (const name of names) c.add(name, [q], p());
        if (layer < depth - 1) range(qubits - 1).forEach((q) => c.cx(q, q + 1));
      }
    });
  // A real state of n qubits has 2^n − 1 degrees of freedom, and a complex one twice as many.
  expect([layers(3, 8, ['ry']), layers(3, 8, ['ry', 'rz']), layers(40, 1, ['ry', 'ry'])].map(rankOf)).toEqual([
    7, 14, 40,
  ]);
});

test('a barren plateau has a factor well under 1, and a product of rotations none', async () => {
  const problem = fromQubo({ linear: range(12).map((bit) => Number(bit === 0)) });
  const scrambled = (circuit, { qubits }) => {
    for (let layer = 0; layer < 2 * qubits; layer++) {
      for (const q of range(qubits)) circuit.ry(q, circuit.parameter());
      for (const q of range(qubits - 1)) circuit.cx(q, q + 1);
    }
  };
  const options = { iterations: 1, restarts: 1, alpha: 1, controls: false };
  const factorOf = async (own, ansatz) =>
    (await compareAnsatze(own, { ansatze: [ansatz], depths: [0], seeds: 1, options })).rows[0].diagnostics.decay;
  expect((await factorOf(problem, scrambled)).high).toBeLessThan(0.7);
  expect((await factorOf(fromQubo({ linear: range(12).map(() => 1) }), 'real-amplitudes')).factor).toBeCloseTo(1, 1);
});

test('the study ranks both losses by the trained state over windows, the same on any number of threads', async () => {
  const windows = range(6).map((seed) => dynamic({ seed, assets: 3, periods: 4, bits: 1, budget: 2 }));
  const options = { iterations: 12, restarts: 1 };
  const settings = { ansatze: ['budget-preserving', 'real-amplitudes'], depths: [1], seeds: 1, options };
  const study = await compareAnsatze(windows, settings);
  const untimed = ({ ranking }) => ranking.map((each) => ({ ...each, seconds: 0 }));
  expect(untimed(await compareAnsatze(windows, { ...settings, threads: 2 }))).toEqual(untimed(study));
  expect(study.ranking.map(({ ansatz, loss }) => `${ansatz} ${loss}`).sort()).toEqual(
    settings.ansatze.flatMap((ansatz) => [`${ansatz} CVaR 0.2`, `${ansatz} mean`]),
  );
  const chances = [];
  for (const problem of windows)
    chances.push(
      (await solve(problem, { solver: 'vqe', options: { ...options, ansatz: 'real-amplitudes', depth: 1, alpha: 1 } }))
        .details.trained.optimum,
    );
  chances.sort((a, b) => a - b);
  const { optimum } = study.ranking.find(({ ansatz, loss }) => ansatz === 'real-amplitudes' && loss === 'mean');
  expect(optimum).toEqual({ median: (chances[2] + chances[3]) / 2, low: chances[0], high: chances[5] });
  const medians = study.ranking.map((each) => Math.round(100 * each.optimum.median));
  expect(medians).toEqual(medians.toSorted((a, b) => b - a));
  for (const {
    againstFirst: { wins, ties, losses, p },
  } of study.ranking.slice(1))
    expect([wins + ties + losses, p > 0]).toEqual([6, true]);

  const { widths, slice } = study.rows[1].diagnostics;
  expect(widths.map(({ qubits, expressibility }) => [qubits, expressibility !== null])).toEqual([
    [3, true],
    [6, true],
    [9, true],
    [12, false],
  ]);
  const trained = await solve(windows[0], {
    solver: 'vqe',
    options: { ...options, ansatz: 'real-amplitudes', depth: 1 },
  });
  expect(slice.energies[7][7]).toBeCloseTo(trained.details.trained.energy, 10);
  const files = {};
  for await (const [name, text] of reportFiles('ansatze', study, ansatzStudyDocument(windows[0], study, true)))
    files[name] = text;
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(['ranking.csv', 'gradient-variance.svg', 'landscape-2.svg', 'circuit-2.svg']),
  );
  expect(files['report.html']).toContain('Left out at 12 qubits: some figures of expressibility');
});

test('a circuit with no parameter is said to have none, and is no barren plateau', async () => {
  const flat = (circuit, { qubits }) => range(qubits).forEach(circuit.h);
  const study = await compareAnsatze(randomQubo(3), { ansatze: [flat], depths: [1], seeds: 1 });
  expect(study.notes[0]).toContain('flat, depth 1: Nothing can be trained');
  expect(study.rows[0].gradientVariance).toBeNull();
});
