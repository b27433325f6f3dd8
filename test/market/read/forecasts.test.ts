import { expect, test } from 'vitest';
import { readForecasts } from '../../../src/index.js';
import { scratchFile } from '../../support/scratch.js';
import { refusal, workbook } from '../fixtures.js';

const read = (content, options?) => readForecasts(scratchFile('f.csv', content), options);

test.each([
  ['a row for each', 'date,asset,forecast\n2024-01-31,AAA,0.05\n2024-01-31,BBB,-2%\n2024-02-29,AAA,0.25\n'],
  [
    'any order and other columns',
    'Ticker,Analyst,Alpha,As of\nAAA,x,25%,29 Feb 2024\nBBB,y,-0.02,31 Jan 2024\nAAA,z,5%,31 Jan 2024\n',
  ],
  ['a column for each asset', ',AAA,BBB\n2024-01-31 00:00:00,0.05,-0.02\n2024-02-29 00:00:00,0.25,\n'],
  ['a German table in percent', 'Datum;Name;Forecast (%)\n31.01.2024;AAA;5,0\n31.01.2024;BBB;-2\n29.02.2024;AAA;25\n'],
  [
    'a table among titles, units and totals',
    'Desk,Equities\ndate,AAA,BBB\n,a year,a year\n2024-01-31,0.05,-0.02\nLater\n2024-02-29,0.25,\nMean,0.15,-0.02\n',
  ],
  ['a table that opens with a blank date', ',AAA,BBB\n2023-12-29,,\n2024-01-31,0.05,-0.02\n2024-02-29,0.25,\n'],
  [
    'a workbook',
    workbook({
      Views: [
        ['Date', 'AAA', 'BBB'],
        [new Date('2024-01-31'), 0.05, -0.02],
        [new Date('2024-02-29'), 0.25, null],
      ],
    }),
  ],
])('forecasts are read from %s', async (_, content) => {
  expect(await read(content)).toEqual({ '2024-01-31': { AAA: 0.05, BBB: -0.02 }, '2024-02-29': { AAA: 0.25 } });
});

test.each([
  'date,asset,horizon,forecast\n2024-01-31,AAA,63,0.02\n2024-01-31,AAA,21,0.1\n',
  'date,Horizon (days),AAA\n2024-01-31,21,0.1\n2024-01-31,63,0.02\n',
])('horizons are read from %j', async (content) => {
  expect(await read(content)).toEqual({ '2024-01-31': { AAA: { 21: 0.1, 63: 0.02 } } });
});

test('a percentage without its sign gets a warning', async () => {
  const warnings = [];
  await read('date,AAA\n2024-01-31,8\n', { onWarning: (warning) => warnings.push(warning) });
  expect(warnings.join()).toContain('f.csv:2: AAA has 8, which is 800% a year');
});

test.each([
  ['asset,return\nAAA,0.1\n', 'Returns without dates go to --expected-returns'],
  ['2024-01-31,AAA,0.1\n2024-02-29,AAA,0.1\n', 'f.csv:1: there is no header'],
  ['date,asset,low,high\n2024-01-31,AAA,0.1,0.2\n', '--value-column one of low, high'],
  [
    'date,asset,forecast\n2024-01-31,AAA,0.1\n31 Jan 2024,AAA,0.2\n',
    'f.csv:3: AAA has a second forecast for 2024-01-31',
  ],
  ['date,asset,forecast\n2024-01-31,AAA,buy\n', 'f.csv:2: AAA has "buy", which is not a number'],
  ['date,asset,forecast\n2024-02-31,AAA,0.1\n', 'f.csv:2: "2024-02-31" is not a date'],
  ['date,asset,forecast\n01/02/2024,AAA,0.1\n', '--date-order'],
  ['date,asset,horizon,forecast\n2024-01-31,AAA,3m,0.1\n', 'f.csv:2: "3m" is not a horizon'],
  ['date,AAA\n2024-01-31,NA\n', 'every forecast is blank'],
])('%j is refused', async (content, message) => expect(await refusal(read(content))).toContain(message));
