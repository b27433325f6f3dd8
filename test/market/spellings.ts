import { gzipSync } from 'node:zlib';
import { lines, workbook } from './fixtures.js';

export const DATES = ['2024-01-02', '2024-01-03'];
export const COLUMNS = { AAA: [10.5, 11], BBB: [1029.9, 1030] };
export const [A, B] = DATES;
export const CLEAN = lines('Date,AAA,BBB', `${A},10.5,1029.9`, `${B},11,1030`);
export const BODY = CLEAN.slice(CLEAN.indexOf('\n') + 1);
const SEMICOLONS = lines('Datum;AAA;BBB', '2.1.2024;10,5;1.029,90', '3.1.2024;11;1 030');

/** The same table, as different programs write it. */
export const SPELLINGS: Record<string, string | Uint8Array> = {
  wide: CLEAN,
  gzip: gzipSync(CLEAN),
  'newest first': lines('Date,AAA,BBB', `${B},11,1030`, `${A},10.5,1029.9`),
  'dates last': lines('AAA,BBB,Date', `10.5,1029.9,${A}`, `11,1030,${B}`),
  'dates across': lines(`Ticker,${A},${B}`, 'AAA,10.5,11', 'BBB,1029.9,1030'),
  'dates for each asset': lines('Date,AAA,,Date,BBB', `${A},10.5,,${B},1030`, `${B},11,,${A},1029.9`),
  long: lines('date,ticker,close', `${A},AAA,10.5`, `${A},BBB,1029.9`, `${B},AAA,11`, `${B},BBB,1030`),
  'long with unknown headings': lines(
    'when,what,bid',
    `${A},AAA,10.5`,
    `${A},BBB,1029.9`,
    `${B},AAA,11`,
    `${B},BBB,1030`,
  ),
  'long without a header': lines(`${A},AAA,10.5`, `${A},BBB,1029.9`, `${B},AAA,11`, `${B},BBB,1030`),
  'a stacked pandas Series': lines('Date,,0', `${A},AAA,10.5`, `${A},BBB,1029.9`, `${B},AAA,11`, `${B},BBB,1030`),
  'long with merged dates': workbook({
    Long: [
      ['Date', 'Ticker', 'Close'],
      [A, 'AAA', 10.5],
      [null, 'BBB', 1029.9],
      [B, 'AAA', 11],
      [null, 'BBB', 1030],
    ],
  }),
  Stooq: lines(
    '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>',
    'AAA,D,20240102,000000,1,10.5',
    'AAA,D,20240103,000000,1,11',
    'BBB,D,20240102,000000,1,1029.9',
    'BBB,D,20240103,000000,1,1030',
  ),
  yfinance: lines(
    'Price,Close,Close,High,High',
    'Ticker,AAA,BBB,AAA,BBB',
    'Date,,,,',
    `${A},10.5,1029.9,1,2`,
    `${B},11,1030,1,2`,
  ),
  'yfinance by ticker': lines(
    'Ticker,AAA,AAA,BBB,BBB',
    'Price,High,Close,High,Close',
    'Date,,,,',
    `${A},1,10.5,2,1029.9`,
    `${B},1,11,2,1030`,
  ),
  'merged headings': lines(
    ',Close,,Adj Close,',
    ',AAA,BBB,AAA,BBB',
    'Date,,,,',
    `${A},1,2,10.5,1029.9`,
    `${B},1,2,11,1030`,
  ),
  quantmod: lines('Index,AAA.Close,AAA.Adjusted,BBB.Close,BBB.Adjusted', `${A},1,10.5,2,1029.9`, `${B},1,11,2,1030`),
  'flattened headings': lines('Date,Close_AAA,Adj Close_AAA,Close_BBB', `${A},1,10.5,1029.9`, `${B},1,11,1030`),
  'pandas, unnamed index': `,AAA,BBB\n${BODY}`,
  'pandas, row numbers': lines(',Unnamed: 0,Date,AAA,BBB', `0,7,${A},10.5,1029.9`, `1,8,${B},11,1030`),
  'R, write.csv': lines('"","Date","AAA","BBB"', `"1",${A},10.5,1029.9`, `"2",${B},11,1030`),
  'R, write.table': lines('"AAA" "BBB"', `"${A}" 10.5 1029.9`, `"${B}" 11 1030`),
  'R, write.table with row numbers': lines('"Date"\t"AAA"\t"BBB"', `"1"\t${A}\t10.5\t1029.9`, `"2"\t${B}\t11\t1030`),
  'aligned columns': lines('Date         AAA     BBB', `${A}  10.5  1029.9`, `${B}    11    1030`),
  semicolons: SEMICOLONS,
  'sep=': `sep=;\r\n${SEMICOLONS}`,
  'title with commas': `Kurse, täglich, in Euro\n\n${SEMICOLONS}`,
  dollars: lines('Date,AAA,BBB', '"Jan 2, 2024",$10.50,"$1,029.90"', '"Jan 3, 2024", $11.00 , "$1,030.00"'),
  'Windows-1252': Buffer.from(
    lines('Date;AAA;BBB', `${A};10,5 \x80;1\xa0029,90 \x80`, `${B};11 \x80;1030 \x80`),
    'latin1',
  ),
  'byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
  bars: CLEAN.replaceAll(',', '|'),
  'CRLF and blank rows': CLEAN.replaceAll('\n', '\r\n,,\r\n\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'trailing commas': CLEAN.replaceAll('\n', ',\n'),
  'titles and notes': `Closing prices,,\nExported,2024-02-01,\n${CLEAN}Average,10.75,1029.95\nSource: a broker\n`,
  'a column of text': lines('Date,Weekday,AAA,BBB', `${A},Tue,10.5,1029.9`, `${B},Wed,11,1030`),
  'a row of units': `Date,AAA,BBB\n,USD,GBP\n${BODY}`,
  'two copies joined': CLEAN + CLEAN,
  'dates for each asset, under other headings': lines(
    'AAA Date,AAA,Date2,BBB',
    `${A},10.5,${B},1030`,
    `${B},11,${A},1029.9`,
  ),
  'series side by side': lines('AAA,,BBB,', 'Date,Close,Date,Close', `${A},10.5,${B},1030`, `${B},11,${A},1029.9`),
  'fields by name and by code': lines(',AAA,BBB', ',Last Price,Last Price', 'Dates,PX_LAST,PX_LAST') + BODY,
  'rows that describe the assets': lines('Name,AAA,BBB', 'Code,U:A,D:B', 'CURRENCY,U$,E') + BODY,
  'assets in brackets': lines('Date,Close (AAA),Close (BBB)') + BODY,
  'joined, with returns': lines('Date,AAA_Close,AAA_Return,BBB_Close', `${A},10.5,0.1,1029.9`, `${B},11,-0.1,1030`),
  'an empty adjusted close': lines(
    'date,ticker,close,adj close',
    `${A},AAA,10.5,`,
    `${B},AAA,11,`,
    `${A},BBB,1029.9,`,
    `${B},BBB,1030,`,
  ),
  'dates across, from R, after names': lines(
    'Ticker,Name,X2024.01.02,X2024.01.03',
    'AAA,A Ltd,10.5,11',
    'BBB,B Inc,1029.9,1030',
  ),
  'whole lines in quotes': CLEAN.replace(/.+/g, '"$&"'),
  'a semicolon after each line': CLEAN.replaceAll('\n', ';\n'),
  'whole amounts with a dash': SEMICOLONS.replace(';11;', ';11,-;'),
  'a footnote with a year': `${CLEAN}Source: Bloomberg, 2024\n`,
  'serial numbers': lines('Date,AAA,BBB', '45293,10.5,1029.9', '45294,11,1030'),
  xlsx: workbook({
    Prices: [['Closes'], [], ['Date', 'AAA', 'BBB'], [new Date(A), 10.5, 1029.9], [new Date(B), '11', 1030]],
  }),
};
