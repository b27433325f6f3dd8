import { referenceProblems } from './data.js';
import { percent, table, time } from './print.js';
import { solved } from './run.js';

const ANNEALERS = ['annealing', 'digital-annealing', 'quantum-annealing', 'simulated-bifurcation', 'bulk-search'];

export default async function run(): Promise<void> {
  const problems = await referenceProblems();
  const gaps = table(['Problem', ...ANNEALERS.map((solver) => `\`${solver}\``), 'Beside: `myopic`']);
  const slowest = ANNEALERS.map(() => 0);
  for (const { name, path, gap } of problems) {
    const results = [...ANNEALERS, 'myopic'].map((solver) => solved(path, solver));
    const cells = results.map((result) => (result.status === 'infeasible' ? 'infeasible' : percent(gap(result))));
    gaps(name, ...cells).target('feasible plans', !cells.includes('infeasible'));
    slowest.forEach((seconds, k) => (slowest[k] = Math.max(seconds, results[k].seconds)));
  }
  gaps('Slowest run', ...slowest.map(time));

  const [{ path, gap }] = await referenceProblems(['xxl']);
  const result = solved(path, 'annealing', '--threads', 1);
  const rate = result.details.flipAttempts / result.seconds / 1e6;
  const row = table(['Case', 'tensorfolio']);
  row(
    '`annealing` on xxl, one thread',
    `${rate.toFixed(0)} million flip attempts a second; ${percent(gap(result))} off in ${time(result.seconds)}`,
  )
    .target('0.05%', gap(result) <= 5e-4)
    .noisy('100 million', rate >= 100)
    .noisy('3 s', result.seconds <= 3);
}
