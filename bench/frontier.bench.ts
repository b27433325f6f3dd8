// Our frontiers beside the exact long-only ones of OR-Library's five problems, of 31 to 225 assets, by the relative
// difference in variance.
import { readFileSync } from 'node:fs';
import { frontier, readOrLibrary } from '../dist/index.js';
import { dataPath } from './data.js';
import { percent, table, time } from './print.js';
import { command } from './run.js';

export default async function run(): Promise<void> {
  const folder = dataPath('or-library');
  const port = (k: number): string => `${folder}/port${k}.txt`;
  const row = table();
  for (const k of [1, 2, 3, 4, 5]) {
    const source = await readOrLibrary(port(k));
    const published = readFileSync(`${folder}/portef${k}.txt`, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number));
    for (const [method, stride, allowed] of [
      ['exact', 1, 1e-4],
      ['annealing', 50, 1e-3],
    ] as const) {
      const rows = published.filter((_, i) => i % stride === 0);
      const { points, seconds } = await frontier(source, { method, targets: rows.map(([earned]) => earned) });
      const worst =
        points.length < rows.length
          ? Infinity
          : Math.max(...points.map(({ variance }, i) => Math.abs(variance / rows[i][1] - 1)));
      row(
        `port${k}, ${method}, ${rows.length} points`,
        time(seconds),
        `OR-Library's frontier: at most ${worst.toExponential(1)} apart`,
      ).target(`${allowed} apart`, worst <= allowed);
    }
  }
  const limited = (k: number, ...args: string[]) =>
    command('frontier', port(k), '--points', 100, '--max-assets', 10, '--min-weight', 0.01, '--json', ...args);
  const { stdout, wall } = limited(5);
  row('port5, at most 10 assets, 1% buy-in', `${JSON.parse(stdout).points.length} points, ${time(wall)}`)
    .target('100 points', JSON.parse(stdout).points.length === 100)
    .noisy('10 s', wall <= 10);
  const [annealed, exact] = [limited(1), limited(1, '--method', 'exact')].map((each) => JSON.parse(each.stdout).points);
  const gaps = exact.map(({ variance }, i) => annealed[i].variance / variance - 1);
  const equal = gaps.filter((gap) => gap < 1e-6).length;
  const proven = exact.every(({ status }) => status === 'optimal');
  row(
    'port1, at most 10 assets, 1% buy-in',
    `at most ${percent(Math.max(...gaps))} off`,
    `the exact search: equal to 1e-6 at ${equal} of ${exact.length} points`,
  ).target('all equal to proven optima', proven && equal === 100);
}
