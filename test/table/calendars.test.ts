import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { dayInAnyCalendar } from '../../src/table/calendars.js';
import { dayNumber, MS_PER_DAY } from '../../src/table/day-numbers.js';
import { lines, read, refusal, weekdays } from '../market/fixtures.js';

const file = (dates: string[]) => lines('Date,AAA', ...dates.map((date, k) => `${date},${10 + k}`));

test.each([
  '113/01/DD',
  '113年1月DD日',
  '民國113年01月DD日',
  '11301DD',
  'DD/01/2567',
  '2567-01-DD',
  '256701DD',
  'DD/01/67',
  'DD ม.ค. 67',
  'DD มกราคม 2567',
  '令和6年1月DD日',
  'R6.1.DD',
  '24/01/DD',
  '24年1月DD日',
  '2401DD',
  'DD0124',
  'DD.01.24',
])('a week of dates such as %s', async (form) => {
  const dates = weekdays(5).map((date) => form.replace('DD', date.slice(-2)));
  for (const rows of [dates, dates.toReversed()]) expect((await read(file(rows))).dates).toEqual(weekdays(5));
});

test.each([
  ['99/12/30 99/12/31 100/01/03', '2010-12-30 2010-12-31 2011-01-03'],
  ['99/12/30 99/12/31 00/01/03', '1999-12-30 1999-12-31 2000-01-03'],
  ['97/02/27 97/02/28 97/02/29 97/03/03 97/03/04', '2008-02-27 2008-02-28 2008-02-29 2008-03-03 2008-03-04'],
  ['28/02/67 29/02/67 01/03/67 04/03/67', '2024-02-28 2024-02-29 2024-03-01 2024-03-04'],
  ['27/02/67 28/02/67 01/03/67 02/03/67', '1967-02-27 1967-02-28 1967-03-01 1967-03-02'],
  ['12/29/49 12/30/49 01/03/50', '1949-12-29 1949-12-30 1950-01-03'],
  ['31/12/21 31/12/22 31/12/23', '2021-12-31 2022-12-31 2023-12-31'],
  ['平成31年4月26日 令和元年5月7日', '2019-04-26 2019-05-07'],
])('%s', async (written, dates) => {
  expect((await read(file(written.split(' ')))).dates).toEqual(dates.split(' '));
});

test('another calendar is reported, and a year that may be first or last is refused', async () => {
  expect((await read(file(['113/01/15', '113/01/16']))).warnings).toContain('"113/01/15" as 2024-01-15, by the Minguo');
  expect((await read(file(['20.07.01', '20.08.01']))).warnings).toContain('"20.07.01" as 2001-07-20');
  expect(await refusal(read(file(['01/01/20', '01/01/21', '01/01/22'])))).toContain('year first or last');
  expect(await refusal(read(file(['29/04/24', '30/04/24', '31/04/24'])))).toContain('"31/04/24" is not a date');
  expect(await refusal(read(file(['28/02/23', '29/02/23'])))).toContain('"29/02/23" is not a date');
});

test.each(['persian', 'islamic-umalqura', 'buddhist'])('dates as Intl writes them in the calendar %s', (calendar) => {
  const format = new Intl.DateTimeFormat('en-US', { calendar, timeZone: 'UTC' });
  for (const day of range(300).map((k) => dayNumber(2000, 1, 1) + 37 * k)) {
    const [month, date, year] = format
      .format(day * MS_PER_DAY)
      .match(/\d+/g)
      .map(Number);
    expect(dayInAnyCalendar(year, month, date)).toBe(day);
  }
});
