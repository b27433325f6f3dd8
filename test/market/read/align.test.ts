import { expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { scratchFolder } from '../../support/scratch.js';
import { lines, read, readPaths, refusal, walk, wide } from '../fixtures.js';

const date = (day: number) => `2024-01-${String(day).padStart(2, '0')}`;

/** 1 to 30 January. AAA costs 100 + day, and BBB 200 + day where it has a price. */
const january = (hasPrice: (day: number) => boolean, gap = '') =>
  lines('Date,AAA,BBB', ...range(30).map((i) => `${date(i + 1)},${101 + i},${hasPrice(i + 1) ? 201 + i : gap}`));

test.each(['', 'null', 'NaN', 'NA', 'N/A', '#N/A', '#VALUE!', '-', '.'])('"%s" is a gap', async (gap) => {
  const { columns, warnings } = await read(january((day) => day !== 3 && day !== 4, gap));
  expect(columns.BBB.slice(0, 5)).toEqual([201, 202, 202, 202, 205]);
  expect(warnings).toBe('Carried the last price over 2 gaps: BBB (2).');
});

test('a gap longer than --max-gap leaves the asset out', async () => {
  const content = january((day) => day < 5 || day > 15);
  const { assets, warnings } = await read(content);
  expect(assets).toEqual(['AAA']);
  expect(warnings).toMatch(/BBB has no price for 11 days from 2024-01-05.*--max-gap/);
  expect((await read(content, { maxGap: 11 })).assets).toEqual(['AAA', 'BBB']);
});

test.each([
  ['starts on 2024-01-16', (day: number) => day >= 16, { from: date(16) }],
  ['stops on 2024-01-15', (day: number) => day <= 15, { to: date(15) }],
])('an asset that %s', async (cause, hasPrice, window) => {
  const content = january(hasPrice);
  const days = range(30)
    .map((i) => i + 1)
    .filter(hasPrice);
  const overlap = { dates: days.map(date), columns: { BBB: days.map((day) => 200 + day) } };
  expect(await read(content)).toMatchObject({ assets: ['AAA'], warnings: expect.stringContaining(`BBB ${cause}`) });
  expect(await read(content, { narrow: true })).toMatchObject(overlap);
  expect(await read(content, window)).toMatchObject({ ...overlap, warnings: '' });
  expect(await refusal(read(content, { assets: ['AAA', 'BBB'] }))).toContain('--narrow');
});

test('a holiday on the first day of the window takes the price from before it', async () => {
  const { columns } = await read(
    january((day) => day !== 10),
    { from: date(10), to: date(12) },
  );
  expect(columns.BBB).toEqual([209, 211, 212]);
});

test('markets with different holidays share a calendar', async () => {
  const market = (closed: number[]) =>
    lines('Date,Close', ...range(30).flatMap((i) => (closed.includes(i + 1) ? [] : `${date(i + 1)},${101 + i}`)));
  const folder = scratchFolder({ 'NY.csv': market([1, 15]), 'TOKYO.csv': market([1, 2, 3, 8]) });
  const { dates, columns, warnings } = await readPaths(folder);
  expect(dates).toEqual(range(27).map((i) => date(i + 4)));
  expect(columns.TOKYO.slice(3, 6)).toEqual([107, 107, 109]);
  expect(columns.NY.slice(10, 13)).toEqual([114, 114, 116]);
  expect(warnings).toContain('TOKYO starts on 2024-01-04');
});

test('a date without any price is no trading day', async () => {
  const { dates, warnings } = await read(
    lines('Date,AAA', `${date(1)},null`, `${date(2)},1`, `${date(3)},null`, `${date(4)},2`),
  );
  expect(dates).toEqual([date(2), date(4)]);
  expect(warnings).toContain('2 dates without any price');
});

test('assets that never overlap are refused', async () => {
  const content = lines('Date,AAA,BBB', `${date(1)},1,`, `${date(2)},1,`, `${date(3)},,1`, `${date(4)},,1`);
  expect(await refusal(read(content, { narrow: true }))).toContain(
    'BBB starts on 2024-01-03 and AAA stops on 2024-01-02',
  );
});

test('monthly prices are reported', async () => {
  expect((await read(lines('Month,AAA', '2024-01,1', '2024-02,2'))).warnings).toContain('31 days apart');
});

test('the calendar is stated unless it is that of daily shares, and --periods-per-year overrides it', async () => {
  const monthly = lines('Month,AAA', 'Nov-23,1', 'Dec-23,1.1', 'Jan-24,1.2');
  expect(await read(monthly)).toMatchObject({ dates: ['2023-11-01', '2023-12-01', '2024-01-01'], periodsPerYear: 12 });
  expect(await read(monthly, { periodsPerYear: 252 })).toMatchObject({ periodsPerYear: 252, warnings: '' });
  expect(
    await read(
      january(() => true),
      { to: date(4) },
    ),
  ).toMatchObject({ periodsPerYear: 365 });
  expect(await read(wide({ AAA: walk(30, 1) }))).not.toHaveProperty('periodsPerYear');
});

test('months dated by their last day and by their last trading day line up', async () => {
  const folder = scratchFolder({
    'A.csv': lines('Date,Close', '2024-02-29,10', '2024-03-31,11', '2024-04-30,12', '2024-05-31,13', '2024-06-30,14'),
    'B.csv': lines('Date,Close', '2024-02-29,20', '2024-03-28,21', '2024-04-30,22', '2024-05-31,23', '2024-06-28,24'),
  });
  expect(await readPaths(folder)).toMatchObject({
    columns: { A: [10, 11, 12, 13, 14], B: [20, 21, 22, 23, 24] },
    periodsPerYear: 12,
  });
});

test("a share's weekends beside a coin are no gaps", async () => {
  const { columns, periodsPerYear, warnings } = await read(january((day) => day % 7 !== 6 && day % 7 !== 0));
  expect([columns.BBB.slice(4, 8), periodsPerYear]).toEqual([[205, 205, 205, 208], 365]);
  expect(warnings).toBe('Some assets trade at weekends, so every day is a row. Weekdays alone count for BBB.');
});

test.each([
  ['stops on 2024-03-08', (prices) => prices.fill(prices[39], 40)],
  ['starts on 2024-02-12', (prices) => prices.fill(prices[20], 0, 20)],
])('an asset padded with one price %s', async (cause, pad) => {
  const content = wide({ AAA: walk(60, 1), BBB: pad(walk(60, 2)) });
  expect(await read(content)).toMatchObject({ assets: ['AAA'], warnings: expect.stringContaining(`BBB ${cause}`) });
  expect((await read(content, { narrow: true })).dates).toHaveLength(40);
  expect((await read(content, { maxGap: 30 })).columns.BBB).toHaveLength(60);
});

test('a price that seldom moves is not taken for padding', async () => {
  const steps = range(200).map((day) => 10 + Math.floor(day / 20) / 100);
  expect((await read(wide({ AAA: walk(200, 1), FUND: steps }))).columns.FUND).toEqual(steps);
});

test('keepPartial keeps an asset with the spans in which it trades, and --narrow overrides that', async () => {
  const content = january((day) => (day > 5 && day < 9) || (day > 20 && day < 25 && day !== 22));
  const { dates, columns, listings, warnings } = await read(content, { keepPartial: true });
  expect(listings).toEqual({
    BBB: [
      { from: date(6), to: date(8) },
      { from: date(21), to: date(24) },
    ],
  });
  expect([dates.length, ...[1, 15, 22, 30].map((day) => columns.BBB[day - 1])]).toEqual([30, 206, 208, 221, 224]);
  expect(warnings).toBe('Carried the last price over 1 gap: BBB (1).');
  const onHoliday = await read(
    january((day) => day > 10 && day < 30),
    { keepPartial: true },
  );
  expect(onHoliday.listings).toEqual({ BBB: [{ from: date(11), to: date(30) }] });
  const narrowed = await read(
    january((day) => day > 10),
    { keepPartial: true, narrow: true },
  );
  expect([narrowed.dates.length, narrowed.listings]).toEqual([20, undefined]);
});
