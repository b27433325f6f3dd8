import { range } from '../dist/core/arrays.js';
import { prepare, syntheticMarket, type PriceTable } from '../dist/index.js';
import { prices } from './data.js';
import { percent, table, time } from './print.js';
import { scratchJson, solved } from './run.js';

const [SHORT, LONG, GROUPS] = [5, 60, 10];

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

export default async function run(): Promise<void> {
  const cases = {
    'S&P 500, 2024': mandateProblem('sp500', await prices('sp500'), 10, 200),
    synthetic: mandateProblem('synthetic', syntheticMarket({ seed: 7, assets: 400, years: 1 }), 21, 500),
  };
  const row = table([
    'Market',
    `\`auto\`, ${SHORT} s limit`,
    `\`auto\`, ${LONG} s limit`,
    'Bound',
    '`relaxation`, rounded',
  ]);
  for (const [name, path] of Object.entries(cases)) {
    const [short, long] = [SHORT, LONG].map((seconds) => solved(path, 'auto', '--time-limit', seconds));
    const rounded = solved(path, 'relaxation');
    const off = (value: number): number => (value - long.objective) / Math.abs(long.objective);
    const outcome = ({ status, objective, seconds }): string =>
      `${status === 'infeasible' ? 'no feasible plan' : `${percent(off(objective))} above`}, ${time(seconds)}`;
    row(
      name,
      outcome(short),
      long.objective.toFixed(6),
      `${percent(-off(rounded.bound))} below`,
      outcome(rounded),
    ).noisy(
      `a feasible plan in ${SHORT} s, within 0.1% of that in ${LONG} s`,
      short.status !== 'infeasible' && off(short.objective) <= 1e-3 && short.seconds <= SHORT,
    );
  }
}
