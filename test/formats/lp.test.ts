import { expect, test } from 'vitest';
import { convert } from '../../src/formats/convert.js';
import { parseQubo } from '../../src/formats/qubo-text.js';
import { objective } from '../../src/model/score.js';
import { trajectoryProblem } from '../../src/model/trajectory.js';
import { readProblem } from '../../src/node/read-problem.js';
import { solveLp, withoutIntegrality } from '../support/highs.js';
import { bruteForce, dynamic, frictions, isFeasible } from '../support/problems.js';
import { needSharedData, sharedData } from '../support/shared.js';

const lp = (problem) => [...convert(problem, 'lp')].join('');
const unitsIn = (problem, values) =>
  Float64Array.from(problem.periods.flatMap((_, t) => problem.assets.map((_, n) => values[`u_${t}_${n}`])));

test.each([
  { form: 'paper', seed: 1 },
  { form: 'qoblib', seed: 2 },
  { seed: 3, capital: 1, minNet: -1, fee: 0.01 },
  { seed: 4, capital: 0, minNet: 0, loanRate: 0.01 },
])('without risk, HiGHS finds the enumerated optimum of %j', async (shape) => {
  const problem = frictions({ assets: 2, periods: 3, maxPerAsset: 2, maxUnits: 3, riskWeight: 0, ...shape });
  const found = await solveLp(lp(problem));
  const units = Int32Array.from(unitsIn(problem, found.values), Math.round);
  expect(found.objective).toBeCloseTo(bruteForce(problem), 5);
  expect(objective(problem, units)).toBeCloseTo(found.objective, 5);
  expect(isFeasible(problem, units)).toBe(true);
});

test('linear fees count from the initial holdings', async () => {
  const base = frictions({ assets: 2, periods: 3, maxPerAsset: 2, riskWeight: 0 });
  const problem = trajectoryProblem({ ...base, initial: Float64Array.of(1, -4) });
  expect((await solveLp(lp(problem))).objective).toBeCloseTo(bruteForce(problem), 5);
});

test("HiGHS finds QOBLIB's optimum at risk 0", async (context) => {
  needSharedData(context);
  const problem = await readProblem(sharedData('qoblib/po_a010_t10_orig'), { risk: 0 });
  expect((await solveLp(lp(problem))).objective).toBeCloseTo(-110541, 4);
});

test('the relaxed quadratic model has the optimum that calculus gives', async () => {
  const covariance = [
    [2, 1],
    [1, 4],
  ];
  const problem = dynamic({
    ...{ assets: 2, periods: 2, bits: 2, budget: 2, riskAversion: 1, fee: 1, initial: [2, 0] },
    returns: [
      [1, 2],
      [0, 3],
    ],
    covariances: [covariance, covariance],
  });
  // With x and y the first asset's weights, H = (2x² − 2x) + (2y² − 1) + 2(x − 1)² + 2(y − x)²: least at x = 0.6, y = 0.3.
  const found = await solveLp(withoutIntegrality(lp(problem)));
  expect(found.objective).toBeCloseTo(-0.8, 6);
  expect([...unitsIn(problem, found.values)]).toEqual([1.2, 0.8, 0.6, 1.4].map((units) => expect.closeTo(units, 5)));
});

test('a bare QUBO keeps its offset, its couplings and its binary variables', async () => {
  const text = (content) => lp(parseQubo(content, 'q'));
  expect(await solveLp(text('# offset=5\n0 0 -2\n1 1 3\n2 2 -1e-7'))).toMatchObject({
    objective: expect.closeTo(3, 5),
    values: { x_0: 1, x_1: 0 },
  });
  expect(text('0 0 1\n0 1 -3\n1 2 0.25')).toMatch(
    /\+ 1 x_0 \+ 0 x_1 \+ 0 x_2 \+ \[ - 6 x_0 \* x_1 \+ 0.5 x_1 \* x_2 \] \/ 2\n[^]*Binaries\n x_0 x_1 x_2\nEnd\n$/,
  );
});

test('any asset names give the same model, in short ASCII lines', async () => {
  const problem = frictions({ assets: 3, riskWeight: 0 });
  const text = lp({ ...problem, assets: ['e1 + x\nEnd', 'Société [A]', 'x'.repeat(1000)] });
  expect(text.split('\n').filter((line) => !/^[ -~]{0,100}$/.test(line))).toEqual([]);
  expect(await solveLp(text)).toEqual(await solveLp(lp(problem)));
});
