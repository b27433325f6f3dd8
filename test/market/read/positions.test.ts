import { describe, expect, test } from 'vitest';
import { readAssetValues } from '../../../src/market/read/asset-values.js';
import { readHoldings } from '../../../src/market/read/holdings.js';
import { inputFile } from '../../../src/node/files.js';
import { scratchFile } from '../../support/scratch.js';
import { lines, refusal, tableOf, workbook } from '../fixtures.js';

const prices = tableOf({ AAA: [49, 50], BBB: [21, 20] });

async function read(content, options = {}) {
  let warnings = '';
  const file = inputFile(scratchFile('held.csv', content));
  const all = { prices, onWarning: (message) => (warnings += message), ...options };
  const { holdings, cash = 0 } =
    'meaning' in options
      ? { holdings: Object.fromEntries(await readAssetValues(file, all)) }
      : await readHoldings(file, all);
  return { values: holdings, cash, warnings };
}

describe.each<[string, number, string | Uint8Array]>([
  [
    'a money fund without a quantity, and a pending amount',
    660.5,
    lines(
      'Account,Symbol,Description,Quantity,Last Price,Current Value,Type',
      'X1,ZZZXX**,HELD IN MONEY MARKET,,,$700.00,Cash,',
      'X1,AAA,A INC,12,$50.00,$600.00,Cash,',
      'X1,BBB,B INC,7.5,$20.00,$150.00,Cash,',
      'X1,Pending Activity,,,-$39.50,',
    ),
  ],
  [
    'a title, a row of cash and a total',
    1700,
    lines(
      '"Positions, as of 2024/01/02"',
      'Symbol,Qty (Quantity),Price,Mkt Val (Market Value),Cost Basis',
      'AAA,12,$50,$600,$500',
      'BBB,7.5,$20,$150,$160',
      'Cash & Cash Investments,--,--,"$1,700.00",--',
      'Positions Total,--,--,"$2,450.00",--',
    ),
  ],
  [
    'a fund whose unit is worth 1',
    700,
    lines(
      'Name,Symbol,Shares,Share Price,Total Value',
      'Reserve,RSVXX,700,1,700',
      'A,AAA,12,50,600',
      'B,BBB,7.5,20,150',
    ),
  ],
  [
    'cash without a symbol',
    700,
    lines(
      'Product,Symbool/ISIN,Aantal,Slotkoers,Waarde in EUR',
      'CASH & CASH FUND (EUR),,,,"700,00"',
      'A NV,AAA,12,"50,00","600,00"',
      'B NV,BBB,"7,5","20,00","150,00"',
    ),
  ],
  [
    'names beside the tickers',
    0,
    lines(
      'Slice,Name,Invested value,Value,Owned quantity',
      'AAA,Alpha,500,600,12',
      'BBB,Beta,160,150,7.5',
      'Total,Pie,660,750,-',
    ),
  ],
  [
    'units after the numbers',
    700,
    lines(
      'Bezeichnung;WKN;Stück/Nominal;Kurs;Kurswert',
      'AAA;A0001;12 Stk.;50,00;600,00',
      'BBB;A0002;7,5 Stk.;20,00;150,00',
      'Verrechnungskonto;;;;700,00',
    ),
  ],
  [
    'unknown headings',
    700,
    lines(
      'Salkku;;;;;',
      'Nimi;Tunnus;Hankinta;Kurssi;Määrä;Arvo',
      'A Oyj;AAA;450;50;12;600',
      'B Oyj;BBB;180;20;7,5;150',
      'Käteinen;EUR;;;;700',
    ),
  ],
  ['quantities alone', 700, lines('Ticker,Shares', 'AAA,12', 'BBB,7.5 shares', 'CASH,700')],
  ['two accounts', 0, lines('Account,Symbol,Quantity,Value', 'Own,AAA,10,500', 'Own,BBB,7.5,150', 'Pension,AAA,2,100')],
  [
    'a workbook',
    700,
    workbook({
      Held: [
        ['銘柄', 'Wertpapier', '口数', '時価'],
        ['甲', 'AAA', 12, 600],
        ['乙', 'BBB', 7.5, 150],
        ['現金', null, null, 700],
      ],
    }),
  ],
])('a table with %s', (_, cash, content) => {
  test('gives shares and cash', async () => {
    expect(await read(content)).toMatchObject({ values: { AAA: 12, BBB: 7.5 }, cash });
    expect(Object.keys((await read(content)).values)).toHaveLength(2);
  });

  test('gives amounts as weights, with a note of the cash', async () => {
    const { values, warnings } = await read(content, { meaning: 'weights' });
    expect(values).toEqual({ AAA: 600, BBB: 150 });
    expect(warnings.includes(`left out cash of ${cash.toLocaleString('en-US')}`)).toBe(cash > 0);
    expect(warnings).not.toContain('add up to');
  });
});

test('a security is not cash for its name or its type of account', async () => {
  const content = lines('Symbol,Quantity,Value,Type', 'AAA,12,600,Cash', 'CASH,10,520,Cash', 'ZZZ,5,80,Cash');
  expect(await read(content)).toMatchObject({ values: { AAA: 12, CASH: 10, ZZZ: 5 }, cash: 0 });
  expect(await read('CASH,10\nAAA,1', { prices: tableOf({ CASH: [52], AAA: [50] }) })).toMatchObject({
    values: { CASH: 10 },
    cash: 0,
  });
});

test('an amount that may be cash is not dropped in silence', async () => {
  const { cash, warnings } = await read(lines('Symbol,Quantity,Value', 'AAA,12,600', 'Tili,,700'));
  expect([cash, warnings]).toEqual([0, expect.stringMatching(/skipped Tili.*--cash/)]);
});

test('a multiplier is no unit', async () => {
  expect(await refusal(read(lines('Symbol,Quantity', 'AAA,1.5 Mio')))).toContain('"1.5 Mio", which is not a number');
});

test('weights that do not add up to 1 or 100 are reported', async () => {
  const warningsOn = async (a, b) =>
    (await read(lines('Symbol,Weight', `AAA,${a}`, `BBB,${b}`), { meaning: 'weights' })).warnings;
  expect(await warningsOn(0.1, 0.3)).toMatch(/add up to 0.4, not 1.*AAA counts as 25%/);
  expect([await warningsOn(0.333, 0.666), await warningsOn(60, 40)]).toEqual(['', '']);
});
