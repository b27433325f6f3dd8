import { expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { readForecasts } from '../../../src/node/read-prices.js';
import { dayNumber, isoDate } from '../../../src/table/day-numbers.js';
import { scratchFile } from '../../support/scratch.js';
import { lines, read, walk, weekdays } from '../fixtures.js';

const DATES = weekdays(20);
const PRICES = walk(20, 1);

/** The moment of some hour on each date, in a zone that is ahead of UTC by `early` hours and from the third week `late`. */
const moments = (hour: number, early: number, late = early, dates = DATES) =>
  dates.map((date, k) => new Date(Date.parse(date) + 3_600_000 * (hour - (k < 10 ? early : late))));
const file = (stamps: (string | number)[]) => lines('Date,AAA', ...stamps.map((stamp, k) => `${stamp},${PRICES[k]}`));
const iso = (moment: Date) => moment.toISOString();

test.each([
  [0, 1],
  [1, 2],
  [5.5, 5.5],
  [9, 9],
  [13, 12],
])('midnights %d and then %d hours ahead of UTC', async (early, late) => {
  for (const write of [iso, (moment) => iso(moment).replace('.000Z', '+00:00'), Number]) {
    const { dates, columns, warnings } = await read(file(moments(0, early, late).map(write)));
    expect({ dates, columns }).toEqual({ dates: DATES, columns: { AAA: PRICES } });
    expect(warnings).toContain("AAA are a market's midnight");
  }
});

test.each([
  ['midnight in New York', moments(0, -5, -4)],
  ['midnight in Honolulu', moments(0, -10)],
  ['the close in New York', moments(16, -5, -4)],
  ['the close in Johannesburg', moments(17, 2)],
  ['the evening in Chicago', moments(17, -6)],
])('%s stays on its date', async (_, stamps) => {
  expect(await read(file(stamps.map(iso)))).toMatchObject({ dates: DATES, warnings: '' });
});

test('a market that trades from Sunday to Thursday keeps its days', async () => {
  const dates = DATES.map((date) => isoDate(Date.parse(date) / 86_400_000 - 1));
  for (const stamps of [moments(0, 3, 3, dates), moments(15, 3, 3, dates), moments(14.5, 2, 3, dates)])
    expect((await read(file(stamps.map(iso)))).dates).toEqual(dates);
});

test('hourly prices are not moved', async () => {
  const stamps = ['14T22', '14T23', '15T22', '15T23'].map((hour) => `2024-01-${hour}:00:00Z`);
  expect((await read(file(stamps))).dates).toEqual(['2024-01-14', '2024-01-15']);
});

test('prices for every day of the week leave two readings, and a warning says so', async () => {
  const dates = range(14).map((k) => isoDate(dayNumber(2024, 1, 15) + k));
  expect(await read(file(moments(16, 0, 0, dates).map(iso)))).toMatchObject({
    dates,
    warnings: expect.stringContaining("may be a market's midnight"),
  });
});

test('two markets in one table line up', async () => {
  const [east, west] = [moments(0, 9), moments(0, -5)].map((stamps) => stamps.map(iso));
  const long = PRICES.flatMap((price, k) => [`${east[k]},E,${price}`, `${west[k]},W,${2 * price}`]);
  const wide = PRICES.flatMap((price, k) => [`${east[k]},${price},`, `${west[k]},,${2 * price}`]);
  for (const content of [lines('date,ticker,close', ...long), lines('Date,E,W', ...wide)]) {
    const { dates, columns, warnings } = await read(content);
    expect({ dates, columns }).toEqual({ dates: DATES, columns: { E: PRICES, W: PRICES.map((price) => 2 * price) } });
    expect(warnings).not.toContain('Skipped');
  }
});

test('forecasts are dated as prices are', async () => {
  const content = lines('date,AAA', ...moments(0, 9).map((moment) => `${iso(moment)},0.1`));
  expect(Object.keys(await readForecasts(scratchFile('forecasts.csv', content)))).toEqual(DATES);
});
