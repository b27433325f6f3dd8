// What it costs to have a program as a solver: building and sending its QUBO, and reading and scoring its answer.
import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { range } from '../dist/core/arrays.js';
import { compare, syntheticMarket } from '../dist/index.js';
import { table, time } from './print.js';
import { fastest, scratchFile } from './run.js';

const ANSWER = JSON.stringify({ holdings: range(53).map(() => [2, 2, 2, 2, 2, 2, 2, 1]) });

export default async function run(): Promise<void> {
  const program = scratchFile('program.sh', `#!/bin/sh\ncat >/dev/null\necho '${ANSWER}'\n`);
  chmodSync(program, 0o755);
  const startUp = await fastest(() => spawnSync(program, { input: '' }));
  const { summary } = await compare(syntheticMarket(), { sizes: ['XXL'], solvers: [program], seeds: 21, threads: 1 });
  const beyond = summary.at(-1)!.seconds.median! - startUp;
  const row = table(['Case', 'Beyond its start-up', 'Its start-up']);
  row('A program at XXL, median of 21 cells', time(beyond), time(startUp)).noisy('50 ms', beyond < 0.05);
}
