import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sortFiles } from '../../src/web/tasks/sort-files.js';
import { lines, walk, wide, workbook } from '../market/fixtures.js';

const PRICES = wide({ AAA: walk(30, 1), BBB: walk(30, 2) });
const BROKER = lines(
  'Positions as of 2024-03-01',
  'Symbol,Date acquired,Quantity,Price',
  'AAA,2021-02-03,10,5.5',
  'BBB,2022-04-05,3,7',
);
const TRADES = lines(
  'date,symbol,price,quantity',
  ...[1, 2, 3, 4, 5, 6].map((day) => `2024-01-0${day},${'AB'[day % 2]},1${day},7`),
);

const placeOf = async (name, content, picker = undefined) => {
  const [place] = await sortFiles({ given: [{ id: 1, name, content: new File([content], name) }], picker });
  return place.kind ?? place.language ?? place.refusal;
};

test.for([
  ['a.csv', PRICES, undefined, 'prices'],
  ['a.csv.gz', gzipSync(PRICES), 'holdings', 'prices'],
  ['a.csv', PRICES, 'forecasts', 'forecasts'],
  ['a.csv', TRADES, undefined, 'prices'],
  ['a.csv', BROKER, undefined, 'holdings'],
  ['a.csv', BROKER, 'holdings', 'holdings'],
  ['a.csv', 'asset,shares\nAAA,5\n', 'prices', 'holdings'],
  ['a.csv', 'AAA,5\nBBB,7\n', undefined, 'holdings'],
  ['a.csv', 'AAA,5\nBBB,7\n', 'benchmark', 'benchmark'],
  [
    'a.xlsx',
    workbook({
      Cover: [['My account', 'private']],
      Held: [
        ['asset', 'shares'],
        ['AAA', 5],
      ],
    }),
    undefined,
    'holdings',
  ],
  ['a.csv', 'date,asset,forecast\n2024-01-02,AAA,5%\n', undefined, 'forecasts'],
  ['a.csv', 'asset,expected return\nAAA,5%\n', undefined, 'expectedReturns'],
  ['a.csv', 'asset,buy,sell\nAAA,0.5%,0\n', undefined, 'fee'],
  ['a.csv', 'asset,sector\nAAA,Energy\n', undefined, 'groups'],
  ['a.csv', 'asset,weight\nAAA,1\n', undefined, 'weights'],
  ['a.csv', ',AAA,BBB\nAAA,1,0\nBBB,0,1\n', undefined, 'covariance'],
  ['index.csv', 'asset,weight\nAAA,1\n', undefined, 'benchmark'],
  ['a.txt', '// mine\nOPENQASM 3.0;', 'prices', 'openqasm'],
  ['a.mjs', 'export default () => {}', undefined, 'javascript'],
  ['a.json', '{ "version": 1, "format": "tensorfolio.problem" }', 'prices', 'problem'],
  ['a.json', '{"format":"tensorfolio.result"}', 'problem', 'stored'],
  ['a.json', '{"backend_name":"x","gates":[]}', undefined, 'calibration'],
  ['a.qs', '3 2\n1 2 1\n2 3 -1\n', 'problem', 'problem'],
  [
    'a.pdf',
    '%PDF-1.4\n\xe2\xe3',
    undefined,
    'a.pdf: this is a PDF document, not a table. Export the table as CSV or xlsx.',
  ],
  ['a.csv', '', 'holdings', 'a.csv: the file is empty. Download or export it again.'],
])('%s with %j, given to %s, is %s', async ([name, content, picker, expected]) => {
  expect(await placeOf(name, content, picker)).toBe(expected);
});
