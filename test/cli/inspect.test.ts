import { expect, test } from 'vitest';
import { prepare, readPrices } from '../../src/index.js';
import { lines, walk, wide } from '../market/fixtures.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { scratchFile } from '../support/scratch.js';

const AAA = walk(40, 1).map((price, day) => (day < 20 ? price : 1.2 * price));
const CONTENT = wide({
  AAA,
  BBB: walk(40, 2).with(7, NaN),
  LATE: walk(40, 3).fill(NaN, 0, 25),
  Note: AAA.map(() => 'x'),
});

test('inspect shows the layout, the calendar, and the figures that the models will use', async () => {
  const file = scratchFile('p.csv', CONTENT);
  const { files, calendar, assets, warnings } = await tensorfolioJson(['inspect', file]);
  const { returns, covariance } = prepare(await readPrices(file), { model: 'shares' }).spec;
  expect(files).toEqual([
    {
      file,
      encoding: 'UTF-8',
      delimiter: ',',
      layout: 'wide',
      columns: { date: 'Date', taken: ['AAA', 'BBB', 'LATE'], left: ['Note'] },
    },
  ]);
  expect(calendar).toEqual({
    frequency: '5-day',
    intraday: false,
    periodsPerYear: 252,
    from: '2024-01-15',
    to: '2024-03-08',
    rows: 40,
  });
  expect(assets).toMatchObject([
    { name: 'AAA', kept: true, largestMove: { date: '2024-02-12', return: AAA[20] / AAA[19] - 1 } },
    {
      name: 'BBB',
      prices: 39,
      gaps: 1,
      return: returns[1],
      volatility: expect.closeTo(Math.sqrt(covariance[1][1]), 12),
    },
    { name: 'LATE', kept: false, from: '2024-02-19', prices: 15, gaps: 0 },
  ]);
  expect(warnings).toContainEqual(expect.stringContaining('LATE starts on 2024-02-19'));
  const { stdout } = await tensorfolio(['inspect', file, '--periods-per-year', '260']);
  expect(stdout).toMatch(
    /Left: Note\nCalendar: daily, five days a week; 40 rows .* 260 to a year[^]*LATE +no +2024-02-19/,
  );
});

test('assets that make no table together are still described', async () => {
  const file = scratchFile('p.csv', wide({ AAA: walk(40, 1).fill(NaN, 20), BBB: walk(40, 2).fill(NaN, 0, 20) }));
  const { status, stdout, stderr } = await tensorfolio(['inspect', file]);
  expect([status, stdout, stderr]).toEqual([
    2,
    expect.stringMatching(/BBB +no +2024-02-12/),
    expect.stringContaining('do not cover'),
  ]);
});

test("the whole-shares model starts with a broker's cash, unless --cash is given", async () => {
  const held = scratchFile('held.csv', lines('Symbol,Quantity,Value', 'AAA,10,1200', 'Cash,,350.5'));
  const prepared = async (...flags) =>
    JSON.parse(
      (await tensorfolio(['prepare', scratchFile('p.csv', CONTENT), '--model', 'shares', '--holdings', held, ...flags]))
        .stdout,
    );
  expect(await prepared()).toMatchObject({ cash: 350.5, initial: [10, 0] });
  expect(await prepared('--cash', '0')).toMatchObject({ cash: 0 });
});
