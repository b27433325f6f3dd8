import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { lines, read, readPaths, refusal, walk, weekdays, wide } from '../fixtures.js';

const TRUE = walk(300, 1);
/** A split by 3 on row 250, past the rows from which the layout is settled. */
const RAW = TRUE.map((price, day) => (day < 250 ? 3 * price : price));
const near = (prices: number[]) => prices.map((price) => expect.closeTo(price, 9));
const factors = (before: number, on: number, after: number) =>
  TRUE.map((_, day) => (day < 250 ? before : day === 250 ? on : after));

test.each([
  ['CFACPR', factors(3, 1, 1)],
  ['adj_factor', factors(2, 6, 6)],
  ['splitFactor', factors(1, 3, 1)],
  ['AdjustmentFactor', factors(1, 1 / 3, 1)],
  ['Stock Splits', factors(0, 3, 0)],
  ['Kerroin', factors(3, 1, 1)],
])('raw prices are adjusted by %s, and adjusted ones are left alone', async (heading, values) => {
  const { columns, warnings } = await read(wide({ Close: RAW, Volume: RAW, [heading]: values }));
  expect(columns.prices).toEqual(near(TRUE));
  expect(warnings).toContain(`Adjusted the earlier prices of prices by "${heading}"`);
  expect((await read(wide({ Close: TRUE, [heading]: values }))).columns.prices).toEqual(TRUE);
  expect((await read(wide({ Close: RAW, [heading]: values }), { column: 'Close' })).columns.prices).toEqual(RAW);
});

test('a running factor for dividends alone lowers the earlier prices', async () => {
  const expected = near(TRUE.map((price, day) => (day < 250 ? price / 1.02 : price)));
  for (const values of [factors(1, 1.02, 1.02), factors(1.02, 1, 1)])
    expect((await read(wide({ close: TRUE, adj_factor: values }))).columns.prices).toEqual(expected);
});

test("CRSP's minus marks a midpoint, and its 0 a gap", async () => {
  const rows = [20, -20.25, -20.5, 0, 21].map((price, day) => `10001,${weekdays(5)[day]},${price}`);
  expect(await read(lines('PERMNO,date,PRC', ...rows))).toMatchObject({
    columns: { 10001: [20, 20.25, 20.5, 21] },
    warnings: expect.stringMatching(/:3: 10001 has price -20.25. Dropped the minus of 2 prices/),
  });
});

test('of two series of one symbol the commonest is taken, and one that continues it', async () => {
  const day = (k, ...rows) => lines('SYMBOL,GROUP,CLOSE,DATE', ...rows.map((row) => `${row},${weekdays(3)[k]}`));
  const folder = scratchFolder({
    '1.csv': day(0, 'BBB,N2,900', 'BBB,ORD,20', 'AAA,ORD,10'),
    '2.csv': day(1, 'BBB,N2,901', 'BBB,ORD,21', 'AAA,ORD,11'),
    '3.csv': day(2, 'BBB,N2,902', 'BBB,ORD,22', 'AAA,BE,12'),
  });
  expect(await readPaths(folder)).toMatchObject({
    columns: { AAA: [10, 11, 12], BBB: [20, 21, 22] },
    warnings: expect.stringContaining('"ORD" for BBB (not "N2")'),
  });
  expect((await readPaths(folder, { series: 'n2' })).columns.BBB).toEqual([900, 901, 902]);
  expect(await refusal(readPaths(folder, { series: 'EQ' }))).toContain('Choose among "ORD", "N2", "BE"');
});
