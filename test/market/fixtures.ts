import { strToU8, zipSync } from 'fflate';
import { expect } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { InputError } from '../../src/core/errors.js';
import { Random } from '../../src/core/random.js';
import type { PriceTable } from '../../src/market/prices.js';
import type { PriceOptions } from '../../src/market/read/options.js';
import { readPrices } from '../../src/node/read-prices.js';
import { dayNumber, isoDate } from '../../src/table/day-numbers.js';
import { scratchFile } from '../support/scratch.js';

export const lines = (...rows: string[]) => `${rows.join('\n')}\n`;

/** A table on consecutive days from 2024-01-01. */
export function tableOf(columns: Record<string, ArrayLike<number>>): PriceTable {
  const prices = Object.values(columns).map((column) => Float64Array.from(column));
  const dates = Array.from(prices[0], (_, day) => new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10));
  return { dates, assets: Object.keys(columns), prices, source: 'test', synthetic: true };
}

/** What `readPrices` makes of some paths, as plain data with the warnings in one string. */
export async function readPaths(paths: string | string[], options: PriceOptions = {}) {
  const warnings: string[] = [];
  const table = await readPrices(paths, { ...options, onWarning: (message) => warnings.push(message) });
  const columns = Object.fromEntries(table.assets.map((asset, index) => [asset, [...table.prices[index]]]));
  return { ...table, columns, warnings: warnings.join('\n') };
}

export const read = (content: string | Uint8Array, options: PriceOptions = {}, name = 'prices.csv') =>
  readPaths(scratchFile(name, content), options);

/** The message of the InputError with which a promise must fail. */
export async function refusal(promise: Promise<unknown>): Promise<string> {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

type Value = string | number | Date | null;

/** An xlsx file. A sheet is given as rows of values, or as the XML of its rows. */
export function workbook(sheets: Record<string, Value[][] | string>): Uint8Array {
  const cell = (value: Value, at: string) => {
    if (value === null) return '';
    if (value instanceof Date) return `<c r="${at}" s="1"><v>${value.getTime() / 86_400_000 + 25_569}</v></c>`;
    if (typeof value === 'number') return `<c r="${at}"><v>${value}</v></c>`;
    return `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const row = (values: Value[], index: number) =>
    `<row r="${index + 1}">${values.map((value, column) => cell(value, `${'ABCDEFGH'[column]}${index + 1}`)).join('')}</row>`;
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const names = Object.keys(sheets);
  const entries = names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`);
  const links = names.map((_, i) => `<Relationship Id="r${i}" Type="${type}/worksheet" Target="worksheets/${i}.xml"/>`);
  const parts: Record<string, string> = {
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets>${entries.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  Object.values(sheets).forEach((rows, i) => {
    const data = typeof rows === 'string' ? rows : rows.map(row).join('');
    parts[`xl/worksheets/${i}.xml`] = `<worksheet><sheetData>${data}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

/** A random walk of prices from about 100, with moves of 1% a row. */
export function walk(rows: number, seed: number): number[] {
  const random = new Random(seed);
  let price = 100;
  return range(rows).map(() => Number((price *= Math.exp(0.01 * random.normal())).toFixed(4)));
}

/** ISO dates of consecutive weekdays from Monday 2024-01-15. */
export const weekdays = (count: number): string[] =>
  range(count).map((k) => isoDate(dayNumber(2024, 1, 15) + k + 2 * Math.floor(k / 5)));
