import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { selectWindow, sliceDays } from '../../src/market/window.js';
import { tableOf } from './fixtures.js';

const table = tableOf({ AAA: range(70).map((day) => 100 + day), BBB: range(70).map((day) => 200 + day) });

test('sliceDays leaves the end out', () => {
  expect(sliceDays(table, 1, 3)).toMatchObject({
    dates: ['2024-01-02', '2024-01-03'],
    prices: [Float64Array.of(101, 102), Float64Array.of(201, 202)],
  });
});

test('selectWindow includes both dates and orders the assets as asked', () => {
  expect(selectWindow(table, { from: '2024-01-02', to: '2024-01-03', assets: ['bbb', 'AAA'] })).toMatchObject({
    assets: ['BBB', 'AAA'],
    prices: [Float64Array.of(201, 202), Float64Array.of(101, 102)],
  });
});

test('a month or a year stands for all its days', () => {
  const { dates } = selectWindow(table, { from: '2024-02', to: '2024-02' });
  expect([dates[0], dates.at(-1)]).toEqual(['2024-02-01', '2024-02-29']);
  expect(selectWindow(table, { from: '2024', to: '2024' })).toMatchObject(table);
});

test.each([
  [{ from: '01/02/2024' }, '--from: "01/02/2024" is not a date'],
  [{ to: '2024-02-30' }, '--to: "2024-02-30" is not a date'],
  [{ from: '2024-02-01', to: '2024-01-01' }, 'is after --to'],
  [{ from: '2025' }, 'within 2024-01-01 to 2024-03-10'],
  [{ assets: ['CCC'] }, 'no prices for "CCC". Choose among AAA, BBB'],
])('refuses %j', (options, message) => {
  expect(() => selectWindow(table, options)).toThrow(message);
});
