import { expect, test } from 'vitest';
import { backtest, frontier, prepare, readPrices, solve, syntheticMarket, timeToTarget } from '../../src/index.js';
import { dynamic, dynamicSpec } from '../support/problems.js';

const market = syntheticMarket({ assets: 4, years: 1 });

test.each([
  [() => prepare(Promise.resolve(market)), 'a promise is not a price table. Await it first'],
  [() => prepare(market, 'L'), '"L" is not an object of options'],
  [() => backtest('prices.csv'), '"prices.csv" is not a price table'],
  [() => solve(dynamicSpec()), 'this object is not a problem'],
  [() => solve(dynamic(), 'mps'), "as in { solver: 'mps' }"],
  [() => readPrices('prices.csv', { from: new Date(0) }), 'from: found an object, but expected string'],
])('a wrong argument is named: %s', (call, message) => expect(async () => call()).rejects.toThrow(message));

/** Aborts when the third part begins. */
function interrupted() {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (done) => done === 2 && controller.abort() };
}

test('interrupted work says so, and keeps what was finished', async () => {
  const study = await timeToTarget(dynamic(), { solver: 'exact', trials: 50, ...interrupted() });
  expect(study.points).toMatchObject([{ success: 1 }]);
  expect(study.notes.slice(-2)).toEqual(['The last row has only 2 trials.', 'It was interrupted, and ends early.']);
  expect((await frontier(market, interrupted())).notes).toContain('It was interrupted, and ends early.');
});

test('a covariance that no returns could have is refused by the frontier, and noted in a result', async () => {
  const covariance = {
    assets: market.assets,
    matrix: market.assets.flatMap((a) => market.assets.map((b) => (a === b ? 1 : -0.9))),
  };
  await expect(frontier(market, { covariance })).rejects.toThrow(
    'covariance: some portfolios have a negative variance',
  );
  const problem = dynamic();
  problem.spec.covariances[1][0][1] = problem.spec.covariances[1][1][0] = 9;
  expect((await solve(problem)).notes.join()).toContain('covariances[1] implies a correlation beyond ±1');
});
