// Building the QUBO of XXL in each encoding, in a fresh process, and the study in experiments/.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ENCODING_NAMES } from '../dist/qubo/encodings/list.js';
import { table, time } from './print.js';
import { command, env, scratch } from './run.js';

/** In a process of its own, so that nothing is warm and the memory is its alone. */
const build = (encoding: string): string => `
  import { prepare, syntheticMarket, toQubo } from '${new URL('../dist/index.js', import.meta.url)}';
  const problem = prepare(syntheticMarket(), { size: 'XXL' });
  const began = performance.now();
  const { size } = toQubo(problem, { encoding: '${encoding}' }).qubo;
  console.log(JSON.stringify([size, (performance.now() - began) / 1000, process.resourceUsage().maxRSS / 1e6]));`;

export default function run(): void {
  const row = table(['Case', 'Time', 'Memory of the process']);
  for (const encoding of ENCODING_NAMES) {
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', build(encoding)], {
      env,
      encoding: 'utf8',
    });
    const [qubits, seconds, gigabytes] = JSON.parse(printed);
    row(`XXL in ${encoding}, ${qubits} qubits`, time(seconds), `${gigabytes.toFixed(2)} GB`)
      .noisy('1 s', seconds < 1)
      .target('0.5 GB', gigabytes < 0.5);
  }
  const { wall, gigabytes } = command('run', 'experiments/encodings.yaml', '--out', join(scratch, 'encodings'));
  row('experiments/encodings.yaml', time(wall), `${gigabytes.toFixed(2)} GB`).noisy('300 s', wall < 300);
}
