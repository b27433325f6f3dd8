// Max-cut on Y. Ye's Gset graphs, and Palubeckis' dense instance p3000.1, on one thread. Each figure is the distance
// below the best known value. The targets are for `auto`.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath } from './data.js';
import { percent, table, time } from './print.js';
import { scratchFile, solved } from './run.js';

/** The best cuts known in 2021, from github.com/rliang/qubo-benchmark-instances. */
const BEST_CUTS = { G1: 11624, G14: 3064, G22: 13359, G35: 7687, G55: 10299, G70: 9591, G81: 14048 };
const BEST_P3000 = 3_931_583;
const SOLVERS = ['auto', 'annealing', 'bulk-search', 'simulated-bifurcation'];

/** Palubeckis' dense instance p3000.1, from his generator, in MQLib's format. */
function palubeckis(): string {
  let state = 31_000;
  const draw = (): number => (state = (16_807 * state) % (2 ** 31 - 1)) / 2 ** 31;
  const entry = (): number => Math.floor(201 * draw() - 100);
  const lines: string[] = [];
  for (let i = 1; i <= 3000; i++) {
    lines.push(`${i} ${i} ${entry()}`);
    for (let j = i + 1; j <= 3000; j++) if (100 * draw() <= 50) lines.push(`${i} ${j} ${entry()}`);
  }
  return scratchFile('p3000.1.txt', `3000 ${lines.length}\n${lines.join('\n')}`);
}

export default async function run(): Promise<void> {
  const folder = dataPath('gset');
  const graphs = Object.entries(BEST_CUTS).map(([name, best]) => {
    const path = [`${name}.txt`, `${name}.txt.gz`].map((file) => join(folder, file)).find(existsSync)!;
    return { name, best, path, format: 'gset', seconds: name === 'G81' ? 20 : 5, allowed: 0.002 };
  });
  const dense = { name: 'p3000.1', best: BEST_P3000, path: palubeckis(), format: 'mqlib', seconds: 10, allowed: 0 };
  const row = table(['Instance', 'Best known', 'Limit', ...SOLVERS.map((solver) => `\`${solver}\``)]);
  for (const { name, best, path, format, seconds, allowed } of [...graphs, dense]) {
    const flags = ['--input-format', format, '--threads', 1, '--time-limit', seconds];
    const gaps = SOLVERS.map((solver) => 1 - solved(path, solver, ...flags).objective / best);
    row(name, best.toLocaleString('en-US'), time(seconds), ...gaps.map(percent)).noisy(
      percent(allowed),
      gaps[0] <= allowed,
    );
  }
}
