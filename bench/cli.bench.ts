import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { table, time } from './print.js';
import { command, env, fastest } from './run.js';

const START = fileURLToPath(new URL('../dist/cli/start.js', import.meta.url));

export default async function run(): Promise<void> {
  const row = table();
  const bare = await fastest(() => spawnSync(process.execPath, ['-e', ''], { env }));
  const help = await fastest(() => command('--help'));
  row('`tensorfolio --help`', time(help), `an empty Node program: ${time(bare)}`).noisy('0.2 s', help < 0.2);
  const began = performance.now();
  const { stdout } = spawnSync(process.execPath, [START], { env, encoding: 'utf8' });
  const wall = (performance.now() - began) / 1000;
  const cut = stdout.split('\n').filter((line) => line.includes('cut short'));
  row('`npm start`', [time(wall), ...cut].join('; '))
    .noisy('60 s', wall < 60)
    .noisy('no cell cut short', cut.length === 0);
}
