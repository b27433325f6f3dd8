import { expect, test } from 'vitest';
import { solve } from '../../../src/catalogue/solve.js';
import { range } from '../../../src/core/arrays.js';
import { convert } from '../../../src/formats/convert.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { solveLp } from '../../support/highs.js';
import { optimumOf } from '../../support/holding-cases.js';
import { enumerated, mandateSpec } from '../../support/mandate.js';
import { dynamic } from '../../support/problems.js';
import { BY_TREE, fine, testAgainstEnumeration } from './holding-proof.js';

testAgainstEnumeration(range(400).map((k) => 1000 + k));

test('it proves the optimum of a mandate, as enumeration in weights finds it', async () => {
  for (const seed of range(8)) {
    const spec = mandateSpec(seed);
    const [{ status, objective }, optimum] = [await solve(parseProblem(spec), BY_TREE), enumerated(spec)];
    if (optimum === Infinity) expect(status).toBe('infeasible');
    else expect({ status, objective }).toEqual({ status: 'optimal', objective: expect.closeTo(optimum, 11) });
  }
});

test('on a fine grid, with fractions held at first, it proves the optimum of the grid itself', async () => {
  for (const seed of range(3)) {
    const rules = { maxAssets: 2, minWeight: 0.15, maxTurnover: 0.9, initial: [70.4, 49.85, 29.75] };
    const problem = dynamic({
      seed,
      periods: 2,
      bits: 8,
      budget: 150,
      riskAversion: 50,
      tradeCost: { linear: 0.003 },
      ...rules,
    });
    expect(await solve(problem, BY_TREE)).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(optimumOf(problem), 12),
    });
  }
});

test.each([1, 2])('without risk it agrees with HiGHS: seed %i', async (seed) => {
  const rules = { bits: 6, budget: 100, bands: { max: 0.4 }, initial: range(10).map((n) => 5.5 + n) };
  const problem = fine({ seed, riskAversion: 0, maxTurnover: 1.1, ...rules });
  const { objective } = await solveLp([...convert(problem, 'lp')].join(''));
  expect(await solve(problem, BY_TREE)).toMatchObject({ status: 'optimal', objective: expect.closeTo(objective, 7) });
});
