// `discrete-annealing` spends a budget on whole shares of the largest US companies. The continuous bound allows
// fractions of a share, and greedy rounding rounds that answer down and spends what is left. The last row is the time
// to come within 20 in money of the bound.
import { prepare, solve, timeToTarget } from '../dist/index.js';
import { objective } from '../dist/model/score.js';
import { greedyRounding } from '../test/support/greedy-rounding.js';
import { prices } from './data.js';
import { table, time, times } from './print.js';
import { scratchJson, solved } from './run.js';

export default async function run(): Promise<void> {
  const problemOf = async (assets: number, cash: number) =>
    prepare(await prices('sp500', { assets }), { model: 'shares', cash });
  const large = solved(scratchJson('shares.json', (await problemOf(400, 1e5)).spec), 'discrete-annealing');
  const row = table();
  row(
    '400 assets, budget 1e5',
    time(large.seconds),
    `the continuous bound: ${(large.objective - large.bound).toExponential(1)} lower`,
  ).noisy('2 s', large.seconds <= 2);

  const budgets = [1e4, 1e5, 1e6, 1e7, 1e8];
  let [better, worse] = [0, 0];
  for (const [assets, cash] of [50, 100, 200, 400].flatMap((count) => budgets.map((budget) => [count, budget]))) {
    const problem = await problemOf(assets, cash);
    const [{ details }, annealed] = [
      await solve(problem, { solver: 'relaxation' }),
      await solve(problem, { solver: 'discrete-annealing' }),
    ];
    const greedy = objective(problem, greedyRounding(problem, details.continuousHoldings[0]));
    [better, worse] = [better + Number(annealed.objective < greedy), worse + Number(annealed.objective > greedy)];
  }
  row(
    '50 to 400 assets, budgets 1e4 to 1e8',
    `better in ${better} of 20`,
    `greedy rounding: better in ${worse}`,
  ).target('never worse', worse === 0);

  // As in the paper, the distance shrinks with the budget: here it is the weight of 20 in money.
  const seconds = [];
  for (const cash of budgets) {
    const settings = { solver: 'discrete-annealing', distance: 20 / cash, grid: { runs: [1, 4, 16] } };
    seconds.push((await timeToTarget(await problemOf(100, cash), settings)).seconds ?? Infinity);
  }
  const growth = seconds.at(-1) / seconds[0];
  row(
    'Time to target from a warm start, 100 assets, budgets 1e4 to 1e8',
    `${seconds.map(time).join(', ')}; ${times(growth)} over 10,000× the budget`,
  ).noisy('times within 3× of each other', Math.max(...seconds) < 3 * Math.min(...seconds));
}
