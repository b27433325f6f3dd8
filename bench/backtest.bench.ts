// 20 years of monthly decisions on the 64 FTSE shares from 2002-05-01. Each date is solved twice, for the plan and for
// the hindsight row.
import { dataPath } from './data.js';
import { table, time } from './print.js';
import { command } from './run.js';

const CASES = {
  'Asset by asset': '',
  'In whole shares': '--cash 1e8',
  'At most 15 assets of 2% to 10% each, and 20% turnover':
    '--max-assets 15 --min-weight 2% --ceiling 10% --max-turnover 20%',
  'In 8 clusters': '--clusters 8',
};

export default function run(): void {
  const row = table(['Case', 'Rebalancings', 'Turnover a year', 'tensorfolio']);
  for (const [name, line] of Object.entries(CASES)) {
    const flags = line.split(' ').filter(Boolean);
    const { stdout, wall } = command('backtest', dataPath('ftse100'), '--from', '2002-05-01', '--json', ...flags);
    const { dates, portfolios } = JSON.parse(stdout);
    row(name, String(dates.length), `${Math.round(100 * portfolios[0].turnover)}%`, time(wall)).noisy(
      '60 s',
      wall <= 60,
    );
  }
}
