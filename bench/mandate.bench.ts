// 400 assets over 6 periods with hindsight, in units of 0.1%. At most 40 are held, each at 0.5% or more; ten invented
// groups hold 5% to 15% each; and turnover is at most 30% a period. Distances are to the plan that `auto` finds in a
// minute on two threads. The second table runs `plan` without a time limit, over five seeds.
import { range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { planToday, prepare, syntheticMarket, type PriceTable } from '../dist/index.js';
import { prices } from './data.js';
import { percent, table, time } from './print.js';
import { command, scratchJson, solved } from './run.js';

const [SHORT, LONG, GROUPS, SEEDS] = [5, 60, 10, 5];

/** Ten invented groups in the order of the columns, and equal holdings of every tenth asset to start from. */
function mandateProblem(name: string, market: PriceTable, periodDays: number, riskAversion: number): string {
  const { assets } = market;
  const { spec } = prepare(market, {
    ...{ size: `${assets.length}x6x7x1000`, clusters: 'all', screen: false, periodDays },
    ...{ riskAversion, fee: 0.002, linearFees: true, maxAssets: 40, minWeight: 0.005, maxTurnover: 0.3 },
    weights: Object.fromEntries(assets.filter((_, n) => n % 10 === 0).map((asset) => [asset, 1 / 40])),
    groups: Object.fromEntries(assets.map((asset, n) => [asset, [`G${Math.floor((GROUPS * n) / assets.length)}`]])),
    groupLimit: Object.fromEntries(range(GROUPS).map((k) => [`G${k}`, { min: 0.05, max: 0.15 }])),
  });
  return scratchJson(`${name}.json`, spec);
}

/** An invented account of unequal holdings, and groups that each take every so-manyth asset. */
function account(assets: string[], held: number, groups: number) {
  const names = new Random(held).shuffle([...assets]).slice(0, held);
  return {
    weights: Object.fromEntries(names.map((asset, k) => [asset, 1 + (10 * k ** 2) / held ** 2])),
    groups: Object.fromEntries(assets.map((asset, n) => [asset, [`G${n % groups}`]])),
    groupLimit: Object.fromEntries(range(groups).map((k) => [`G${k}`, { min: 0.6 / groups, max: 1.3 / groups }])),
  };
}

/** `plan` with its defaults and no time limit, over several seeds. */
async function defaultPlans(): Promise<void> {
  const [ftse, sp500] = [await prices('ftse100', { from: '2018-01-01', to: '2020-09-30' }), await prices('sp500')];
  const cases = [
    { market: ftse, held: 18, groups: 4, rules: { maxAssets: 8, minWeight: 0.05, maxTurnover: 0.8 } },
    { market: ftse, held: 18, groups: 4, rules: { maxAssets: 15, minWeight: 0.03, maxTurnover: 0.3 } },
    { market: sp500, held: 35, groups: 10, rules: { maxAssets: 30, minWeight: 0.01, maxTurnover: 0.5, window: 100 } },
  ];
  const row = table([
    'Assets, most held, least weight, turnover',
    'Best plan',
    `Spread over ${SEEDS} seeds`,
    'Slowest',
  ]);
  for (const { market, held, groups, rules } of cases) {
    const model = { ...rules, ...account(market.assets, held, groups) };
    const [objectives, seconds]: number[][] = [[], []];
    for (const k of range(SEEDS)) {
      const { plan } = await planToday(market, { model, seed: k + 1, bound: false });
      objectives.push(plan.status === 'infeasible' ? Infinity : 1e4 * plan.objective!);
      seconds.push(plan.seconds);
    }
    const [spread, slowest] = [Math.max(...objectives) - Math.min(...objectives), Math.max(...seconds)];
    row(
      `${market.assets.length}, ${rules.maxAssets}, ${100 * rules.minWeight}%, ${100 * rules.maxTurnover}%`,
      `${Math.min(...objectives).toFixed(2)} bp`,
      `${spread.toFixed(2)} bp`,
      time(slowest),
    )
      .target('within 0.5 bp over the seeds', spread <= 0.5)
      .noisy(`${SHORT} s`, slowest <= SHORT);
  }
}

/** Six periods in units of 0.1%, under a short and a long time limit. */
async function longPlans(): Promise<void> {
  const cases = {
    'S&P 500, 2024': mandateProblem('sp500', await prices('sp500'), 10, 200),
    synthetic: mandateProblem('synthetic', syntheticMarket({ seed: 7, assets: 400, years: 1 }), 21, 500),
  };
  const row = table([
    'Market',
    `\`auto\`, ${SHORT} s limit`,
    `\`auto\`, ${LONG} s limit`,
    'Its bound',
    '`relaxation`, rounded',
  ]);
  for (const [name, path] of Object.entries(cases)) {
    const short = solved(path, 'auto', '--time-limit', SHORT);
    const long = JSON.parse(command('solve', path, '--json', '--time-limit', LONG).stdout);
    const rounded = solved(path, 'relaxation');
    const off = (value: number): number => (value - long.objective) / Math.abs(long.objective);
    const outcome = ({ status, objective, seconds }): string =>
      `${status === 'infeasible' ? 'no feasible plan' : `${percent(off(objective))} above`}, ${time(seconds)}`;
    row(name, outcome(short), long.objective.toFixed(6), `${percent(-off(long.bound))} below`, outcome(rounded)).noisy(
      `a feasible plan in ${SHORT} s, within 0.1% of that in ${LONG} s`,
      short.status !== 'infeasible' && off(short.objective) <= 1e-3 && short.seconds <= SHORT,
    );
  }
}

export default async function run(): Promise<void> {
  await longPlans();
  await defaultPlans();
}
