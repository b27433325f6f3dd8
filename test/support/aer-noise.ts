// Noisy counts beside Aer's, for a slow test and a benchmark.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { peerPath } from './peers.js';

export const AER_PATH = peerPath('qiskit-aer');

/** See aer-noise.py for the cases. */
export function askAer(cases: object[]) {
  const script = fileURLToPath(new URL('aer-noise.py', import.meta.url));
  const env = { PATH: AER_PATH, OMP_NUM_THREADS: '1' };
  return JSON.parse(execFileSync('python3', [script], { input: JSON.stringify(cases), encoding: 'utf8', env }));
}

/**
 * Pearson's χ² of some shots against their chances, in standard deviations above its mean. Outcomes that are expected
 * fewer than ten times are pooled.
 */
export function deviations(states: bigint[], chances: ArrayLike<number>): number {
  const counts = new Float64Array(chances.length);
  for (const state of states) counts[Number(state)]++;
  const [cells, rare] = [[], [0, 0]];
  counts.forEach((count, k) => {
    const expected = chances[k] * states.length;
    if (expected >= 10) cells.push([count, expected]);
    else [rare[0], rare[1]] = [rare[0] + count, rare[1] + expected];
  });
  cells.push([rare[0], Math.max(1, rare[1])]);
  const total = cells.reduce((sum, [count, expected]) => sum + (count - expected) ** 2 / expected, 0);
  return (total - cells.length + 1) / Math.sqrt(2 * (cells.length - 1));
}
