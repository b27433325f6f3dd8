import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { hasPrice, isListed, tradePrice } from '../../src/market/universe.js';
import { selectWindow } from '../../src/market/window.js';
import { lines, read, walk, weekdays, wide } from './fixtures.js';

const without = (prices, ...days) => prices.map((price, day) => (days.includes(day) ? '' : price));
const unpricedDays = (table, asset) => range(table.dates.length).filter((day) => !hasPrice(table, asset, day));
const tradePrices = (table, asset = 0) => table.dates.map((_, day) => tradePrice(table, asset, day));

test('an asset has no price in a halt or outside its listing, however the table is cut', async () => {
  const late = without(walk(40, 3), ...range(15), 20);
  const content = wide({ AAA: walk(40, 1), HALT: without(walk(40, 2), 7, 8, 9, 30), LATE: late });
  const table = await read(content, { keepPartial: true });
  expect(range(3).map((asset) => unpricedDays(table, asset))).toEqual([[], [7, 8, 9, 30], [...range(15), 20]]);
  const part = selectWindow(table, { from: table.dates[8], assets: ['HALT'] });
  expect(unpricedDays(part, 0)).toEqual([0, 1, 22]);
});

test.each([1, 4, 10])('%d missing last prices neither move the date nor end the listing', async (count) => {
  const missing = range(count).map((k) => 30 - count + k);
  const content = wide({ AAA: walk(30, 1), HALT: without(walk(30, 2), ...missing) });
  const table = await read(content, { keepPartial: true });
  expect([table.dates, isListed(table, 1, 0, 29), unpricedDays(table, 1)]).toEqual([weekdays(30), true, missing]);
  expect(tradePrice(table, 1, 29)).toBe(walk(30, 2)[29 - count]);
});

test('beside a coin, a weekend is no halt of a share, unless the halt began before it', async () => {
  const rows = range(21).map((day) => {
    const share = day % 7 < 5 ? 50 + day : '';
    return [`2024-01-${String(day + 1).padStart(2, '0')}`, 100 + day, share, day === 11 ? '' : share && share + 9];
  });
  const table = await read(lines('Date,COIN,AAA,BBB', ...rows.map(String)), { keepPartial: true });
  expect([unpricedDays(table, 1), unpricedDays(table, 2)]).toEqual([[], [11, 12, 13]]);
});

const DAYS = [
  ['2024-01-15', 100, 95],
  ['2024-01-16', 102, 96.9],
  ['2024-01-17', 101, 96],
];

test.each([
  ['one asset', ['Date,Close,Adj Close', ...DAYS.map(String)]],
  ['newest first', ['Date,Close,Adj Close', ...DAYS.toReversed().map(String)]],
  ['long', ['Ticker,Date,Close,Adj Close', ...DAYS.map((row) => `AAA,${row}`)]],
  ['joined', ['Index,AAA.Close,AAA.Adjusted', ...DAYS.map(String)]],
  ['stacked', ['Price,Close,Adj Close', 'Ticker,AAA,AAA', ...DAYS.map(String)]],
  [
    'decimal commas',
    ['Date;Close;Adj Close', ...DAYS.map((row) => row.join(',00 €;').replace(',00 €', ''))].map((row) =>
      row.replace('.', ','),
    ),
  ],
])('a trade is at the close beside the adjusted price: %s', async (_, rows) => {
  const table = await read(lines(...rows));
  expect([[...table.prices[0]], tradePrices(table)]).toEqual([
    [95, 96.9, 96],
    [100, 102, 101],
  ]);
  expect(tradePrices(selectWindow(table, { from: '2024-01-16' }))).toEqual([102, 101]);
});

test('a blank close keeps the ratio of the day before, and without closes a trade is at the price of the table', async () => {
  const table = await read(lines('Date,Close,Adj Close', '2024-01-15,100,95', '2024-01-16,n/a,96', '2024-01-17,99,97'));
  expect(tradePrices(table)).toEqual([100, 101.0526, 99]);
  expect(tradePrices(await read(wide({ constructor: [5, 6] })))).toEqual([5, 6]);
});

test('a trade before a split is at the price of its day', async () => {
  const rows = weekdays(6).map((date, day) => [date, day < 3 ? 100 + day : 50 + day, day < 3 ? 2 : 1].join());
  const table = await read(lines('Date,Close,CFACPR', ...rows), { to: weekdays(3)[2] });
  expect([table.prices[0][2], tradePrice(table, 0, 2)]).toEqual([51, 102]);
});

test('repaired units hold for the closes too', async () => {
  const rows = ['2024-01-15,2000,1900', '2024-01-16,20.2,19.2', '2024-01-17,20.4,19.4'];
  expect(tradePrices(await read(lines('Date,Close,Adj Close', ...rows), { repairUnits: true }))).toEqual([
    20, 20.2, 20.4,
  ]);
});
