import { expect, test } from 'vitest';
import { readAssetValues } from '../../../src/market/read/asset-values.js';
import { inputFile } from '../../../src/node/files.js';
import type { TableOptions } from '../../../src/table/options.js';
import { scratchFile } from '../../support/scratch.js';
import { lines, refusal, workbook } from '../fixtures.js';

const read = async (content: string | Uint8Array, options?: TableOptions) => [
  ...(await readAssetValues(inputFile(scratchFile('held.csv', content)), options)),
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
  ['a colon after each name', lines('AAA: 1200', 'BBB: -3.5')],
  ['a Series named by its date', lines('Symbols,2024-01-18', 'AAA,1200', 'BBB,-3.5')],
  ['shares beside their value', lines('Ticker,Shares Owned,Price,Value', 'AAA,1200,2,2400', 'BBB,-3.5,2,-7')],
  ['sides', lines('Symbol,Quantity,Side', 'AAA,1200,Long', 'BBB,3.5,Short')],
  [
    'lots under their sum',
    lines('DataDiscriminator,Symbol,Quantity', 'Summary,AAA,1200', 'Lot,AAA,1200', 'Summary,BBB,-3.5'),
  ],
  [
    'a second table',
    lines('Account,Symbol,Shares', '1,AAA,1200', '1,BBB,-3.5', 'Trade Date,Type,Symbol,Shares', '2024-01-02,Buy,AAA,7'),
  ],
  ['an empty first column', lines(',Symbol,Quantity', ',AAA,1200', ',BBB,-3.5')],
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
  expect(warnings).toEqual([
    expect.stringContaining('"Quantity"'),
    expect.stringContaining('sums the table up'),
    expect.stringContaining('skipped CASH'),
  ]);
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
  [lines('Symbol,Price,Value', 'AAA,1,2'), /no column is headed as a quantity/],
  [lines('Action,Symbol,Quantity', 'Buy,AAA,10', 'Market sell,AAA,4'), /:3: this lists trades/],
  [lines('Date,Symbol,Quantity', '2024-01-02,AAA,10', '2024-01-03,AAA,12'), /listed twice/],
  [lines('AAA,10,126.4', 'BBB,5,117.4'), /no assets with a number each/],
  [lines('Symbol,Price,Cost', 'AAA,1,2'), /quantity. Add a column headed Quantity/],
  [lines('Symbol,Sector,Price,Size', 'AAA,IT,1,2'), /If one of "Size" is a quantity, name it with --value-column/],
  ['nothing to see', /no assets with a number/],
])('refuses %j', async (content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});

test.each([
  ['weights', lines('Position,Ticker,Shares,Weight', '1,AAA,7,0.6', '2,BBB,9,0.4')],
  ['figures', lines('Ticker,Expected Return (%)', 'AAA,60', 'BBB,40')],
  ['figures', lines('Ticker,Expected Return (%)', 'AAA,0.6', 'BBB,0.4')],
])('%s come from the column that fits them, as fractions', async (meaning, content) => {
  expect(Object.fromEntries(await read(content, { meaning }))).toEqual({ AAA: 0.6, BBB: 0.4 });
});

test('accounts one below the other add up, past their totals', async () => {
  const account = (name, count) => lines(name, 'Symbol,Name,Quantity', `AAA,A Ltd,${count}`, 'Account Total,--,--');
  expect(await read(account('Own', 100) + account('Pension', 5), { onWarning: () => true })).toEqual([['AAA', 105]]);
});

test('a first row without a number is not dropped in silence', async () => {
  const warnings = [];
  await read(lines('AAA,N/A', 'BBB,5'), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('took the row of AAA for a header')]);
});
