import { command, record, sharedData, time } from './harness.js';

export default function run(): void {
  const { stdout, wall } = command(
    'backtest',
    sharedData('prices/ftse100-2000-2023.csv.gz'),
    '--from',
    '2002-05-01',
    '--json',
  );
  record(`FTSE, ${JSON.parse(stdout).dates.length} monthly rebalancings`, time(wall), '30 s', wall <= 30);
}
