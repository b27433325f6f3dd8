import { expect, test } from 'vitest';
import { convexShifts } from '../../../src/classical/relaxation/convex-risk.js';
import { CoreSearch } from '../../../src/classical/search/core-search.js';
import { costTable, tabuModel } from '../../../src/classical/search/tabu.js';
import { range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { periodCost } from '../../../src/model/costs.js';
import { PortfolioList } from '../../../src/model/portfolio-list.js';
import { periodProblem } from '../../../src/model/trajectory.js';
import { proofCase } from '../../support/proof-cases.js';
import { isFeasible } from '../../support/problems.js';

test("walks on a core keep the limits, and reach a small period's optimum", () => {
  // Where longs must equal shorts, a position opens only by two additions at once, which the other walks make.
  const cases = range(80)
    .map((seed) => periodProblem(proofCase(seed), 0))
    .filter(({ spec }) => !spec.groups && !(spec.capital === 0 && spec.minNet === 0));
  const reached = cases.filter((problem) => {
    const [list, model, random] = [new PortfolioList(problem), tabuModel(problem), new Random(1)];
    const search = new CoreSearch(model, convexShifts(problem.costs.quadratic));
    const found = range(6).flatMap(() =>
      search.search(0, costTable(model, 0), list.at(random.below(list.count)).slice(), 40, random),
    );
    for (const portfolio of found) expect(isFeasible(problem, portfolio)).toBe(true);
    const lowest = Math.min(...found.map((portfolio) => periodCost(problem.costs, 0, portfolio)));
    return lowest < list.search(0, { most: 1 }).cost[0] + 1e-9;
  });
  expect(reached).toHaveLength(cases.length);
});
