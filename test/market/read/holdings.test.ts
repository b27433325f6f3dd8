import { describe, expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { readAssetMatrix } from '../../../src/market/read/asset-matrix.js';
import { readForecastTable } from '../../../src/market/read/forecasts.js';
import { readHoldings } from '../../../src/market/read/holdings.js';
import { Remarks } from '../../../src/market/read/remarks.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { sliceDays } from '../../../src/market/window.js';
import { lines, refusal, tableOf, walk } from '../fixtures.js';

const prices = tableOf({ AAA: walk(120, 1), BBB: walk(120, 2), CCC: walk(120, 3) });
const fileOf = (...rows) => ({ path: 'held.csv', bytes: async () => new TextEncoder().encode(lines(...rows)) });

async function read(rows, options = {}) {
  const remarks = new Remarks();
  const { onWarning, onNote } = remarks;
  const held = await readHoldings(fileOf(...rows), { prices, onWarning, onNote, ...options });
  const { cautions, notes } = remarks.addedTo({ notes: [], cautions: [] });
  return { ...held, cautions: cautions.join('\n'), notes: notes.join('\n') };
}

/** A broker's table of 40 shares of each asset, at the prices of `back` days ago times the `factors`. */
const valued = (factors, back = 0, table = prices) => [
  'Symbol,Quantity,Price,Market Value',
  ...factors.map((factor, n) => {
    const price = factor * table.prices[n].at(-1 - back);
    return `${table.assets[n]},40,${price.toFixed(3)},${(40 * price).toFixed(2)}`;
  }),
];

describe("the file's own prices", () => {
  test.each([
    ['pence against pounds', [0.01, 1, 1], /:2: .*AAA at [^,]*\. The units.*divide AAA by 100/],
    ['pounds against pence', [1, 100], /:3: .*multiply BBB by 100/],
    ['a split', [1, 1, 2], /:4: .*CCC at.*After a split/],
    ['one holding in another currency', [1, 0.74, 1], /BBB times about 0.74/],
    ['all in another currency', [1.08, 1.08, 1.08], /AAA at.*BBB at.*CCC at/],
    ['all in another currency, some days later', [1.16, 1.19, 1.18], /currencies differ/],
  ])('are refused for %s', async (_, factors, message) => {
    const text = await refusal(read(valued(factors)));
    expect(text).toMatch(message);
    expect(text).toContain('delete "Price", "Market Value" from this file');
  });

  test('are checked where there is only a price, or only a value', async () => {
    for (const rows of [
      ['Symbol,Quantity,Last Price', 'AAA,40,1.01'],
      ['Symbol;Stück;Kurswert', 'AAA;40;40,40 €'],
    ])
      expect(await refusal(read(rows))).toContain('AAA at 1.01');
    expect((await read(['Symbol,Quantity,Price (paid),Cost Basis', 'AAA,40,1.01,40.4'])).cautions).toBe('');
  });

  test('may be in pence, if the values are in the pounds of the table', async () => {
    const price = prices.prices[0].at(-1);
    const rows = ['Symbol,Quantity,Price (p),Value (£)', `AAA,40,${100 * price},${40 * price}`];
    expect(await read(rows)).toMatchObject({ holdings: { AAA: 40 }, cautions: '' });
  });

  test("are refused if the values are converted to the account's currency, and the table is not", async () => {
    const price = prices.prices[0].at(-1);
    const rows = ['Symbol,Quantity,Price,Value', `AAA,40,${price},${0.92 * 40 * price}`];
    expect(await refusal(read(rows))).toContain('AAA times about 0.92');
  });

  test('are refused if they agree with the table, but in two currencies', async () => {
    const [header, first, second] = valued([1, 1]);
    const rows = [`${header},Currency`, `${first},USD`, `${second},EUR`];
    expect(await refusal(read(rows))).toContain('several currencies (USD, EUR)');
    const signed = ['Symbol,Quantity,Value', `AAA,1,$${prices.prices[0].at(-1)}`, 'Cash,,£500'];
    expect(await refusal(read(signed))).toContain('Give --cash');
    expect((await read(signed, { cash: 640 })).cash).toBe(640);
  });

  test('may be some days older or newer than the table, in calm markets and in stressed ones', async () => {
    const market = syntheticMarket({ assets: 12, years: 4 });
    for (const end of range(30).map((k) => 100 + 30 * k))
      for (const [count, lag] of [
        [1, -4],
        [2, -2],
        [12, -4],
        [2, 3],
        [12, 8],
      ]) {
        const rows = valued(new Array(count).fill(1), 0, sliceDays(market, 0, end - lag));
        expect(Object.keys((await read(rows, { prices: sliceDays(market, 0, end) })).holdings)).toHaveLength(count);
      }
    expect((await read(valued([1.03, 1.03, 1.03]))).cautions).toBe('');
  });

  test('get a warning, and no refusal, if they are those of an earlier day or only some way off', async () => {
    const rising = tableOf({ AAA: range(120).map((day) => 100 + day / 2), BBB: range(120).map((day) => 90 + day / 3) });
    expect((await read(valued([1, 1], 80, rising), { prices: rising })).cautions).toContain(
      'AAA at 119.5 against 159.5',
    );
    expect((await read(valued([1, 1.15, 1]))).cautions).toMatch(/other prices.*BBB at/);
  });

  test('may be of any date in a backtest, but not in another unit', async () => {
    expect((await read(valued([2, 2]), { isUndated: true })).cautions).toContain('other prices');
    expect(await refusal(read(valued([0.01, 1]), { isUndated: true }))).toContain('divide AAA by 100');
  });
});

describe('cash', () => {
  const account = (...rows) => ['Symbol,Quantity', 'AAA,20', ...rows];

  test.each(['Cash,-3000', 'Cash,"($3,000.00)"', 'USD,-3000', 'Margin balance,-3000', 'Margin loan,3000'])(
    '%s is a debt',
    async (row) => {
      expect(await read(account(row))).toMatchObject({ cash: -3000, cautions: expect.stringContaining('a debt') });
    },
  );

  test("the user's replaces the file's, with a word on how to have both", async () => {
    expect(await read(account('Cash,500'))).toMatchObject({
      cash: 500,
      cautions: '',
      notes: expect.stringContaining('took cash of 500'),
    });
    expect(await read(account('Cash,500'), { cash: -3000 })).toMatchObject({
      cash: -3000,
      cautions: expect.stringContaining('To withdraw 3,000 from that, give --cash -2500'),
    });
    expect(await read(account())).not.toHaveProperty('cash');
  });

  test('is not added up across currencies', async () => {
    const rows = account('USD,500', 'Cash (EUR),300');
    expect(await refusal(read(rows))).toMatch(/several currencies \(USD, EUR\).*--cash/);
    expect((await read(rows, { cash: 825 })).cash).toBe(825);
  });

  test('a money-market fund is spent only with a warning, and is a holding if it is kept or has prices', async () => {
    const rows = [
      'Symbol,Description,Quantity,Current Value',
      'MMFXX**,HELD IN MONEY MARKET,,$700.00',
      'Cash,,,$50.00',
    ];
    expect(await read(rows)).toMatchObject({
      holdings: {},
      cash: 750,
      cautions: expect.stringMatching(/spent as 700.*--keep MMFXX\./),
    });
    const asHolding = { holdings: { MMFXX: 700 }, cash: 50, cautions: '' };
    expect(await read(rows, { keep: ['MMFXX'] })).toMatchObject(asHolding);
    expect(await read(rows, { prices: tableOf({ MMFXX: [1, 1] }) })).toMatchObject(asHolding);
  });
});

describe('the marks of the prices', () => {
  test.each([
    [',', ['Symbol,Quantity', 'AAA,12.345'], 12.345, 'write it as 12345'],
    [',', ['Symbol,Quantity', 'AAA,"1,200"'], 1200, 'write it as 1.2000'],
    [',', ['Symbol,Quantity', 'AAA,12.345', 'BBB,0.5'], 12.345, ''],
    [',', ['Symbol;Quantity', 'AAA;1.200'], 1200, 'write it as 1,2000'],
    ['.', ['Symbol;Quantity', 'AAA;12,345'], 12.345, 'write it as 12345'],
    ['.', ['Symbol;Quantity', 'AAA;1.200', 'BBB;0,5'], 1200, ''],
    [undefined, ['Symbol,Quantity', 'AAA,12.345'], 12.345, ''],
  ])('--decimal %s leaves %j its own', async (decimal, rows, shares, remedy) => {
    const { holdings, cautions } = await read(rows, { borrowed: { decimal } });
    expect([holdings.AAA, cautions]).toEqual([shares, remedy && expect.stringContaining(remedy)]);
  });

  test('are not forced on a covariance', async () => {
    const { matrix } = await readAssetMatrix(fileOf(',AAA,BBB', 'AAA,0.04,0.01', 'BBB,0.01,1.125'), {
      borrowed: { decimal: ',' },
    });
    expect([...matrix]).toEqual([0.04, 0.01, 0.01, 1.125]);
  });

  test("settle the order of forecasts' dates only where those leave it open, and then with a warning", async () => {
    const warnings = [];
    const options = {
      borrowed: { dateOrder: 'dmy', decimal: ',' },
      onWarning: (message) => warnings.push(message),
    } as const;
    const datesOf = async (...dates) =>
      Object.keys(
        await readForecastTable(fileOf('date,asset,forecast', ...dates.map((date) => `${date},AAA,0.05`)), options),
      );
    expect([await datesOf('01/02/2024', '01/31/2024'), warnings.length]).toEqual([['2024-01-02', '2024-01-31'], 0]);
    expect([await datesOf('01/02/2024'), warnings.length]).toEqual([['2024-02-01'], 1]);
  });
});

test("several accounts are added up, and the user's cash replaces that of them all", async () => {
  const files = [
    fileOf('asset,shares', 'AAA,0.1', 'Cash,100'),
    fileOf('Symbol;Quantity', 'aaa;0,2', 'BBB;7', 'Cash;-30'),
  ];
  expect(await readHoldings(files, { prices })).toEqual({ holdings: { AAA: 0.3, BBB: 7 }, cash: 70 });
  const warnings = [];
  expect((await readHoldings(files, { prices, cash: 5, onWarning: (each) => warnings.push(each) })).cash).toBe(5);
  expect(warnings.at(-1)).toMatch(/replaces the file's cash of 70.*give --cash 75/);
});
