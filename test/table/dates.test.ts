import fc from 'fast-check';
import { expect, test } from 'vitest';
import { settleDates, splitTime, withoutTime } from '../../src/table/dates.js';
import { isoDate } from '../../src/table/day-numbers.js';
import type { DateOrder } from '../../src/table/options.js';

const settle = (cells: string[], order?: DateOrder) =>
  settleDates(
    'f.csv',
    cells.map((cell, i) => ({ text: withoutTime(cell), line: i + 2 })),
    order,
  ).map(isoDate);

test.each([
  '2024-01-03',
  '2024/1/3',
  '2024.01.03',
  '2024-01-03T23:59:59.999Z',
  '2024-01-03 00:00:00+09:00',
  '20240103',
  '20240103 160000',
  '3.1.2024',
  '03.01.24',
  'Mi, 03.01.2024',
  'Jan 3, 2024',
  'Jan 3, 2024, 4:00 PM',
  '03-Jan-24',
  '03JAN2024',
  'Wednesday, 3rd January 2024',
  '3 janv. 2024',
  '2024-Jan-03',
  '2024年1月3日',
  '45294',
  '45294.66',
  '1704292200',
  '1704292200000',
])('%s', (cell) => {
  expect(settle([cell])).toEqual(['2024-01-03']);
});

test('dates as Intl writes them in many countries', () => {
  const locale = fc.constantFrom('en-US', 'en-GB', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv');
  const style = fc.constantFrom('medium' as const, 'long' as const, 'full' as const);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 25_000 }), locale, style, (day, locale, dateStyle) => {
      const date = new Date(day * 86_400_000);
      const cell = date.toLocaleDateString(locale, { dateStyle, timeZone: 'UTC' });
      expect(settle([cell], 'dmy')).toEqual([date.toISOString().slice(0, 10)]);
    }),
    { numRuns: 500 },
  );
});

test('one date settles the order for the whole file', () => {
  expect(settle(['01/03/2024', '13/03/2024'])).toEqual(['2024-03-01', '2024-03-13']);
  expect(settle(['01/03/2024', '1/13/24 16:00'])).toEqual(['2024-01-03', '2024-01-13']);
});

test('an order that nothing settles needs the option', () => {
  const cells = ['01/03/2024', '01/04/2024'];
  expect(() => settle(cells)).toThrow(/f.csv:2: .*--date-order/);
  expect(settle(cells, 'dmy')).toEqual(['2024-03-01', '2024-04-01']);
  expect(settle(cells, 'mdy')).toEqual(['2024-01-03', '2024-01-04']);
});

test('mixed orders, doubtful years and impossible dates are refused', () => {
  expect(() => settle(['13/01/2024', '01/14/2024'])).toThrow(/f.csv:3: .*"13\/01\/2024" on line 2/);
  expect(() => settle(['24/01/02', '24/01/03'])).toThrow('year first or last');
  expect(() => settle(['2023-02-29'])).toThrow('is not a date');
});

test.each([
  '202403',
  '2024.03',
  '2024-3',
  '03/2024',
  '2024M03',
  '2024年3月',
  'Mar-24',
  "Mar '24",
  '24-Mar',
  'März 2024',
])('the month %s', (cell) => {
  expect(settle([cell])).toEqual(['2024-03-01']);
});

test('quarters', () => {
  expect(settle(['2023Q4', 'Q1 2024'])).toEqual(['2023-10-01', '2024-01-01']);
});

test.each([
  ['R', 0, '2024-01-15', 10],
  ['R', 0, '1990-01-08', 10],
  ['Stata', 3653, '2012-01-16', 10],
  ['a spreadsheet', 25_569, '1962-01-08', 10],
  ['a spreadsheet', 25_569, '2024-01-15', 10],
])('the weekdays show that %s counted the days, %i ahead of R, from %s', (_, offset, monday, count) => {
  const days = Array.from({ length: count }, (_, k) => Date.parse(monday) / 86_400_000 + k + 2 * Math.floor(k / 5));
  expect(settle(days.map((day) => String(day + offset)))).toEqual(days.map(isoDate));
});

test.each([
  ['2024-01-03 16:30:15.5-05:00', 59_415.5],
  ['Jan 3, 2024, 4:30 PM', 59_400],
  ['1/3/2024 12:05 AM', 300],
  ['20240103 093000', 34_200],
  ['2024. 1. 3. 오후 4:30:00', 59_400],
  ['45294.75', 64_800],
  ['1704292200000', 52_200],
])('the time of day in %s', (cell, seconds) => {
  expect(splitTime(cell).time).toBe(1000 * seconds);
});
