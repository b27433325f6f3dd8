// Reads forecasts by date: with a row for each date and asset, or with a column for each asset.
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit } from '../../core/size-limits.js';
import { listed, quoted } from '../../core/wording.js';
import { DateIndex } from '../../table/date-index.js';
import { isDate, notADate, settleDates } from '../../table/dates.js';
import { isoDate, MS_PER_DAY } from '../../table/day-numbers.js';
import { isNumber, NumberReader } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import { note } from '../../table/options.js';
import { checkWidth, filledWidth, nameIn, unnamedRow, type Cell, type Row, type Sheet } from '../../table/sheet.js';
import type { Forecasts } from '../forecasts.js';
import { DATE, SUMMARY, SYMBOL, Vocabulary } from './headings.js';
import { Midnights } from './midnights.js';
import { isSameHeader, isTitle, looksLikeHeader } from './row-kinds.js';
import type { ValueOptions } from './value-rows.js';

const HORIZON = new Vocabulary('horizon horizondays daysahead days');
const NAME = new Vocabulary('name security stock instrument code id ric');
const FORECAST = new Vocabulary(
  'forecast forecasts expectedreturn expectedreturns alpha prediction mu return returns value',
);

const MOST_FORECASTS = 5_000_000;

/** Indices of columns. The table lacks those that are −1. Without `asset`, each of `values` is headed by its asset. */
interface Columns {
  header: Row;
  date: number;
  horizon: number;
  asset: number;
  values: number[];
}

const isHeaded = ({ cells }: Row): boolean => cells.some((cell) => DATE.has(cell)) && !cells.some(isDate);

function findColumns({ file, head }: Sheet, { column }: ValueOptions): Columns {
  const rows = head.filter(({ cells }) => filledWidth(cells) > 1);
  const start = rows.findIndex(
    ({ cells }, k) => cells.some(isDate) && cells.some(isNumber) && (k > 0 || !rows.some(isHeaded)),
  );
  const first = rows[start < 0 ? 1 : Math.max(1, start)];
  // Titles may stand above the header, and a row of units below it.
  const above = rows.slice(0, Math.max(1, start));
  const header = above.findLast(isHeaded) ?? above.findLast(({ cells }) => !cells.some(isDate)) ?? rows[0];
  const headings = header?.cells ?? [];
  const date = DATE.bestOf(headings) >= 0 ? DATE.bestOf(headings) : (first?.cells.findIndex(isDate) ?? -1);
  if (date < 0 || !first)
    throw new InputError({
      file,
      cause: 'there is no column of dates with forecasts beside it',
      fix: 'Write a header date,asset,forecast and rows under it. Returns without dates go to --expected-returns',
    });
  if (isDate(headings[date]))
    throw new InputError({
      file,
      line: header.line,
      cause: 'there is no header',
      fix: 'Begin with date,asset,forecast',
    });
  // NAME and ID may be tickers, but then they are not alone beside a column of forecasts.
  const asset =
    SYMBOL.bestOf(headings) >= 0 || FORECAST.bestOf(headings) < 0 ? SYMBOL.bestOf(headings) : NAME.bestOf(headings);
  const horizon = HORIZON.bestOf(headings);
  const others = range(filledWidth(headings)).filter((k) => ![date, asset, horizon].includes(k) && headings[k] !== '');
  if (asset < 0) return { header, date, horizon, asset, values: others };
  const names = others.map((k) => nameIn(headings[k]));
  const named = names.findIndex((name) => name.toLowerCase() === column?.trim().toLowerCase());
  const value = others[column !== undefined ? named : others.length === 1 ? 0 : FORECAST.bestOf(names)];
  if (value !== undefined) return { header, date, horizon, asset, values: [value] };
  const numeric = names.filter((_, k) =>
    rows.some(({ line, cells }) => line > header.line && isNumber(cells[others[k]] ?? '')),
  );
  throw new InputError({
    file,
    line: header.line,
    cause: column === undefined ? 'no column is plainly that of the forecasts' : `there is no column ${quoted(column)}`,
    fix: numeric.length > 0 ? `Head it "forecast", or give --value-column one of ${listed(numeric)}` : 'Add one',
  });
}

interface Entry {
  line: number;
  date: string;
  asset: string;
  horizon: number;
  value: number;
}

function entriesIn(sheet: Sheet, { header, date, horizon, asset, values }: Columns, options: ValueOptions): Entry[] {
  const { file } = sheet;
  const numbers = new NumberReader(sheet, header.line + 1, options);
  const headings = header.cells.map(nameIn);
  const inPercent = asset >= 0 && /%|percent/i.test(headings[values[0]]) && sheet.name === undefined;
  if (inPercent) options.onWarning?.(`${file}: read ${quoted(headings[values[0]])} as percentages.`);
  const horizonIn = (cell: Cell, line: number): number => {
    if (/^(?:[1-9]\d{0,5}(?:[.,]0)?)?$/.test(String(cell))) return parseInt(String(cell)) || 0;
    throw new InputError({
      file,
      line,
      cause: `${quoted(cell)} is not a horizon`,
      fix: 'Give the trading days after the date up to which the forecast holds, such as 21',
    });
  };
  const entries: Entry[] = [];
  sheet.scan((row) => {
    const { line, cells } = row;
    if (line <= header.line || isTitle(cells)) return;
    if (!/\d/.test(String(cells[date] ?? ''))) {
      if (cells[date] && looksLikeHeader(cells) && entries.length > 0 && !isSameHeader(cells, header.cells)) {
        options.onWarning?.(`${file}:${line}: another table begins here, and the rest of the file was not read.`);
        return true;
      }
      if (!cells.some(isNumber)) return;
      if (cells.some((cell) => SUMMARY.has(cell)) && !cells[asset])
        return note(options, `${file}:${line}: skipped a row that sums the table up.`);
    }
    checkWidth(file, row, header.cells);
    checkLimit(entries.length, MOST_FORECASTS, 'forecasts', 'Keep those of the dates on which you trade', {
      file,
      line,
    });
    const common = { line, date: String(cells[date]), horizon: horizonIn(cells[horizon] ?? '', line) };
    for (const column of values) {
      const name = asset < 0 ? headings[column] : nameIn(cells[asset]);
      if (name === '') throw unnamedRow(file, line);
      const value =
        numbers.read(cells[column], line, name) / (inPercent && !String(cells[column]).endsWith('%') ? 100 : 1);
      if (!Number.isNaN(value)) entries.push({ ...common, asset: name, value });
    }
  });
  if (entries.length > 0) return entries;
  throw new InputError({ file, cause: 'every forecast is blank', fix: 'Fill some in' });
}

/** Warns of a forecast so large that it is probably a percentage without its sign. */
function warnOfSize(file: string, entries: Entry[], { onWarning }: ValueOptions): void {
  const suspect = entries.find(({ value }) => Math.abs(value) > 2);
  if (!suspect) return;
  const { line, asset, value } = suspect;
  onWarning?.(
    `${file}:${line}: ${asset} has ${value}, which is ${Math.round(100 * value)}% a year. For ${value}%, write the sign.`,
  );
}

/** The ISO date of each date as it is written. A market's midnight in UTC is read as in a file of prices. */
function datesOf(file: string, entries: Entry[], options: ValueOptions): Map<string, string> {
  const index = new DateIndex(file, 0);
  const stamps = new Map<string, number>();
  for (const { date, line } of entries) {
    if (!stamps.has(date)) stamps.set(date, index.stampOf(date, line));
    if (Number.isNaN(stamps.get(date))) throw notADate(file, line, date);
  }
  const settled = settleDates(file, index.distinct, options.dateOrder, options.onWarning, options.borrowed?.dateOrder);
  const days = Int32Array.from(stamps.values(), (stamp) => settled[Math.floor(stamp / MS_PER_DAY)]);
  const times = Int32Array.from(stamps.values(), (stamp) => stamp % MS_PER_DAY);
  const midnights = new Midnights();
  if (index.isUtc) midnights.correct({ asset: file, days, times }, true);
  midnights.report(options);
  return new Map([...stamps.keys()].map((date, k) => [date, isoDate(days[k])]));
}

/** Yearly expected returns by date and asset, and perhaps by horizon. A blank cell is no forecast. */
export async function readForecastTable(
  { path: file, bytes }: InputFile,
  options: ValueOptions = {},
): Promise<Forecasts> {
  const { sheet, columns } = await openSheet(
    file,
    await bytes(),
    { ...options, sheetFlag: '--value-sheet' },
    (sheet) => ({ sheet, columns: findColumns(sheet, options) }),
  );
  const entries = entriesIn(sheet, columns, options);
  warnOfSize(file, entries, options);
  const dates = datesOf(file, entries, options);

  const byDate = new Map([...dates.values()].map((date) => [date, new Map<string, Forecasts[string][string]>()]));
  for (const { line, date, asset, horizon, value } of entries) {
    const own = byDate.get(dates.get(date)!)!;
    const earlier = own.get(asset);
    if (earlier === undefined) own.set(asset, horizon === 0 ? value : { [horizon]: value });
    else if (typeof earlier === 'object' && horizon > 0 && !(horizon in earlier)) earlier[horizon] = value;
    else
      throw new InputError({
        file,
        line,
        cause: `${asset} has a second forecast for ${dates.get(date)}`,
        fix: 'Keep one, or give each a horizon of its own in a column "horizon"',
      });
  }
  return Object.fromEntries([...byDate].map(([date, own]) => [date, Object.fromEntries(own)]));
}
