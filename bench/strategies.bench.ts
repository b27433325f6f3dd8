import { command, record, sharedData, time } from './harness.js';

export default function run(): void {
  const { wall } = command(
    'prepare',
    sharedData('prices/sp500-top400-2024.csv.gz'),
    '--model',
    'strategies',
    '--hold-out',
    0,
  );
  record('all 79,800 pairs of 400 shares over 104 days, screened and backtested', time(wall), '10 s', wall <= 10);
}
