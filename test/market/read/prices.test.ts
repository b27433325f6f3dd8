import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { flatten, range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { readPrices } from '../../../src/node/read-prices.js';
import { scratchFolder } from '../../support/scratch.js';
import { needSharedData, sharedData } from '../../support/shared.js';
import { lines, read, readPaths, refusal, weekdays, workbook } from '../fixtures.js';
import { A, B, BODY, CLEAN, COLUMNS, DATES, SPELLINGS } from '../spellings.js';

describe('layouts and spellings', () => {
  test.each(Object.entries(SPELLINGS))('%s', async (_, content) => {
    const { dates, columns } = await read(content);
    expect({ dates, columns }).toEqual({ dates: DATES, columns: COLUMNS });
  });

  test('a clean file draws no warning', async () => {
    expect(await read(CLEAN)).toMatchObject({ warnings: '', source: 'prices.csv', synthetic: false });
  });

  test('a folder or a list of files, each named after its asset', async () => {
    const folder = scratchFolder({
      'AAA.csv': lines('Date,Close,Adj Close', `${A} 00:00:00+09:00,1,10.5`, `${B} 00:00:00+09:00,1,11`),
      'BBB.csv.gz': gzipSync(lines('Date,Close/Last', `${A} 00:00:00-05:00,1029.9`, `${B} 23:00:00-05:00,1030`)),
      'README.txt': 'Two shares',
      '._AAA.csv': '\0',
    });
    for (const paths of [folder, [join(folder, 'AAA.csv'), join(folder, 'BBB.csv.gz')]]) {
      const { dates, columns, source, warnings } = await readPaths(paths);
      expect({ dates, columns, source }).toEqual({ dates: DATES, columns: COLUMNS, source: 'AAA.csv, BBB.csv.gz' });
      expect(warnings).toContain('"Adj Close", "Close/Last"');
    }
  });

  test('files that continue one another', async () => {
    const folder = scratchFolder({ '1.csv': `Date,AAA,BBB\n${A},10.5,1029.9`, '2.csv': `Date,BBB,AAA\n${B},1030,11` });
    expect((await readPaths(folder)).columns).toEqual(COLUMNS);
  });

  test('--column overrides the adjusted close', async () => {
    const content = lines('Date,Open,Close,Adj Close', `${A},1,2,3`, `${B},1.5,2.5,3.5`);
    expect((await read(content, { column: 'close' }, 'BRK.B.csv')).columns).toEqual({ 'BRK.B': [2, 2.5] });
    expect(await refusal(read(content, { column: 'Mid' }))).toContain('--column one of "Open", "Close", "Adj Close"');
  });

  test.each([
    ['LOW', 'OPEN'],
    ['NAV', 'NA'],
    ['7203', '005930'],
    ['=1+1', '<script>'],
    ['a|b', 'constructor'],
  ])('assets may be named %s and %s', async (first, second) => {
    const long = lines(
      'date,symbol,close',
      `${A},${first},1`,
      `${A},${second},2`,
      `${B},${first},1`,
      `${B},${second},2`,
    );
    for (const content of [`Date,${first},${second}\n${BODY}`, `Prices\n,${first},${second}\n${BODY}`, long])
      expect((await read(content)).assets).toEqual([first, second]);
  });

  test('accents have one spelling, and a guessed encoding is reported', async () => {
    const long = lines('date,ticker,close', `${A},Nestl\u00e9,1`, `${B},Nestle\u0301,2`);
    expect((await read(long)).columns).toEqual({ Nestlé: [1, 2] });
    expect(await read(Buffer.from(CLEAN.replace('AAA', 'Nestlé'), 'latin1'))).toMatchObject({
      assets: ['Nestlé', 'BBB'],
      warnings: expect.stringContaining('Windows-1252'),
    });
  });

  test('--sheet chooses among sheets; the default is the first with prices', async () => {
    const sheet = (asset: string) => [
      ['Date', asset],
      [A, 1.234],
      [B, 2],
    ];
    const content = workbook({ Notes: [['Nothing here']], Shares: sheet('AAA'), Bonds: sheet('BBB') });
    expect(await read(content)).toMatchObject({
      assets: ['AAA'],
      warnings: expect.stringMatching(/"Shares".*--sheet/),
    });
    expect((await read(content, { sheet: 'bonds', decimal: ',' })).columns).toEqual({ BBB: [1.234, 2] });
    expect(await refusal(read(content, { sheet: 'Gold' }))).toContain('"Notes", "Shares", "Bonds"');
  });
});

describe('faults', () => {
  test.each<[string, string | Uint8Array, RegExp]>([
    ['a zero', CLEAN.replace(',11,', ',0,'), /prices.csv:3: AAA has price 0.*empty it/],
    ['a negative price', CLEAN.replace(',11,', ',-4,'), /prices.csv:3: AAA has price -4/],
    ['a typing slip', CLEAN.replace(',11,', ',1l,'), /prices.csv:3: AAA has "1l"/],
    ['a short row', CLEAN.replace(',1030', ''), /prices.csv:3: .*2 cells and the header 3.*BBB/],
    ['a long row', CLEAN.replace('1030', '1,030'), /prices.csv:3: .*4 cells and the header 3.*quotes/],
    [
      'a date twice',
      `${CLEAN}${A},10.5,7\n`,
      /prices.csv:4: BBB has two prices for 2024-01-02: 7 here and 1029.9 on line 2/,
    ],
    ['a name twice', CLEAN.replace('BBB', 'AAA'), /prices.csv:2: AAA has two prices.*name of its own/],
    ['a faulty first date', CLEAN.replace(A, '2024-02-30'), /prices.csv:2: "2024-02-30" is not a date/],
    ['a missing date', CLEAN.replace(B, ''), /prices.csv:3: the row has no date/],
    ['a second table', `${CLEAN}Date,BBB,AAA\n2024-01-04,1031,12\n`, /prices.csv:4: a second table/],
    ['an open quote', CLEAN.replace(',11,', ',"11,'), /prices.csv:3: a quotation mark/],
    ['no header', BODY, /column 2 has numbers but no name/],
    ['no dates', lines('BTC,ETH', '45000,2300', '45100,2310'), /no column holds dates/],
    ['no close', lines('Date,Open,High,Low', `${A},1,2,3`), /--column one of "Open", "High", "Low"/],
    ['one day', `Date,AAA\n${A},1\n`, /prices.csv: the prices cover 1 day/],
    ['returns', lines('Date,AAA,BBB', `${A},0.01,0`, `${B},-0.02,0.003`), /hold returns/],
    ['returns in per cent', lines('Date,AAA', `${A},1.2%`, `${B},0.4%`), /hold returns/],
    ['a web page', '\n<!DOCTYPE html><html><body>Sign in</body></html>', /HTML/],
    ['JSON', '{"chart": null}', /JSON/],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae10000', 'hex'), /old xls/],
    ['a cut workbook', (SPELLINGS.xlsx as Uint8Array).slice(0, 300), /damaged workbook/],
    [
      'commas without quotes',
      lines('Date,Price', 'Jan 3, 2024,1,608.00'),
      /prices.csv:2: the row has 4 cells and the header 2/,
    ],
    [
      'days without a year',
      lines('Date,AAA', 'Jan-24,1', 'Jan-25,2', 'Jan-26,3'),
      /:2: "Jan-24" may be a day without its year/,
    ],
    ['an empty file', '', /the file is empty/],
  ])('%s', async (_, content, message) => {
    expect(await refusal(read(content))).toMatch(message);
  });

  test('a bad price does no harm outside the window or the chosen assets', async () => {
    const content = `${CLEAN}2024-01-04,-37,1031\n`;
    expect((await read(content, { to: B })).columns).toEqual(COLUMNS);
    expect((await read(content, { assets: ['bbb'] })).columns).toEqual({ BBB: [1029.9, 1030, 1031] });
  });

  test('missing paths, empty folders and bad options', async () => {
    expect(await refusal(readPrices(join(scratchFolder(), 'none.csv')))).toContain('no such file');
    expect(await refusal(readPrices(scratchFolder()))).toContain('holds no csv');
    expect(await refusal(read(CLEAN, { maxGap: -1 }))).toContain('maxGap');
    expect(await refusal(read(CLEAN, { assets: ['CCC'] }))).toMatch(/--assets.*"CCC".*AAA, BBB/);
  });

  test('pence turning into pounds are reported, and repaired on request', async () => {
    const content = lines('Date,AAA', ...[612, 609, 5.85, 5.87].map((price, day) => `2024-01-0${day + 1},${price}`));
    const { columns, warnings } = await read(content);
    expect(columns.AAA).toEqual([612, 609, 5.85, 5.87]);
    expect(warnings).toMatch(/prices.csv:4: AAA jumps from 609 to 5.85.*--repair-units/);
    const repaired = await read(content, { repairUnits: true });
    expect(repaired.columns.AAA).toEqual([6.12, 6.09, 5.85, 5.87].map((price) => expect.closeTo(price, 12)));
  });

  test('a split is reported and never repaired', async () => {
    const { columns, warnings } = await read(lines('Date,AAA', `${A},1200`, `${B},121`), { repairUnits: true });
    expect(columns.AAA).toEqual([1200, 121]);
    expect(warnings).toContain('may be a split');
  });
});

describe('a long read', () => {
  const rows = weekdays(3000).map((date, day) => `${date}${`,${100 + day}`.repeat(100)}`);
  const content = lines(['Date', ...range(100).map((n) => `S${n}`)].join(), ...rows);

  test('reports its progress', async () => {
    const shares = [];
    await read(content, { onProgress: (done, total) => shares.push(done / total) });
    expect(shares).toEqual(shares.toSorted());
    expect([shares[0], shares.at(-1), shares.length > 4]).toEqual([0, 1, true]);
  });

  test('stops part of the way when it is aborted', async () => {
    const [controller, shares] = [new AbortController(), []];
    const onProgress = (done) => shares.push(done) > 1 && controller.abort();
    await expect(read(content, { signal: controller.signal, onProgress })).rejects.toThrow('interrupted');
    expect(shares.at(-1)).toBeLessThan(0.5);
  });
});

describe('limits', () => {
  test('assets', async () => {
    const content = lines(
      ['Date', ...range(5001).map((i) => `S${i}`)].join(),
      A + ',1'.repeat(5001),
      B + ',2'.repeat(5001),
    );
    expect(await refusal(read(content))).toContain('5,001 assets are over the limit of 5,000');
    expect((await read(content, { assets: ['S5000'] })).columns).toEqual({ S5000: [1, 2] });
  });

  test('dates', async () => {
    const rows = range(100_001).map((day) => `${new Date(day * 86_400_000).toISOString()},1`);
    expect(await refusal(read(`Date,AAA\n${rows.join('\n')}`))).toContain('100,001 dates');
  });

  test('a workbook that unpacks to too much', async () => {
    // Enough packed bytes to make the size plausible, which lies 24 bytes into an entry of the zip directory.
    const random = new Random(1);
    const content = Buffer.from(
      workbook({
        Noise: range(100_000)
          .map(() => random.word())
          .join(),
      }),
    );
    content.writeUInt32LE(2 ** 28 + 1, content.lastIndexOf('PK\x01\x02') + 24);
    expect(await refusal(read(content))).toContain('limit of 256 MiB');
  });

  test('a workbook with one cell in the far corner', async () => {
    const content = workbook({ Far: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' });
    expect(await refusal(read(content))).toContain('17,179,869,184 cells');
  });
});

describe('real files', () => {
  test.for([
    ['ftse100-2000-2023.csv.gz', 64, 5960],
    ['us20-1990-2022.csv.gz', 20, 8313],
    ['sp500-top400-2024.csv.gz', 400, 104],
  ] as const)('%s', async ([name, assets, days], context) => {
    needSharedData(context);
    const table = await readPrices(sharedData(`prices/${name}`));
    expect([table.assets.length, table.dates.length]).toEqual([assets, days]);
  });

  test('per-ticker downloads equal their columns of the wide file', async (context) => {
    needSharedData(context);
    const { assets, dates, prices } = await readPrices(sharedData('prices/per-ticker'));
    const wide = await readPrices(sharedData('prices/sp500-top400-2024.csv.gz'), { assets });
    expect([assets.length, dates]).toEqual([6, wide.dates]);
    expect([...flatten(prices)]).toEqual([...flatten(wide.prices)].map((price) => expect.closeTo(price, 10)));
  });
});

describe('doubtful tables', () => {
  test('dates that a spreadsheet converted only in part, and swapped, are refused', async () => {
    const rows = ['2024-11-01', '2024-12-01', '01/16/2024', '01/17/2024'].map((date) => `${date},10`);
    expect(await refusal(read(lines('Date,AAA', ...rows)))).toMatch(/:2: a spreadsheet has swapped day and month/);
  });

  test.each([
    [`${CLEAN}2024-01-04,11,1030\n2042-01-05,11,1030`, 'leap from 2024-01-04 to 2042-01-05'],
    [`Date,Bid,Ask\n${BODY}`, 'took every column for an asset, even "Bid", "Ask"'],
    [`Date,Close,Close.1\n${BODY}`, 'read as one asset, without "Close.1"'],
  ])('%j gives a warning', async (content, warning) => {
    expect((await read(content)).warnings).toContain(warning);
  });

  test("Alpha Vantage's numbered headings are one asset's fields", async () => {
    expect((await read(`date,4. close,5. adjusted close\n${BODY}`)).columns).toEqual({ prices: COLUMNS.BBB });
  });
});
