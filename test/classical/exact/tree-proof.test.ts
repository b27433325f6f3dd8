import { expect, test } from 'vitest';
import { exact } from '../../../src/classical/exact/exact.js';
import { treeSearch } from '../../../src/classical/exact/tree-search.js';
import { convexShifts } from '../../../src/classical/relaxation/convex-risk.js';
import { range } from '../../../src/core/arrays.js';
import { holdingCost } from '../../../src/model/costs.js';
import { PortfolioList } from '../../../src/model/portfolio-list.js';
import { levelCount } from '../../../src/model/trajectory.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { proofCase } from '../../support/proof-cases.js';
import { frictions } from '../../support/problems.js';

const BY_TREES = { method: 'trees' };

test("a period's tree lists exactly the portfolios under a ceiling", async () => {
  for (const seed of range(60)) {
    const problem = proofCase(seed);
    const { costs, lower } = problem;
    const [list, levels] = [new PortfolioList(problem), levelCount(problem)];
    const cheapest = list.search(0, { most: 40 }).cost;
    const ceiling = cheapest.at(-1) + 1e-7 * (cheapest.at(-1) - cheapest[0] || 1);
    const table = new Float64Array(lower.length * levels).map((_, at) => {
      const n = Math.floor(at / levels);
      return holdingCost(costs, n, lower[n] + (at % levels));
    });
    const { found, floor } = await treeSearch.run({
      ...{ shape: problem, start: new Float64Array(lower.length), ceiling },
      cost: { quadratic: costs.quadratic[0], shift: convexShifts(costs.quadratic)[0], table },
      ...{ most: Infinity, allowance: Infinity, deadline: Infinity },
    });
    const wanted = [...list.search(0, { ceiling }).index].map((s) => list.at(s).join());
    expect(found.map(({ portfolio }) => portfolio.join()).sort(), `seed ${seed}`).toEqual(wanted.sort());
    expect(floor).toBe(ceiling);
  }
});

test('the trees prove what listing proves', async () => {
  for (const seed of range(30)) {
    const problem = proofCase(1000 + seed);
    const { objective } = await runSolver(exact, problem);
    const result = await runSolver(exact, problem, { options: BY_TREES });
    expect(result, `seed ${seed}`).toMatchObject({ status: 'optimal', objective: expect.closeTo(objective, 7) });
  }
});

test('a proof that is stopped at any step claims nothing, and leaves a valid bound', async () => {
  const problem = frictions({ assets: 9, periods: 6, maxUnits: 5, riskWeight: 3e-3, fee: 0.004 });
  const { objective } = await runSolver(exact, problem);
  const { steps } = await runSolver(exact, problem, { options: BY_TREES });
  const bounds = [];
  for (const last of range(steps.length - 1).filter((step) => step % 3 === 0)) {
    const controller = new AbortController();
    let step = 0;
    const observer = () => step++ === last && controller.abort();
    const result = await runSolver(exact, problem, { options: BY_TREES, observer, signal: controller.signal });
    if (result.status === 'optimal') expect(result.objective).toBeCloseTo(objective, 7);
    else bounds.push(result.bound);
  }
  expect(new Set(bounds).size).toBeGreaterThan(2);
  expect(Math.max(...bounds)).toBeLessThanOrEqual(objective);
});
