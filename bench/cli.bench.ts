import { spawnSync } from 'node:child_process';
import { command, env, fastest, record, time } from './harness.js';

export const needsData = false;

export default async function run(): Promise<void> {
  const bare = await fastest(() => spawnSync(process.execPath, ['-e', ''], { env }));
  const help = await fastest(() => command('--help'));
  record('`tensorfolio --help`', `${time(help)}; an empty Node program takes ${time(bare)}`, '0.2 s', help < 0.2);
  const { wall } = command('compare');
  record('`npm start`', time(wall), '60 s', wall < 60);
}
