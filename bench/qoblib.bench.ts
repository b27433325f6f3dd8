// A plan that beats the published value, and the one kept so far, is written to records/.
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { QOBLIB_ROWS, qoblibInstance } from './data.js';
import { percent, table, time } from './print.js';
import { command, scratch } from './run.js';

const SECONDS = { 10: 2, 50: 10, 200: 60, 400: 60 };

function keep(solution: string, name: string, objective: number): void {
  const kept = existsSync(name) ? Number(/^objective (\S+)/m.exec(readFileSync(name, 'utf8'))![1]) : Infinity;
  if (objective < kept) copyFileSync(solution, name);
}

function solveRow(path: string, listed: (typeof QOBLIB_ROWS)[number]) {
  const { instance, risk, published } = listed;
  const solution = join(scratch, 'plan.sol');
  const { stdout, ...cost } = command('solve', path, '--risk', risk, '--threads', 2, '--json', '--solution', solution);
  const { objective, status, gap } = JSON.parse(stdout);
  if (objective < published) keep(solution, `records/${instance}_q${risk}.sol`, objective);
  return { ...listed, ...cost, objective, status, gap };
}

/** How many of an instance's runs tie with the published value, and by how much each of the others leads or trails. */
function standing(runs: ReturnType<typeof solveRow>[]): string {
  const ties = runs.filter(({ objective, published }) => objective === published);
  const proven = ties.filter((each) => each.proven).length;
  const differences = runs
    .filter((each) => !ties.includes(each))
    .map(({ objective, published, risk, source }) => {
      const amount = Math.abs(objective - published).toLocaleString('en-US');
      return `${objective < published ? 'leads' : 'trails'} ${source} by ${amount} at ${risk}`;
    });
  const level = `ties on ${ties.length}${proven > 0 ? ` (${proven} known to be optimal)` : ''}`;
  return [...(ties.length > 0 ? [level] : []), ...differences].join('; ');
}

export default async function run(): Promise<void> {
  const paths = new Map<string, string>();
  for (const instance of new Set(QOBLIB_ROWS.map((each) => each.instance)))
    paths.set(instance, await qoblibInstance(instance));

  const row = table(['Instance', 'tensorfolio', 'Beside the best published values']);
  for (const [instance, path] of paths) {
    const runs = QOBLIB_ROWS.filter((each) => each.instance === instance).map((each) => solveRow(path, each));
    const [gaps, wall, gigabytes] = ['gap', 'wall', 'gigabytes'].map((key) => runs.map((each) => each[key]));
    const [slowest, largest] = [Math.max(...wall), Math.max(...gigabytes)];
    const proven = runs.every(({ status }) => status === 'optimal');
    const proof = proven
      ? 'all proven'
      : `${percent(Math.min(...gaps))} to ${percent(Math.max(...gaps))} above the bound`;
    const { target } = row(
      instance,
      `${runs.length} risk weights, ${proof}; at most ${time(slowest)} and ${largest.toFixed(2)} GB`,
      standing(runs),
    );
    const [{ assets }] = runs;
    const short = runs.filter((each) => each.objective > each.target);
    const wanted = short.map((each) => `${each.target.toLocaleString('en-US')} at ${each.risk}`);
    target(`the best plans known, ${wanted.join(' and ')}`, short.length === 0);
    target(`${SECONDS[assets]} s, 2 GB`, slowest <= SECONDS[assets] && largest <= 2);
    if (assets === 10) target('proofs', proven);
  }
}
