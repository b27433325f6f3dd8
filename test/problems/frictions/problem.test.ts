import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { argmin, range, sum, toRows } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { objective, termValues, violations } from '../../../src/model/score.js';
import { readProblem } from '../../../src/node/read-problem.js';
import { encodeAsQoblib } from '../../../src/problems/frictions/qoblib-layout.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { encode } from '../../../src/qubo/encode.js';
import { energy } from '../../../src/qubo/qubo.js';
import { solve } from '../../../src/catalogue/solve.js';
import { encodedSize } from '../../../src/qubo/size.js';
import { reportPlan } from '../../../src/solver/result.js';
import { bitsOf, bruteForce, everyPlan, frictions, frictionsSpec, header, isFeasible } from '../../support/problems.js';
import { needSharedData, sharedData } from '../../support/shared.js';

/** The objective at the default rates, term by term, as the manual's table has it. */
function plainTerms({ form, prices, covariances, riskWeight }, v) {
  const r = form === 'qoblib' ? (x) => Math.sign(x) * Math.floor(Math.abs(x) + 0.5) : (x) => x;
  const p = (t, i) => (100000 * prices[t][i]) / prices[0][i];
  const terms = { return: 0, risk: 0, trading: 0, liquidation: 0, loan: 0, interest: 0 };
  const last = v.length - 1;
  for (let t = 0; t <= last; t++) {
    for (let i = 0; i < v[t].length; i++) {
      for (let j = 0; j < v[t].length; j++)
        terms.risk += r(riskWeight * covariances[t][i][j] * p(t, i) * p(t, j)) * v[t][i] * v[t][j];
      if (form === 'paper' || t < last) {
        terms.return -= r(p(t + 1, i) - p(t, i)) * v[t][i];
        terms.trading += r(0.001 * p(t, i)) * Math.abs(v[t][i] - (t > 0 ? v[t - 1][i] : 0));
      }
      if (t === last) terms.liquidation += r(0.001 * p(t, i)) * Math.abs(v[t][i]);
      terms.loan += r(0.000025 * p(t, i)) * Math.max(-v[t][i], 0);
    }
    terms.interest -= 10 * (10 - sum(v[t]));
  }
  return terms;
}

test.each(['paper', 'qoblib'])('the %s form follows its formulas, and has its limits', (form) => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 4 }), (seed, assets, periods) => {
      const spec = frictionsSpec({ seed, assets, periods, form, maxUnits: 12 });
      const problem = parseProblem(spec);
      const random = new Random(seed);
      const units = Int32Array.from({ length: assets * periods }, () => random.below(7) - 3);
      const v = toRows(units, assets);
      const expected = plainTerms(spec, v);
      for (const [name, value] of Object.entries(termValues(problem, units)))
        expect(value, name).toBeCloseTo(expected[name], 7);
      expect(objective(problem, units)).toBeCloseTo(sum(Object.values(expected)), 7);
      const allowed = v.every((row) => sum(row) >= -5 && sum(row) <= 10 && sum(row.map(Math.abs)) <= 12);
      expect(violations(problem, units).length === 0).toBe(allowed);
    }),
  );
});

test('the economic figures of a short position, worked by hand', () => {
  const problem = parseProblem({
    ...header,
    model: 'frictions',
    assets: ['A'],
    periods: ['Monday'],
    riskWeight: 1,
    maxUnits: 3,
    prices: [[50], [49]],
    covariances: [[[1e-4]]],
  });
  // Two units gain 4000, pay 200 each way and 5 for the loan; twelve units of cash earn 120.
  expect(reportPlan(problem, Int32Array.of(-2)).metrics).toEqual({
    profit: expect.closeTo(3715, 8),
    volatility: expect.closeTo(2000, 8),
    sharpe: expect.closeTo(((3715 - 100) / 2000) * Math.sqrt(252), 8),
    fees: 400,
  });
});

const tiny = fc
  .record({
    seed: fc.nat(),
    form: fc.constantFrom('paper', 'qoblib'),
    assets: fc.integer({ min: 1, max: 3 }),
    periods: fc.integer({ min: 1, max: 2 }),
    maxPerAsset: fc.integer({ min: 1, max: 2 }),
    maxUnits: fc.integer({ min: 1, max: 3 }),
    capital: fc.integer({ min: 0, max: 2 }),
    minNet: fc.integer({ min: -1, max: 0 }),
    riskWeight: fc.constantFrom(0, 1e-4, 1e-2),
    fee: fc.constantFrom(0, 0.001, 0.02),
  })
  .map(frictions)
  .filter((problem) => encodedSize(problem) <= 13);

test("a feasible plan's cheapest bit string is worth its objective, and the ground state is feasible", () => {
  // Market-neutral with room for one unit only: the way back from a long and a short takes two steps.
  const neutral = frictions({
    ...{ assets: 2, periods: 1, maxPerAsset: 1, maxUnits: 1, capital: 0, minNet: 0, riskWeight: 0 },
    prices: [
      [100, 100],
      [110, 90],
    ],
  });
  fc.assert(
    fc.property(tiny, (problem) => {
      const { qubo, decode, bitsOf: spell } = encode(problem);
      const strings = range(2 ** qubo.size).map((index) => bitsOf(index, qubo.size));
      const energies = strings.map((bits) => energy(qubo, bits));
      const cheapest = new Map();
      strings.forEach((bits, k) => {
        const key = decode(bits).join();
        cheapest.set(key, Math.min(cheapest.get(key) ?? Infinity, energies[k]));
      });
      for (const units of everyPlan(problem)) {
        if (!isFeasible(problem, units)) continue;
        expect(cheapest.get(units.join())).toBeCloseTo(objective(problem, units), 5);
        expect(energy(qubo, spell(units))).toBeCloseTo(objective(problem, units), 5);
      }
      const ground = argmin(energies);
      expect(isFeasible(problem, decode(strings[ground]))).toBe(true);
      expect(energies[ground]).toBeCloseTo(bruteForce(problem), 5);
    }),
    { examples: [[neutral]] },
  );
});

test("QOBLIB's layout gives each feasible plan its objective", () => {
  const problem = frictions({ form: 'qoblib', assets: 2, periods: 2 });
  const { qubo, decode, bitsOf: spell } = encodeAsQoblib(problem);
  expect(qubo.size).toBe(2 * (2 * 6 + 11));
  for (const units of everyPlan(problem)) {
    if (!isFeasible(problem, units)) continue;
    expect(energy(qubo, spell(units))).toBe(objective(problem, units));
    expect(decode(spell(units))).toEqual(units);
  }
});

test.for([
  ['po_a010_t10_orig', '0'],
  ['po_a010_t10_orig', '1e-4'],
  ['po_a010_t10_s01', '1e-2'],
  ['po_a010_t15_s00', '1e-5'],
  ['po_a010_t15_orig', '1e-3'],
])('exact proves the published optimum of %s at risk %s', async ([name, risk], context) => {
  needSharedData(context);
  const rows = readFileSync(sharedData('qoblib/records.csv'), 'utf8').split('\n');
  const record = Number(rows.find((row) => row.startsWith(`${name},${risk},`)).split(',')[2]);
  const problem = await readProblem(sharedData(`qoblib/${name}`), { risk: Number(risk) });
  expect(await solve(problem, { solver: 'exact' })).toMatchObject({ status: 'optimal', objective: record });
});
