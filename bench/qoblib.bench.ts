// A plan that beats the published value, and the one kept so far, is written to records/.
import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepare, readPrices } from '../dist/index.js';
import { command, csvRows, percent, record, scratch, scratchJson, sharedData, time } from './harness.js';

/** The 200- and 400-asset instances follow from the first columns of one price file. */
async function instancePath(instance: string, assets: number, periods: number): Promise<string> {
  if (assets <= 50) return sharedData(`qoblib/${instance}`);
  const all = await readPrices(sharedData('prices/sp500-top400-2024.csv.gz'));
  const prices = { ...all, source: instance, assets: all.assets.slice(0, assets), prices: all.prices.slice(0, assets) };
  return scratchJson(
    'instance.json',
    prepare(prices, { model: 'frictions', form: 'qoblib', risk: 0, periods, start: '2024-03-28' }).spec,
  );
}

function keep(solution: string, name: string, objective: number): void {
  const kept = existsSync(name) ? Number(/^objective (\S+)/m.exec(readFileSync(name, 'utf8'))![1]) : Infinity;
  mkdirSync('records', { recursive: true });
  if (objective < kept) copyFileSync(solution, name);
}

export default async function run(): Promise<void> {
  const rows = csvRows('qoblib/records.csv');
  const solution = join(scratch, 'plan.sol');
  for (const [instance, group] of Object.entries(
    Object.fromEntries(rows.map(([name]) => [name, rows.filter((row) => row[0] === name)])),
  )) {
    const [assets, periods] = /a(\d+)_t(\d+)/.exec(instance)!.slice(1).map(Number);
    const path = await instancePath(instance, assets, periods);
    const runs = group.map(([, risk, , published, target]) => {
      const { stdout, ...cost } = command(
        'solve',
        path,
        '--risk',
        risk,
        '--threads',
        2,
        '--json',
        '--solution',
        solution,
      );
      const result = JSON.parse(stdout);
      if (result.objective < Number(published)) keep(solution, `records/${instance}_q${risk}.sol`, result.objective);
      return { ...result, ...cost, risk, target: Number(target) };
    });
    const most = (key: string): number => Math.max(...runs.map((each) => each[key]));
    const limit = assets === 10 ? 2 : assets === 50 ? 10 : 60;
    const short = runs.filter(
      ({ objective, target, status }) => objective > target || (assets === 10 && status !== 'optimal'),
    );
    const outcome =
      assets === 10
        ? `${runs.length - short.length} proven`
        : `${runs.length - short.length} reached, ${runs.filter(({ objective, target }) => objective < target).length} below`;
    const gaps =
      assets === 10
        ? ''
        : `; gap to the bound ${percent(Math.min(...runs.map(({ gap }) => gap)))} to ${percent(most('gap'))}`;
    const misses = short.map(({ risk, objective, target }) => `; ${objective - target} over at ${risk}`).join('');
    const figure = `of ${runs.length}, ${outcome}; at most ${time(most('wall'))} in all and ${most('gigabytes').toFixed(2)} GB${gaps}${misses}`;
    record(
      instance,
      figure,
      `${assets === 10 ? 'proof' : 'the target value'}, ${limit} s, 2 GB`,
      short.length === 0 && most('wall') <= limit && most('gigabytes') <= 2,
    );
  }
}
