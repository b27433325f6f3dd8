// All of `prepare --model strategies`, which screens and backtests every pair of shares.
import { dataPath } from './data.js';
import { table, time } from './print.js';
import { command } from './run.js';

export default function run(): void {
  const { wall } = command('prepare', dataPath('sp500'), '--model', 'strategies', '--hold-out', 0);
  const row = table(['Case', 'tensorfolio']);
  row('All 79,800 pairs of 400 shares over 104 days', time(wall)).noisy('10 s', wall <= 10);
}
