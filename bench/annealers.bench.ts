import { dynamicCases, percent, record, solved, time } from './harness.js';

export default function run(): void {
  const cases = dynamicCases();
  const xxl = cases.find(({ name }) => name === 'xxl')!;
  const result = solved(xxl.path, 'annealing', '--threads', 1);
  const rate = result.details.flipAttempts / result.seconds / 1e6;
  record('`annealing` on xxl, flip attempts a second', `${rate.toFixed(0)} million`, '100 million', rate >= 100);
  record(
    'its gap',
    `${percent(xxl.gap(result))} in ${time(result.seconds)}`,
    '0.05%, 3 s',
    xxl.gap(result) <= 5e-4 && result.seconds <= 3,
  );
  for (const solver of ['annealing', 'digital-annealing', 'quantum-annealing', 'bulk-search']) {
    const results = cases.map(({ path }) => solved(path, solver));
    const gaps = cases.map(
      ({ name, gap }, k) => `${name} ${results[k].status === 'infeasible' ? 'infeasible' : percent(gap(results[k]))}`,
    );
    const figure = `${gaps.join(', ')}; at most ${time(Math.max(...results.map(({ seconds }) => seconds)))}`;
    record(
      `\`${solver}\`, gaps`,
      figure,
      'all feasible',
      results.every(({ status }) => status !== 'infeasible'),
    );
  }
}
