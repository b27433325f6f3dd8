import { expect, test } from 'vitest';
import type { TableOptions } from '../../src/market/options.js';
import { readAssetValues } from '../../src/market/read-asset-values.js';
import { scratchFile } from '../support/scratch.js';
import { lines, refusal, workbook } from './fixtures.js';

const read = async (content: string | Uint8Array, options?: TableOptions) => [
  ...(await readAssetValues(scratchFile('held.csv', content), options)),
];

const BROKER = lines(
  'Positions for account 1234,,,,',
  'Description,Symbol,Price,Quantity,Weight',
  '"A, Inc.",AAA,$10.50,"1,200",75%',
  'B Ltd,BBB,$20.00,(3.5),25%',
  'Cash,CASH,--,--,--',
  'Total,,,"1,196.5",100%',
  'Prices are delayed by 15 minutes',
);

test.each<[string, string | Uint8Array]>([
  ['two columns', lines('AAA,1200', 'BBB,-3.5')],
  ['a header', lines('asset,value', 'AAA,1200', 'BBB,-3.5')],
  ['an unknown header under a title', lines('Depot', 'Titel;Bestand', 'AAA;1.200', 'BBB;-3,5')],
  ['spaces', lines('AAA 1200', 'BBB  -3.5')],
  ['a pandas Series', lines(',0', 'AAA,1200', 'BBB,-3.5')],
  ['a pandas Series with a named index', lines('Ticker,0', 'AAA,1200', 'BBB,-3.5')],
  ['a pandas frame', lines(',ticker,shares', '0,AAA,1200', '1,BBB,-3.5')],
  ['R with row numbers', lines('"ticker" "shares"', '"1" "AAA" 1200', '"2" "BBB" -3.5')],
  ['one row', lines('AAA,BBB', '1200,-3.5')],
  ['one row with an index', lines(',AAA,BBB', '0,1200,-3.5')],
  ['one row with a label', lines('Asset,AAA,BBB', 'Weight,1200,-3.5')],
  ['lots', lines('Symbol,Qty', 'AAA,1000', 'BBB,-3.5', 'AAA,200')],
  ["a broker's table", BROKER],
  [
    'xlsx',
    workbook({
      Held: [
        ['Ticker', 'Units'],
        ['AAA', 1200],
        ['BBB', -3.5],
      ],
    }),
  ],
])('%s', async (_, content) => {
  expect(await read(content)).toEqual([
    ['AAA', 1200],
    ['BBB', -3.5],
  ]);
});

test('--value-column picks the weights, and a percentage is a fraction', async () => {
  expect(await read(BROKER, { column: 'weight' })).toEqual([
    ['AAA', 0.75],
    ['BBB', 0.25],
  ]);
});

test('the column taken and the rows skipped are reported', async () => {
  const warnings: string[] = [];
  await read(BROKER, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('"Quantity"'), expect.stringContaining('skipped CASH')]);
});

test('one asset, and tickers that are numbers', async () => {
  expect(await read('name,size\nAAA,1')).toEqual([['AAA', 1]]);
  expect(await read('7203,100\n0700,200')).toEqual([
    ['7203', 100],
    ['0700', 200],
  ]);
});

test.each([
  [lines('asset,return', 'AAA,1%', 'AAA,2%'), /held.csv:3: AAA is listed twice/],
  [lines('AAA,1O0', 'BBB,2', 'CCC,3'), /held.csv:1: AAA has "1O0"/],
  [lines('AAA,1', 'BBB,1,000', 'CCC,3'), /held.csv:2: the row has 3 cells/],
  [lines('Symbol,Price,Cost', 'AAA,1,2'), /--value-column one of "Symbol", "Price", "Cost"/],
  ['nothing to see', /no assets with a number/],
])('refuses %j', async (content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});
