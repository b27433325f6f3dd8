// Reads the layouts that have a date on each row.
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/wording.js';
import { notADate } from '../../table/dates.js';
import { MS_PER_DAY } from '../../table/day-numbers.js';
import { isGap } from '../../table/numbers.js';
import {
  makeSheet,
  nameIn,
  rowAt,
  StoredRows,
  unnamedRow,
  widthChecker,
  type Cell,
  type Cursor,
  type Row,
  type Sheet,
} from '../../table/sheet.js';
import { timeOfDay } from '../../table/times.js';
import { dateColumnsOf, findColumns, type Columns } from './columns.js';
import type { Header } from './header.js';
import { headingKey } from './headings.js';
import type { PriceOptions } from './options.js';
import { OtherRows } from './other-rows.js';
import type { QuoteList } from './quote-list.js';
import type { Layout, SheetQuotes } from './quotes.js';
import { isTitle } from './row-kinds.js';
import { columnName } from './sample.js';

/** The headings under which CRSP gives prices. */
const CRSP_PRICE = /^(?:alt|dly|mth)?prc$/;
/** Yahoo's page lists dividends and splits between the prices. */
const EVENT = /^[\d.:/]+ (?:Dividend|Stock Splits?)$/;

export function datesDown(header: Header, options: PriceOptions): Layout | undefined {
  const { sheet, names, dateColumn, sample } = header;
  const columns = findColumns(header, options);
  const { kind, prices, symbol, series, time, factor } = columns;
  if (prices.length === 0) return undefined;
  const dateColumns = dateColumnsOf(header, prices);
  const roles = Object.entries({
    date: dateColumn,
    time,
    asset: symbol,
    series,
    factor: factor?.isHeaded ? factor.index : undefined,
  });
  const used = new Set([
    ...roles.map(([, index]) => index),
    ...prices.flatMap(({ index }) => [index, dateColumns[index]]),
  ]);
  const described = (index: number) => columns.titles?.get(index) ?? columnName(header, index);
  return {
    sheet: symbol !== undefined && !sheet.delimiter ? filledDown(sheet, [dateColumn, symbol]) : sheet,
    kind,
    firstLine: sample[0].line,
    fields: [...new Set(prices.flatMap(({ field }) => field || []))],
    unadjusted: prices.find(({ close }) => close)?.close?.field,
    columns: {
      ...Object.fromEntries(roles.flatMap(([role, index]) => (index === undefined ? [] : [[role, described(index)]]))),
      taken: prices.map(({ index }) => described(index)),
      left: range(names.length)
        .filter((index) => !used.has(index) && sample.some(({ cells }) => cells[index]))
        .map(described),
    },
    hasMidpoints:
      prices.some(({ field }) => CRSP_PRICE.test(headingKey(field))) ||
      names.some((name) => headingKey(name) === 'permno'),
    factor: factor && { ...factor, name: described(factor.index) },
    rowReader: (quotes) => rowReader(header, columns, dateColumns, quotes, options),
  };
}

function rowReader(
  header: Header,
  columns: Columns,
  dateColumns: number[],
  quotes: SheetQuotes,
  options: PriceOptions,
): ReturnType<Layout['rowReader']> {
  const { sheet, names, dateColumn } = header;
  const { file } = sheet;
  const { kind, prices, time } = columns;
  const indices = prices.map(({ index }) => index);
  const closes = prices.map(({ close }) => close?.index ?? -1);
  const checkWidth = widthChecker(file, names);
  const listAt = listFinder(columns, quotes);
  const otherRows = new OtherRows(header, columns, quotes.dates, options);
  let line = 0;

  return (row) => {
    const previous = line;
    line = row.line;
    // The dates of another table may be written in another way, so they must not reach the index.
    if (otherRows.isAlert) {
      const verdict = otherRows.judge(row, previous);
      if (verdict !== 'read') return verdict === 'stop';
    }
    // A title such as `March 2024` would pass for a date.
    const main = row.width === 1 && isTitle(rowAt(row).cells) ? NaN : quotes.dates.stampAt(row, dateColumn);
    if (Number.isNaN(main) && otherRows.judge(row, previous) !== 'read') return;
    if (kind === 'one asset' && EVENT.test(String(row.raw(1)).replaceAll('"', ''))) return;
    checkWidth(row);
    for (let k = 0; k < indices.length; k++) {
      const index = indices[k];
      const dates = dateColumns[index];
      const stamp = dates === dateColumn ? main : quotes.dates.stampAt(row, dates);
      const list = listAt(row, k);
      if (list && !Number.isNaN(stamp))
        quotes.add(list, time === undefined ? stamp : timed(file, stamp, row, time), row, index, closes[k]);
      else if (isGap(row.cell(index)) && (!list || row.cell(dates) === '')) continue;
      else throw Number.isNaN(stamp) ? notADate(file, row.line, row.cell(dates)) : unnamedRow(file, row.line);
    }
  };
}

/** Gives the list for a row's `k`th column of prices, or nothing if the row names no asset. */
function listFinder(
  { prices, symbol, series, sections }: Columns,
  quotes: SheetQuotes,
): (row: Cursor, k: number) => QuoteList | undefined {
  if (sections) {
    const lists = sections.map(({ asset }) => quotes.listOf(asset));
    let current = 0;
    return (row) => {
      while (sections[current + 1]?.line < row.line) current++;
      return lists[current];
    };
  }
  if (symbol === undefined) {
    const lists = prices.map(({ asset }) => quotes.listOf(asset));
    return (_, k) => lists[k];
  }
  // Names are tidied only once, since the long layout repeats each for every date.
  const bySeries = new Map<Cell, Map<Cell, QuoteList>>();
  return (row) => {
    const [asset, kind] = [row.raw(symbol), series === undefined ? '' : row.raw(series)];
    const known = bySeries.get(kind)?.get(asset);
    if (known) return known;
    // An apostrophe keeps a spreadsheet from taking a code for a number.
    const name = nameIn(row.cell(symbol)).replace(/^'(?=\d+$)/, '');
    if (name === '') return undefined;
    const list = quotes.listOf(name, series === undefined ? '' : nameIn(row.cell(series)));
    bySeries.set(kind, (bySeries.get(kind) ?? new Map()).set(asset, list));
    return list;
  };
}

/** A stamp with the time of day in a row's `column` in place of its own. */
function timed(file: string, stamp: number, row: Cursor, column: number): number {
  const cell = row.cell(column);
  const time = timeOfDay(cell);
  if (time >= 0) return stamp - (stamp % MS_PER_DAY) + time;
  if (isGap(cell)) return stamp;
  throw new InputError({
    file,
    line: row.line,
    cause: `${quoted(cell)} is not a time of day`,
    fix: 'Write it as in 16:00',
  });
}

/**
 * Copies a merged cell down its rows. A workbook in the long layout may merge the left one of its date and asset
 * columns over several rows, and stores the value only in the first.
 */
function filledDown(sheet: Sheet, keyColumns: number[]): Sheet {
  const [outer, inner] = keyColumns.toSorted((a, b) => a - b);
  const rows: Row[] = [];
  let key: Cell = '';
  sheet.scan(({ line, cells }) => {
    key = cells[outer] || key;
    rows.push({ line, cells: cells[inner] ? cells.with(outer, key) : cells });
  });
  return makeSheet(sheet, () => new StoredRows(rows));
}
