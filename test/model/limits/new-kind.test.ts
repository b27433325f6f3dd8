// A kind of limit that the product has never heard of, defined here by its usage alone.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { convert, score, solve, toQubo } from '../../../src/index.js';
import { LIMIT_KINDS } from '../../../src/model/limits/kinds.js';
import { trajectoryProblem } from '../../../src/model/trajectory.js';
import { solveLp } from '../../support/highs.js';
import { bruteForce, dynamic, frictions, isFeasible } from '../../support/problems.js';

/** Odd lots cost a ticket each, the last asset's two, and a short position one more. */
const tickets = (_limit, asset, units) => (Math.abs(units) % 2) * (asset === 2 ? 2 : 1) + Number(units < 0);

beforeAll(() => void (LIMIT_KINDS.tickets = { usage: tickets }));
afterAll(() => void delete LIMIT_KINDS.tickets);

const withTickets = (problem, min, max) =>
  trajectoryProblem({ ...problem, limits: [...problem.limits, { name: 'tickets', kind: 'tickets', min, max }] });

/** HiGHS takes no quadratic objective in whole numbers, so these have neither risk nor a quadratic fee. */
const linear = { riskAversion: 0, tradeCost: { linear: 0.01 } };

describe.each([
  ['a budget', dynamic({ assets: 3, periods: 2, bits: 2, budget: 4, seed: 2, ...linear }), 0, 1],
  ['a lower end', dynamic({ assets: 3, periods: 2, bits: 2, budget: 4, seed: 2, ...linear }), 3, 4],
  [
    'shorts',
    frictions({ assets: 3, periods: 1, maxPerAsset: 2, maxUnits: 5, capital: 2, minNet: -1, riskWeight: 0, seed: 5 }),
    0,
    1,
  ],
])('beside %s', (_, free, min, max) => {
  const problem = withTickets(free, min, max);
  const optimum = bruteForce(problem, { tickets });
  const expectOptimum = (value) => expect(value / optimum).toBeCloseTo(1, 9);

  test('it binds, and the scorer names it', async () => {
    const { holdings, objective } = await solve(free);
    expect(objective).toBeLessThan(optimum);
    const { status, violations } = await score(problem, { holdings });
    expect([status, violations[0].limit]).toEqual(['infeasible', 'tickets']);
  });

  test("the QUBO's ground state is the optimum", async () => {
    const { qubo, decode } = toQubo(problem);
    const { bits, objective } = await solve({ kind: 'qubo', qubo }, { solver: 'exhaustive' });
    expect(isFeasible(problem, decode(bits), { tickets })).toBe(true);
    expectOptimum(objective);
  });

  test('HiGHS finds the optimum in its LP file', async () => {
    expectOptimum((await solveLp([...convert(problem, 'lp')].join(''))).objective);
  });

  test.each(['exact', 'pooled-search', 'branch-and-bound', 'mps'])('%s honours it', async (solver) => {
    const { holdings, objective } = await solve(problem, { solver });
    expect(isFeasible(problem, holdings.flat(), { tickets })).toBe(true);
    expectOptimum(objective);
  });

  test('the relaxation still gives a valid bound', async () => {
    expect((await solve(problem, { solver: 'relaxation' })).bound).toBeLessThanOrEqual(optimum);
  });
});
