import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { medianInterval, medianRanks } from '../../src/statistics/median.js';
import { holm, signedRankTest } from '../../src/statistics/signed-rank.js';
import { fitSlope } from '../../src/statistics/slope.js';
import { estimateOf } from '../../src/study/repeats/estimate.js';
import { exponentOf, growthPoint } from '../../src/study/repeats/growth.js';
import { pairsOf } from '../../src/study/repeats/pairs.js';

const scipy = JSON.parse(readFileSync(new URL('scipy-cases.json', import.meta.url), 'utf8'));

test("p-values equal SciPy's, with ties and zeros too", () => {
  for (const { differences, p } of scipy.tests) expect(signedRankTest(differences)).toBeCloseTo(p, 12);
});

test("intervals of medians and of slopes equal SciPy's", () => {
  for (const { values, median, low, high } of scipy.intervals)
    expect(medianInterval(values)).toEqual({ median: expect.closeTo(median, 12), low, high });
  for (const { xs, ys, ...fit } of scipy.slopes)
    for (const [key, value] of Object.entries(fit)) expect(fitSlope(xs, ys)[key]).toBeCloseTo(value, 6);
});

test('under six values the interval is the range, and says what confidence that has', () => {
  expect(medianInterval([3, 1, 2, 9, 4])).toEqual({ median: 3, low: 1, high: 9 });
  expect([1, 2, 5, 6].map((count) => medianRanks(count).confidence)).toEqual(
    [0, 0.5, 15 / 16, 31 / 32].map((value) => expect.closeTo(value, 12)),
  );
});

test("Holm's correction is that of the textbook", () => {
  expect(holm([0.01, 0.04, 0.03, 0.005])).toEqual([0.03, 0.06, 0.06, 0.02].map((p) => expect.closeTo(p, 12)));
});

const runsOf = (windows, seeds, objectiveOf) =>
  range(windows).flatMap((window) =>
    range(seeds).map((seed) => {
      const objective = objectiveOf(window, seed);
      return { window, seed, objective, figures: { gap: objective, profit: objective < Infinity ? -objective : null } };
    }),
  );

test.each([
  [10, 5],
  [30, 3],
  [1, 20],
])('two solvers that are alike are seldom called different, on %i windows and %i seeds', (windows, seeds) => {
  const random = new Random(windows);
  const called = range(1000).filter(() => {
    // Each is lucky on some windows, for all of its seeds at once. A test over runs would take that for a difference.
    const solver = () => {
      const luck = range(windows).map(() => (windows > 1 ? random.normal() : 0));
      return runsOf(windows, seeds, (window) => Math.max(0, Math.round(4 * (luck[window] + random.normal()))));
    };
    const [{ p }] = pairsOf(Object.entries({ a: solver(), b: solver() }), windows > 1 ? 'window' : 'seed');
    return p <= 0.05;
  });
  expect(called.length).toBeLessThanOrEqual(70);
  expect(called.length).toBeGreaterThan(10);
});

test('pairs count windows, a run without a plan loses, and the p-values are corrected for the pairs', () => {
  const solvers = {
    a: runsOf(8, 3, (window) => window),
    b: runsOf(8, 3, (window, seed) => (window === 0 ? Infinity : window + 0.1 * window * seed)),
    c: runsOf(8, 3, (window) => window + 1e-14),
    declined: [],
  };
  expect(pairsOf(Object.entries(solvers), 'window')).toEqual([
    { solvers: ['a', 'b'], unit: 'window', wins: 8, ties: 0, losses: 0, p: 3 / 128 },
    { solvers: ['a', 'c'], unit: 'window', wins: 0, ties: 8, losses: 0, p: 1 },
    { solvers: ['b', 'c'], unit: 'window', wins: 0, ties: 0, losses: 8, p: 3 / 128 },
  ]);
});

test('five windows, or seeds that change nothing, get no p-value', () => {
  const pOf = (windows, seeds, unit) =>
    pairsOf(Object.entries({ a: runsOf(windows, seeds, () => 0), b: runsOf(windows, seeds, () => 1) }), unit)[0].p;
  expect([pOf(5, 100, 'window'), pOf(1, 100, 'seed'), pOf(6, 1, 'window')]).toEqual([null, null, 1 / 32]);
});

test('a run without a plan counts as an endless gap', () => {
  const runs = (lacking) => runsOf(1, 5, (_, seed) => (seed < lacking ? Infinity : seed));
  expect(estimateOf(runs(2), 'seed', 'gap')).toEqual({ median: 4, low: 2, high: null });
  expect(estimateOf(runs(3), 'seed', 'gap').median).toBeNull();
  expect(estimateOf(runs(2), 'seed', 'profit')).toEqual({ median: -3, low: -4, high: -2 });
});

test('runs that never got there raise the time, and a size that none reached leaves a lower limit', () => {
  const [hit, miss] = [
    (seconds) => ({ seconds: 2 * seconds, secondsToGap: seconds }),
    { seconds: 5, secondsToGap: null },
  ];
  expect(growthPoint('S', 20, [hit(1), miss, hit(3), miss])).toMatchObject({ runs: 4, reached: 2, seconds: 7 });
  const square = [10, 20, 40, 80].map((qubits) => growthPoint('', qubits, [hit(1e-4 * qubits ** 2)]));
  expect(exponentOf(square)).toMatchObject({
    value: expect.closeTo(2, 9),
    high: expect.closeTo(2, 6),
    isLowerLimit: false,
  });
  const beyond = exponentOf([...square, growthPoint('', 160, [miss])]);
  expect(beyond).toMatchObject({ high: null, isLowerLimit: true });
  expect(beyond.value).toBeGreaterThan(2);
  expect(exponentOf([growthPoint('', 5, [miss]), ...square])).toBeNull();
  expect(exponentOf(square.slice(0, 2))).toBeNull();
});
