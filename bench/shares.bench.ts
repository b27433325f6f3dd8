import { prepare, readPrices, solve, timeToTarget } from '../dist/index.js';
import { objective } from '../dist/model/score.js';
import { greedyRounding } from '../test/support/greedy-rounding.js';
import { record, scratchJson, sharedData, solved, time, times } from './harness.js';

export default async function run(): Promise<void> {
  const prices = await readPrices(sharedData('prices/sp500-top400-2024.csv.gz'));
  const first = (count: number) => ({
    ...prices,
    assets: prices.assets.slice(0, count),
    prices: prices.prices.slice(0, count),
  });
  const large = solved(
    scratchJson('shares.json', prepare(prices, { model: 'shares', cash: 1e5 }).spec),
    'discrete-annealing',
  );
  record(
    '400 assets, budget 1e5',
    `${time(large.seconds)}, ${(large.objective - large.bound).toExponential(1)} above the bound`,
    '2 s',
    large.seconds <= 2,
  );

  const budgets = [1e4, 1e5, 1e6, 1e7, 1e8];
  let [better, worse] = [0, 0];
  for (const problem of [50, 100, 200, 400].flatMap((count) =>
    budgets.map((cash) => prepare(first(count), { model: 'shares', cash })),
  )) {
    const [{ details }, annealed] = [
      await solve(problem, { solver: 'relaxation' }),
      await solve(problem, { solver: 'discrete-annealing' }),
    ];
    const greedy = objective(problem, greedyRounding(problem, details.continuousHoldings[0]));
    [better, worse] = [better + Number(annealed.objective < greedy), worse + Number(annealed.objective > greedy)];
  }
  record(
    'beside greedy rounding, 50 to 400 assets, budgets 1e4 to 1e8',
    `better in ${better} of 20, worse in ${worse}`,
    'never worse',
    worse === 0,
  );

  // As in the paper, the distance shrinks with the budget: here it is the weight of 20 in money.
  const seconds = [];
  for (const cash of budgets) {
    const settings = { solver: 'discrete-annealing', distance: 20 / cash, grid: { runs: [1, 4, 16] } };
    seconds.push((await timeToTarget(prepare(first(100), { model: 'shares', cash }), settings)).seconds ?? Infinity);
  }
  const growth = seconds.at(-1) / seconds[0];
  record(
    'warm-start time to target, 100 assets, budgets 1e4 to 1e8',
    `${seconds.map(time).join(', ')}; ${times(growth)} over 10,000× the budget`,
    'flat',
    Math.max(...seconds) < 3 * Math.min(...seconds),
  );
}
