import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNumber } from '../../src/table/numbers.js';
import { lines, read, refusal } from '../market/fixtures.js';

test.each([
  ['(4.50)', -4.5],
  ['4.5-', -4.5],
  ['−4.5', -4.5],
  ['-$4.50', -4.5],
  ['12%', 0.12],
  ['1.5E+03', 1500],
  ['.5', 0.5],
  ['612p', 612],
  ['USD 7', 7],
  ['', NaN],
  ['.', NaN],
  ['0x10', NaN],
  ['Infinity', NaN],
  ['1e999', NaN],
  ['1,5', NaN],
  ['0,123', NaN],
  ['1.2.3', NaN],
  ['12 34', NaN],
  ['1.5M', NaN],
])('"%s" is %d', (cell, value) => {
  expect(parseNumber(cell, '.')).toBe(value);
});

test.each([
  ['en-US', 'USD', '.'],
  ['en-IN', 'INR', '.'],
  ['de-CH', 'CHF', '.'],
  ['de-DE', 'EUR', ','],
  ['fr-FR', 'EUR', ','],
  ['sv-SE', 'SEK', ','],
  ['pt-BR', 'BRL', ','],
] as const)('money as Intl writes it for %s', (locale, currency, decimal) => {
  const format = new Intl.NumberFormat(locale, { style: 'currency', currency });
  fc.assert(fc.property(fc.integer(), (cents) => parseNumber(format.format(cents / 100), decimal) === cents / 100));
});

const column = (delimiter: string, ...cells: string[]) =>
  lines(`Date${delimiter}AAA`, ...cells.map((cell, day) => `2024-01-0${day + 1}${delimiter}"${cell}"`));

test('a later number settles the decimal mark of earlier ones', async () => {
  expect((await read(column(';', '1.029', '998,5'))).columns.AAA).toEqual([1029, 998.5]);
  expect((await read(column(',', '1,029', '0,998'))).columns.AAA).toEqual([1.029, 0.998]);
});

test('a mark that nothing settles is reported or needs the option', async () => {
  expect(await read(column(',', '1,029', '998'))).toMatchObject({
    columns: { AAA: [1029, 998] },
    warnings: expect.stringContaining('--decimal'),
  });
  const doubtful = column(';', '1.029', '1.030');
  expect(await refusal(read(doubtful))).toMatch(/:2: "1.029" may be 1.029 or 1029.*--decimal/);
  expect((await read(doubtful, { decimal: ',' })).columns.AAA).toEqual([1029, 1030]);
});

test('mixed marks are refused', async () => {
  expect(await refusal(read(column(';', '10.5', '10,6')))).toMatch(/:3: AAA has "10,6"/);
});
