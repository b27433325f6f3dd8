import fc from 'fast-check';
import { expect, test } from 'vitest';
import { settleDates, withoutTime } from '../../src/table/dates.js';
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
