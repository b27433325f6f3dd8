import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { estimatorFor } from '../../src/market/estimators.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { prepare } from '../../src/problems/prepare.js';
import { needPython, runPython } from '../support/python.js';

test('the weighted and the shrunk covariance are those of pandas and scikit-learn', async (context) => {
  await needPython(context, 'pandas', 'sklearn');
  const random = new Random(1);
  const market = range(40).map(() => random.normal());
  const series = range(5).map((n) => Float64Array.from(market, (common) => common + (1 + n) * random.normal()));
  const expected = await runPython(
    `import pandas, sklearn.covariance
frame = pandas.DataFrame(data).T.iloc[5:35]
result = [frame.ewm(halflife=7).cov().iloc[-5:].values.ravel().tolist(), sklearn.covariance.ledoit_wolf(frame)[0].ravel().tolist()]`,
    series.map((returns) => [...returns]),
  );
  [{ estimator: 'ewma', halfLife: 7 }, { estimator: 'ledoit-wolf' }].forEach((options, k) => {
    expect([...estimatorFor(syntheticMarket({ assets: 5 }), options).covariance(series, 5, 35)]).toEqual(
      expected[k].map((value) => expect.closeTo(value, 10)),
    );
  });
});

test("a user's own yearly figures reach every model, by name and at its horizon", () => {
  const prices = syntheticMarket({ assets: 3, years: 1 });
  const [a, b, c] = prices.assets;
  const own = {
    expectedReturns: { [c]: 0.252, [a]: 0, [b]: 0.1 },
    covariance: { assets: [c, b, a], matrix: [0.252, 0, 0.02, 0, 0.1, 0, 0.02, 0, 0.3] },
  };
  const shares = prepare(prices, { model: 'shares', ...own }).spec;
  expect([shares.returns[2], shares.covariance[0][2]]).toEqual([expect.closeTo(0.252, 12), expect.closeTo(0.02, 12)]);
  const dynamic = prepare(prices, { size: 'XS', clusters: 'all', ...own }).spec;
  expect([dynamic.returns[1][2], dynamic.covariances[1][2][2]]).toEqual([
    expect.closeTo(0.021, 12),
    expect.closeTo(0.001, 12),
  ]);
  const frictions = prepare(prices, { model: 'frictions', risk: 0, maxUnits: 3, ...own }).spec;
  expect(frictions.prices[1][2] / frictions.prices[0][2]).toBeCloseTo(1.001, 12);
  expect(() => prepare(prices, { model: 'shares', expectedReturns: { [a]: 1 } })).toThrow(
    `"${b}" has prices, but no figure here`,
  );
});
