import { expect, test } from 'vitest';
import { hintAtAsset } from '../../../src/market/by-asset.js';
import { lines, read, refusal, walk, wide } from '../fixtures.js';

const CLOSES = walk(12, 1);

test('a negative adjusted close is named, and the plain close is offered only if it is sound', async () => {
  const adjusted = CLOSES.map((close, day) => (day < 8 ? -close / 400 : close));
  const content = wide({ Close: CLOSES, 'Adj Close': adjusted });
  expect(await refusal(read(content))).toMatch(/:2: prices has price -0.2.*--column Close/);
  const few = wide({ Close: [4.1, 4.2, 4.2, 4.1], 'Adj Close': [-0.3, -0.31, -0.31, 4.1] });
  expect(await refusal(read(few))).toContain('--column Close');
  expect((await read(content, { column: 'Close' })).columns.prices).toEqual(CLOSES);
  expect(await refusal(read(wide({ Close: CLOSES.with(3, 0), 'Adj Close': adjusted })))).not.toContain('--');
});

test.each([
  ['negative prices', { AAA: CLOSES.map((close) => -close) }, 'prices must be positive'],
  ['gains in money', { AAA: [120, -340, 80, -20, -150, 300] }, 'prices must be positive'],
  ['yields', { AAA: CLOSES.map((close) => `${(close / 25).toFixed(2)}%`) }, 'a percentage and not a price'],
  ['one percentage among prices', { AAA: [...CLOSES, '2%'] }, ':14: AAA has "2%"'],
])('%s are not called returns', async (_, columns, cause) => {
  const message = await refusal(read(wide(columns)));
  expect(message).toContain(cause);
  expect(message).not.toContain('--returns');
});

test('an index of total returns is a price', async () => {
  expect((await read(wide({ 'Total Return': CLOSES }))).columns.prices).toEqual(CLOSES);
});

test('--column is offered only the columns that could be prices', async () => {
  const content = wide({ Open: CLOSES, Close: walk(12, 2), Volume: walk(12, 3), Delta: CLOSES.map((c) => 100 - c) });
  expect(await refusal(read(content, { column: 'Mid' }))).toContain('one of "Open", "Close".');
});

test('--decimal is offered only if it fits every number', async () => {
  expect(await refusal(read(wide({ AAA: [1.5, '"1,6"'] })))).not.toContain('--decimal');
  expect(await refusal(read(wide({ AAA: [1.5, 1.6] }), { decimal: ',' }))).toContain('give --decimal .');
});

test('--narrow is offered only if the assets overlap', async () => {
  const only = (from: number, to: number) => CLOSES.map((close, day) => (day >= from && day < to ? close : ''));
  expect(await refusal(read(wide({ AAA: only(0, 8), BBB: only(4, 12) })))).toContain('--narrow');
  expect(await refusal(read(wide({ AAA: only(0, 6), BBB: only(6, 12) })))).not.toContain('--narrow');
});

test('volumes alone are not offered for prices', async () => {
  const content = lines('date,ticker,volume', '2024-01-15,AAA,900', '2024-01-16,AAA,800');
  expect(await refusal(read(content))).toContain('Add a column of prices');
});

test.each([
  ['BRK-B', 'BRK.B'],
  ['VOD', 'VOD.L'],
  ['NASDAQ:GOOG', 'GOOG'],
  ['700.HK', '0700.HK'],
  ['Treasuires', 'Treasuries'],
  ['GOOGL', undefined],
  ['BRK.A', undefined],
  ['VOD.DE', undefined],
  ['EQUITY-02', undefined],
])('the hint for %s names %s', (name, meant) => {
  const hint = hintAtAsset(name, ['BRK.B', 'VOD.L', 'GOOG', '0700.HK', 'Treasuries', 'EQUITY-01']);
  expect(/^Write "(.*)"/.exec(hint)?.[1]).toBe(meant);
});
