import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { parseSolution } from '../src/formats/qoblib-solution.js';
import { selectWindow } from '../src/market/window.js';
import { readPrices } from '../src/node/read-prices.js';
import { readProblem } from '../src/node/read-problem.js';
import { prepare } from '../src/problems/prepare.js';
import { score } from '../src/solve/score.js';
import { needSharedData, sharedData } from './support/shared.js';

const files = readdirSync('records');
const page = readFileSync('docs/records.md', 'utf8');
const rows = page.split('\n## ').flatMap((section) =>
  [...section.matchAll(/^\| \[(\w+)\]\(\.\.\/records\/(\S+)\) \| (.+) \|$/gm)].map(([, instance, file, rest]) => {
    const [risk, ...cells] = rest.split(' | ');
    const [published, ours, difference] = cells.map((cell) => Number(cell.replaceAll(',', '')));
    return { heading: section.split('\n')[0], instance, file, risk, published, ours, difference, source: cells[3] };
  }),
);

test('the leads, ties and losses that we claim follow from the values', () => {
  expect(rows.map((row) => row.file).sort()).toEqual(files.toSorted());
  for (const { heading, file, published, ours, difference } of rows) {
    expect(heading, file).toBe(['We lead', 'We tie', 'We trail'][Math.sign(ours - published) + 1]);
    expect(difference, file).toBe(Math.abs(ours - published));
  }
  const [lead, tie, trail] = ['We lead', 'We tie', 'We trail'].map(
    (heading) => rows.filter((row) => row.heading === heading).length,
  );
  expect(page).toContain(`we lead on ${lead}, tie on ${tie} and trail on ${trail}`);
  expect(readFileSync('README.md', 'utf8')).toContain(`on ${lead} rows, tie on ${tie} and trail on ${trail}`);
});

const publishedValues = (file) => parse(readFileSync(file), { columns: true });

test('the published values and their sources are those that the benchmark uses', () => {
  const table = publishedValues('bench/qoblib-published.csv');
  for (const { instance, risk, published, source } of rows)
    expect(table).toContainEqual(expect.objectContaining({ instance, risk, source, published: String(published) }));
});

test("the benchmark's published values are those of the reference table", (context) => {
  needSharedData(context);
  expect(publishedValues(sharedData('qoblib/records.csv'))).toMatchObject(
    publishedValues('bench/qoblib-published.csv'),
  );
});

test('every kept plan is feasible, and worth what the manual says', async (context) => {
  needSharedData(context);
  const prices = await readPrices(sharedData('prices/sp500-top400-2024.csv.gz'));
  for (const file of files) {
    const [, instance, assets, periods, risk] = /^(po_a(\d+)_t(\d+)_\w+)_q(.+)\.sol$/.exec(file);
    const problem =
      assets === '050'
        ? await readProblem(sharedData(`qoblib/${instance}`), { risk: Number(risk) })
        : prepare(selectWindow(prices, { assets: prices.assets.slice(0, Number(assets)) }), {
            model: 'frictions',
            form: 'qoblib',
            risk: Number(risk),
            periods: Number(periods),
            start: '2024-03-28',
          });
    const { objective, violations } = await score(
      problem,
      parseSolution(readFileSync(`records/${file}`, 'utf8'), file, problem),
      { bound: false },
    );
    const { ours } = rows.find((row) => row.file === file);
    expect([objective, violations], file).toEqual([ours, []]);
  }
});
