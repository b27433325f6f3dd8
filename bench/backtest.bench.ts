import { dataPath } from './data.js';
import { table, time } from './print.js';
import { command } from './run.js';

export default function run(): void {
  const { stdout, wall } = command('backtest', dataPath('ftse100'), '--from', '2002-05-01', '--json');
  const row = table(['Case', 'tensorfolio']);
  row(`FTSE, ${JSON.parse(stdout).dates.length} monthly rebalancings`, time(wall)).target('30 s', wall <= 30);
}
