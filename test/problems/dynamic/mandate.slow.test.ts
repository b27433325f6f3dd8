import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert, parseProblem, solve, toQubo } from '../../../src/index.js';
import { energy } from '../../../src/qubo/qubo.js';
import { findSolver } from '../../../src/catalogue/solvers.js';
import { declineReason } from '../../../src/solver/run-solver.js';
import { solveLp } from '../../support/highs.js';
import { enumerated, mandateSpec, planCost } from '../../support/mandate.js';
import { dynamicSpec } from '../../support/problems.js';

const property = (numRuns, check) => fc.assert(fc.asyncProperty(fc.nat(), check), { numRuns });

describe('with all the limits at once', () => {
  test.each([
    ['exact', 150],
    ['auto', 20],
    ['pooled-search', 60],
  ])('%s equals an enumeration, or names limits that cannot be met', (solver, runs) =>
    property(runs, async (seed) => {
      const spec = mandateSpec(seed);
      const [optimum, result] = [enumerated(spec), await solve(parseProblem(spec), { solver, bound: false })];
      if (optimum === Infinity) {
        expect(result.conflict.length).toBeGreaterThan(0);
        return;
      }
      expect(result.objective).toBeCloseTo(optimum, 10);
      expect(planCost(spec, result.holdings)).toBeCloseTo(optimum, 10);
    }),
  );

  test.each(['exhaustive', 'branch-and-bound'])('%s proves the enumerated optimum', (solver) =>
    property(15, async (seed) => {
      const spec = mandateSpec(seed, { assets: 4, periods: 2, budget: 5 });
      const [optimum, result] = [enumerated(spec), await solve(parseProblem(spec), { solver })];
      expect(result.status).toBe(optimum === Infinity ? 'infeasible' : 'optimal');
      if (optimum < Infinity) expect(result.objective).toBeCloseTo(optimum, 10);
    }),
  );

  test("the relaxation's bound is valid, and rises under a cap on turnover", async () => {
    const boundOf = async (spec) =>
      (await solve(parseProblem(spec), { solver: 'relaxation', options: { iterations: 500 } })).bound;
    await property(30, async (seed) => {
      const spec = mandateSpec(seed);
      if (enumerated(spec) < Infinity) expect(await boundOf(spec)).toBeLessThanOrEqual(enumerated(spec) + 1e-12);
    });
    const free = dynamicSpec({ assets: 4, periods: 3, bits: 3, budget: 10, fee: 0, initial: [3, 3, 2, 2] });
    const capped = { ...free, maxTurnover: 0.2 };
    expect(await boundOf(capped)).toBeGreaterThan(enumerated(free) + 0.9 * (enumerated(capped) - enumerated(free)));
  });

  test('HiGHS finds that optimum in the LP file', () =>
    property(15, async (seed) => {
      const spec = mandateSpec(seed, { riskAversion: 0, tradeCost: { linear: 0.005 } });
      const found = await solveLp([...convert(parseProblem(spec), 'lp')].join(''));
      if (enumerated(spec) === Infinity) expect(found.status).toBe('Infeasible');
      else expect(found.objective).toBeCloseTo(enumerated(spec), 8);
    }));

  test("a feasible plan's bits have its objective as their energy", () =>
    property(30, async (seed) => {
      const problem = parseProblem(mandateSpec(seed));
      const { status, holdings, objective } = await solve(problem, { solver: 'exact' });
      if (status === 'infeasible') return;
      const { qubo, bitsOf, decode } = toQubo(problem);
      const bits = bitsOf(Int32Array.from(holdings.flat()));
      expect([...decode(bits)]).toEqual(holdings.flat());
      expect(energy(qubo, bits)).toBeCloseTo(objective, 7);
    }));

  test('mps conserves all but the cap on turnover, which it takes too', async () => {
    expect(declineReason(findSolver('mps'), parseProblem(mandateSpec(1)))).toBeUndefined();
    await property(15, async (seed) => {
      const spec = mandateSpec(seed, { maxTurnover: undefined });
      const result = await solve(parseProblem(spec), { solver: 'mps', bound: false });
      expect(result.holdings ? planCost(spec, result.holdings) : Infinity).toBeCloseTo(enumerated(spec), 10);
    });
  });
});
