import { expect, test } from 'vitest';
import { readFees } from '../../../src/market/read/fees.js';
import { refusal } from '../fixtures.js';

const read = (text) => readFees({ path: 'fees.csv', bytes: async () => new TextEncoder().encode(text) });

test.each([
  'AAA,0.0007\n*,0.002\n',
  'AAA,7 bp\n*,0.2%\n',
  'Ticker,Fee (%)\nAAA,0.07\nBBB,\n*,0.2\n',
  'exchange,symbol,fee_bps\nLSE,AAA,7\n,*,20\n',
  'Titel;Gebühr\nAAA;0,07 %\n*;0,002\n',
])('rates are read from %j, to the last digit', async (text) => {
  expect(await read(text)).toEqual({ fee: { AAA: 0.0007, '*': 0.002 } });
});

test.each([
  'asset,buy,sell\nAAA,0.6%,10 bp\n*,0.002,0.002\n',
  'Ticker;Sell fee (%);Buy fee (%)\nAAA;0,1;0,6\n*;0,2;0,2\n',
  'Fees,2024 tariff,\nsymbol,cost_buy_bps,cost_sell_bps\nAAA,60,10\n*,20,20\n',
  'asset,fee,buy\nAAA,0.1%,0.6%\n*,0.2%,0.2%\n',
])('a rate for each side is read from %j', async (text) => {
  expect(await read(text)).toEqual({ fee: { AAA: 0.006, '*': 0.002 }, sellFee: { AAA: 0.001, '*': 0.002 } });
});

test.each([
  ['asset,buy,sell\nAAA,0.1%,5\n', 'fees.csv:2: AAA has a fee of "5"'],
  ['asset,fee\nAAA,10\n', 'fees.csv:2: AAA has a fee of "10"'],
  ['asset,fee\nAAA,-0.1%\n', 'fees.csv:2: AAA has a fee of "-0.1%"'],
  ['asset,fee\nAAA,0.1%\nAAA,0.2%\n', 'fees.csv:3: AAA is listed twice'],
  ['asset,near,far\nAAA,0.1%,0.2%\n', 'no column is plainly that of the fees'],
  ['0.001\n', 'no row gives an asset and its fee'],
])('%j is refused', async (text, message) => expect(await refusal(read(text))).toContain(message));
