import { parse } from 'csv-parse/sync';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { compare, convert, fromQubo, runExperiment, score, solve, syntheticMarket, toQubo } from '../../src/index.js';
import { judge } from '../../src/problems/problem.js';
import { quboCost } from '../../src/problems/qubo-cost.js';
import { ENCODING_NAMES } from '../../src/qubo/encodings/list.js';
import { energy } from '../../src/qubo/qubo.js';
import { resultDocument } from '../../src/report/documents/result.js';
import { runDocument } from '../../src/report/documents/run.js';
import { toCsv } from '../../src/report/forms/csv.js';
import { toSvg } from '../../src/report/forms/svg.js';
import { Samples } from '../../src/solver/samples.js';
import { encodingCase, everyString, groundStateFaults } from '../support/encoding-cases.js';
import { dynamic } from '../support/problems.js';
import { scratchFolder } from '../support/scratch.js';

const small = dynamic({ assets: 2, periods: 2, bits: 2, budget: 3, seed: 4 });

test('the ground state of each encoding is the optimum, at its objective', () => {
  expect(range(60).flatMap((seed) => groundStateFaults(encodingCase(seed, 16)))).toEqual([]);
});

test('the share of feasible strings is that of an enumeration', () => {
  for (const { problem, encodings } of range(25).map((seed) => encodingCase(seed, 11))) {
    for (const encoding of encodings) {
      const { qubo, decode } = toQubo(problem, { encoding });
      let feasible = 0;
      everyString(qubo, (bits) => (feasible += Number(judge(problem, decode(bits)).excess === 0)));
      expect(10 ** quboCost({ ...problem, encoding }).logFeasibleShare * 2 ** qubo.size).toBeCloseTo(feasible, 6);
    }
  }
});

test.each([
  ['binary', '0110', 6],
  ['unary', '110100', 15],
  ['one-hot', '00100100', 21],
  ['domain-wall', '110100', 15],
])('%s spells a plan as its name says, and its cost is that of the exported file', (encoding, spelt, couplings) => {
  const problem = dynamic({ assets: 2, periods: 1, bits: 2, budget: 3 });
  expect(toQubo(problem, { encoding }).bitsOf(Int32Array.of(2, 1)).join('')).toBe(spelt);
  const text = [...convert(problem, 'coo', { encoding, penaltyScale: 2 })].join('');
  expect(text).toContain(`encoding ${encoding}, penalty scale 2`);
  const entries = text.split('\n').flatMap((line) => (/^\d/.test(line) ? [line.split(' ').map(Number)] : []));
  const sizes = entries.map(([, , value]) => Math.abs(value)).filter(Boolean);
  expect(entries.filter(([i, j]) => i !== j)).toHaveLength(couplings);
  expect(quboCost({ ...problem, encoding, penaltyScale: 2 })).toMatchObject({
    ...{ encoding, qubits: spelt.length, couplings },
    ...{ smallest: Math.min(...sizes), largest: Math.max(...sizes) },
  });
});

test('bits that break their encoding are no answer, though their ones add up to the budget', async () => {
  const problem = dynamic({ assets: 2, periods: 1, bits: 2, budget: 3 });
  const statusOf = async (encoding, bits) => (await score(problem, { bits }, { encoding, bound: false })).status;
  expect(await statusOf('unary', [1, 0, 1, 0, 1, 0])).toBe('feasible');
  expect(await statusOf('domain-wall', [1, 0, 1, 0, 1, 0])).toBe('infeasible');
  expect(await statusOf('one-hot', [0, 0, 0, 1, 0, 0, 0, 0])).toBe('infeasible');
  expect(await statusOf('one-hot', [0, 1, 1, 0, 1, 0, 0, 0])).toBe('infeasible');
});

test('what an encoding cannot express is refused by name', async () => {
  const withFees = dynamic({ bits: 2, tradeCost: { linear: 0.01 } });
  const binary = { encoding: 'binary' };
  expect(() => toQubo(withFees, binary)).toThrow('the binary encoding cannot express linear fees exactly');
  await expect(solve(dynamic({ bits: 2, maxAssets: 1 }), { ...binary, solver: 'annealing' })).rejects.toThrow(
    'number of assets',
  );
  expect(() => convert(small, 'lp', binary)).toThrow('no QUBO');
  await expect(solve(fromQubo({ linear: [1] }), binary)).rejects.toThrow('in bits already');
  const keeping = { solver: 'vqe', options: { ansatz: 'budget-preserving' } };
  await expect(solve(small, { ...keeping, encoding: 'one-hot' })).rejects.toThrow('would not keep one-hot bits valid');
  expect((await solve(small, { ...keeping, encoding: 'unary' })).details.drawn.feasibleShare).toBe(1);
});

const SAMPLERS = {
  annealing: { reads: 20, sweeps: 50 },
  'digital-annealing': { reads: 5, sweeps: 300 },
  'quantum-annealing': { reads: 5, sweeps: 50 },
  'simulated-bifurcation': { reads: 8, sweeps: 200 },
  'bulk-search': { batches: 20 },
  mps: { form: 'qubit' },
  vqe: { ansatz: 'staircase', depth: 1, engine: 'mps', restarts: 1, iterations: 150, controls: false },
  'vqe-constrained': { iterations: 60, restarts: 1, rounds: 1, controls: false },
  qaoa: { angles: 'linear-ramp', depth: 1, controls: false },
};

test.each(Object.keys(SAMPLERS))('%s works on each encoding, and its samples are what they say', async (solver) => {
  const { objective: optimum } = await solve(small);
  for (const encoding of ENCODING_NAMES) {
    const form = { encoding, penaltyScale: 1.5 };
    const result = await solve(small, { solver, options: SAMPLERS[solver], ...form });
    const { samples, drawn } = result.details;
    const { qubo, decode } = toQubo(small, form);
    expect(result).toMatchObject(form);
    if (solver !== 'qaoa') expect(result.status).toBe('feasible');
    for (const { bits, ...sample } of samples) {
      const { objective, excess } = judge(small, decode(bits));
      expect(sample).toMatchObject({
        energy: expect.closeTo(energy(qubo, bits), 9),
        objective,
        feasible: excess === 0,
      });
    }
    expect(new Set(samples.map(({ bits }) => bits.join())).size).toBe(samples.length);
    const feasible = samples.filter((sample) => sample.feasible);
    expect(samples.slice(0, feasible.length)).toEqual(feasible.toSorted((a, b) => a.objective - b.objective));
    const shareOf = (some) => sum(some.map(({ count }) => count)) / drawn.count;
    if (samples.length < 1000) expect(shareOf(samples)).toBe(1);
    expect(drawn.feasibleShare).toBe(shareOf(feasible));
    expect(drawn.optimumShare).toBe(shareOf(feasible.filter(({ objective }) => objective < optimum + 1e-12)));
  }
});

test('the budget form of mps spells its samples, and a report writes them beside the optimum', async () => {
  const result = await solve(small, { solver: 'mps' });
  const [{ bits, objective }] = result.details.samples;
  expect(await score(small, { bits })).toMatchObject({ objective, energy: expect.closeTo(objective, 12) });
  const document = resultDocument(small, result, true);
  const [first] = parse(
    toCsv(
      document.tables.find(({ id }) => id === 'samples'),
      '',
    ),
    { columns: true },
  );
  expect(first).toMatchObject({ bits: bits.join(' '), feasible: 'yes', objective: String(objective) });
  expect(await toSvg(document.charts().at(-1), '')).toContain('dashed: the optimum');
});

test('samples beyond those that are listed still count', () => {
  const samples = new Samples();
  for (const k of range(9000)) {
    const bits = Uint8Array.from(range(14), (i) => ((9000 - k) >> i) & 1);
    samples.add(bits, { objective: 9000 - k, excess: k % 3 }, () => 0);
  }
  const { samples: listed, drawn } = samples.details;
  expect(listed.map(({ objective }) => objective)).toEqual(range(1000).map((k) => 3 * (k + 1)));
  expect(drawn).toMatchObject({ count: 9000, feasibleShare: 1 / 3, objective: 3, bestShare: 1 / 9000 });
});

test.each([
  ['annealing', { sweeps: 5 }],
  ['bulk-search', { batches: 1 }],
  ['hybrid', { rounds: 1 }],
  ['exhaustive', { over: 'bits' }],
  ['vqe', { ansatz: 'staircase', iterations: 2, restarts: 1, controls: false }],
])('the scale of the penalty means the same to %s', async (solver, options) => {
  const { details } = await solve(small, { solver, options, penaltyScale: 2.5, bound: false });
  expect(details.penalties).toEqual(
    toQubo(small).penalties.map(({ weight, centre }) => ({ weight: 2.5 * weight, centre })),
  );
});

test('under a weak penalty, trying every bit string proves no more than its lowest energy', async () => {
  for (const { problem, encodings, optimum } of range(20).map((seed) => encodingCase(seed, 12))) {
    const settings = { solver: 'exhaustive', options: { over: 'bits' }, encoding: encodings[0], bound: false };
    const weak = await solve(problem, { ...settings, penaltyScale: 0.01 });
    expect(weak.bound).toBeLessThanOrEqual(optimum + 1e-9 * Math.abs(optimum));
    expect((await solve(problem, settings)).status).toBe('optimal');
  }
});

test.each([
  [{ solver: 'exact', encoding: 'unary' }, 'encoding has no effect, as exact never sees the QUBO'],
  [{ solver: 'mps', penaltyScale: 2 }, 'give --set form=qubit'],
  [{ solver: 'vqe', penaltyScale: 2 }, 'penaltyScale has no effect, as there is no penalty'],
  [{ solver: 'vqe', options: { ansatz: 'staircase', penaltyStart: 0.5, iterations: 2 } }, 'penaltyStart has no effect'],
  [{ solver: 'qaoa', options: { warmStartDoubt: 0.1, iterations: 2 } }, 'there is no warmStart'],
  [{ solver: 'annealing', encoding: 'unary', options: { penaltyStart: 0.5, sweeps: 5 } }, undefined],
])('a setting that can change nothing says so: %j', async (settings, words) => {
  const notes = (await solve(small, { ...settings, bound: false })).notes.filter((note) => note.includes('no effect'));
  expect(notes).toEqual(words ? [expect.stringContaining(words)] : []);
});

test('a comparison runs on the chosen QUBO, and gives its cost', async () => {
  const settings = { sizes: ['3x2x2x3'], solvers: ['annealing'], encoding: 'one-hot' };
  const { columns, cells, summary } = await compare(syntheticMarket({ assets: 6, years: 1 }), settings);
  // Ten portfolios a period, each with one spelling among the 2^12 strings.
  expect(columns[0]).toMatchObject({
    qubits: 24,
    qubo: { logFeasibleShare: expect.closeTo(2 * Math.log10(10 / 2 ** 12), 9) },
  });
  expect(cells[1].result).toMatchObject({ encoding: 'one-hot', details: { qubits: 24 } });
  expect(summary[1].feasibleShare.median).toBe(cells[1].result.details.drawn.feasibleShare);
});

test('a grid steps lists together, gives each setting a column, and draws against each that varies', async () => {
  const grid = (together) => `
    data: { synthetic: { assets: 6, years: 1 } }
    sizes: 3x2x2x3
    encoding: [binary, one-hot]
    penaltyScale: [0.1, 1, 10]
    together: ${together}
    solvers: [myopic, { name: annealing, options: { sweeps: [5, 5, 50], reads: 4 } }]`;
  const folder = scratchFolder({ 'a.yaml': grid('[penaltyScale, sweeps]'), 'b.yaml': grid('[encoding, sweeps]') });
  const run = (name) => runExperiment(join(folder, name), { out: join(folder, 'out'), threads: 1 });
  const summary = await run('a.yaml');
  expect(summary.counts.cells).toBe(1 + 6);
  expect(summary.notes.join()).toContain('no effect on myopic');
  const document = runDocument(summary, true);
  const rows = parse(toCsv(document.tables[0], ''), { columns: true }).filter(({ solver }) => solver !== 'myopic');
  expect(
    rows.map(({ encoding, penaltyScale, sweeps, reads }) => [encoding, penaltyScale, sweeps, reads].join()),
  ).toEqual(
    ['binary', 'one-hot'].flatMap((encoding) => ['0.1,5', '1,5', '10,50'].map((pair) => `${encoding},${pair},4`)),
  );
  const ids = ['gap', 'feasibleshare'].flatMap((figure) =>
    ['encoding', 'penaltyscale', 'sweeps'].map((by) => `${figure}-by-${by}`),
  );
  expect(document.charts().map(({ id }) => id)).toEqual(expect.arrayContaining(ids));
  const byPenalty = document.charts().find(({ id }) => id === 'gap-by-penaltyscale');
  expect(await toSvg(byPenalty, '')).toContain('for a log scale');
  await expect(run('b.yaml')).rejects.toThrow('encoding and sweeps have 2 and 3 values');
});
