import { expect, test } from 'vitest';
import { dot, mean } from '../../src/core/arrays.js';
import { compare, prepare, syntheticMarket } from '../../src/index.js';
import { comparisonDocument } from '../../src/report/documents/comparison.js';

test("the annualised Sharpe ratio is a year's return over a year's volatility", async () => {
  const market = syntheticMarket({ assets: 8, years: 1 });
  const comparison = await compare(market, { sizes: ['S'], solvers: [], model: { periodDays: 10 }, threads: 1 });
  const { returns, covariances } = prepare(market, { size: 'S', periodDays: 10 }).spec;
  const weights = comparison.cells[0].result.holdings.map((row) => row.map((units) => units / 3));
  const gain = 25.2 * mean(weights.map((w, t) => dot(returns[t], w)));
  const variance =
    252 *
    mean(
      weights.map((w, t) =>
        dot(
          w,
          covariances[t].map((row) => dot(row, w)),
        ),
      ),
    );
  const { rows } = comparisonDocument(comparison).tables.find(({ id }) => id === 'annualised-sharpe');
  expect(rows[0][1].value).toBeCloseTo(gain / Math.sqrt(variance), 10);
});
