import { expect, test } from 'vitest';
import { lines, read, refusal, weekdays } from '../fixtures.js';

const DATES = weekdays(4);
const COLUMNS = { AAA: [10, 11, 12, 13], BBB: [20, 21, 22, 23] };
const HEADER = 'Date,AAA,BBB';
const ROWS = DATES.map((date, k) => `${date},${10 + k},${20 + k}`);
const [EARLY, LATE] = [ROWS.slice(0, 2), ROWS.slice(2)];
const rowsOf = (asset: string, write: (date: string, price: number) => string) =>
  DATES.map((date, k) => write(date, COLUMNS[asset][k]));
const pairs = (asset: string) => rowsOf(asset, (date, price) => `${date},${price}`);

test.each([
  ['counts', ['', 'cursor', 'INDEX,TOTAL', '0,4']],
  ['dividends, with dates in another order', ['', 'Date,Amount', '01/02/2024,0.5']],
  ['the same width', ['', 'Paid,Amount,Ratio', '2024-01-19,0.5,2']],
  ['figures under a title alone', ['Statistics', 'High,13,23']],
  ['volumes under the same header', ['Volumes', HEADER, `${DATES[0]},900,800`]],
])('a second table of %s is left with a warning', async (_, below) => {
  const { dates, columns, warnings } = await read(lines(HEADER, ...ROWS, ...below));
  expect({ dates, columns }).toEqual({ dates: DATES, columns: COLUMNS });
  expect(warnings).toMatch(/:[678]: another table begins here/);
});

test.each([
  ['pages with a table between them', [HEADER, ...EARLY, 'Page,Of', '1,2', HEADER.toUpperCase(), ...LATE]],
  ['months as titles', [HEADER, 'January 2024', ...EARLY, 'February 2024', ...LATE]],
  ['years as titles', [HEADER, '2024,,', ...EARLY, '2025,,', ...LATE]],
  ['a remark of several cells', [HEADER, ...EARLY, 'Holiday,no trading,closed', ...LATE]],
  ['a table for each asset', ['AAA', 'Date,Close', ...pairs('AAA'), '', 'BBB', 'Date,Close', ...pairs('BBB')]],
  ['a title for each asset', ['Päivä,Arvo', 'AAA,', ...pairs('AAA'), 'BBB,', ...pairs('BBB')]],
  ...['Net Asset Value', 'Arvo'].map((heading): [string, string[]] => [
    `funds in sections, priced under ${heading}`,
    [
      `Numero;Rahasto;${heading};Osto;Päivä`,
      ...['Equity funds', 'North Ltd', ...rowsOf('AAA', (date, price) => `701;AAA;${price};;${date}`)],
      ...['Bond funds', ...rowsOf('BBB', (date, price) => `702;BBB;${price};;${date}`)],
    ],
  ]),
  [
    'a name in two letter cases',
    [
      'date,ticker,close',
      ...rowsOf('AAA', (date, price) => `${date},${price > 10 ? 'AAA' : 'aaa'},${price}`),
      ...rowsOf('BBB', (date, price) => `${date},BBB,${price}`),
    ],
  ],
])('%s', async (_, rows) => {
  const { dates, columns } = await read(lines(...rows));
  expect({ dates, columns }).toEqual({ dates: DATES, columns: COLUMNS });
});

test('a faulty row under a title is still an error', async () => {
  expect(await refusal(read(lines(HEADER, ...EARLY, 'Later', '2024-02-30,1,2')))).toContain(':5: "2024-02-30" is not');
  expect(await refusal(read(lines(HEADER, ...EARLY, 'Later', '2024-01-17,1')))).toContain(':5: the row has 2 cells');
});
