// Finds the price columns of a table with dates down the side. A field is a kind of figure, such as Close or Volume.
// The layouts are tried in turn: stacked headings, long, joined headings, one asset a file, and wide.
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { baseName } from '../../core/input-file.js';
import { listed, quoted } from '../../core/wording.js';
import { isDate, isNumericDate } from '../../table/dates.js';
import { isCurrency, isGap } from '../../table/numbers.js';
import type { TableOptions } from '../../table/options.js';
import { filledWidth, nameIn, type Cell } from '../../table/sheet.js';
import { findBar, LIKE_ASSET } from './bars.js';
import { findChanges } from './changes.js';
import { chooseFields, isRequested, type Field } from './fields.js';
import type { Header } from './header.js';
import {
  ADJUSTED,
  CLOSE,
  DATE,
  FUND_PRICE,
  headingKey,
  isField,
  LIKE_CLOSE,
  OTHER_FIELD,
  RETURN,
  SYMBOL,
} from './headings.js';
import { holdsReturns, type PriceOptions } from './options.js';
import type { LayoutKind } from './quotes.js';
import { filledCells, holdsText } from './sample.js';
import { findSections, type Section } from './sections.js';
import { findFactorColumn, findSeriesColumn, findTimeColumn, type FactorColumn } from './side-columns.js';
import { findSymbolColumn } from './symbol-column.js';

/** A column of prices. */
interface PriceColumn {
  index: number;
  /** Empty in the long layout, where each row names its asset. */
  asset: string;
  /** A heading such as `Adj Close`; none where the heading is the asset's name. */
  field?: string;
  /** For an adjusted price, the column of the same asset's unadjusted close. */
  close?: Field;
}

/** The role of each column that is read, by its index. */
export interface Columns {
  kind: LayoutKind;
  prices: PriceColumn[];
  time?: number;
  symbol?: number;
  series?: number;
  factor?: FactorColumn;
  /** Where titles between the rows name the assets. */
  sections?: Section[];
  /** Asset and field of each column, where its heading is only one of the two. */
  titles?: Map<number, string>;
}

/** Tells from the headings and the first rows which columns hold whose prices. */
export function findColumns(header: Header, options: PriceOptions): Columns {
  const { names, dateColumn } = header;
  const time = findTimeColumn(header);
  const keys = time === undefined ? [dateColumn] : [dateColumn, time];
  const indices = range(names.length).filter((index) => !keys.includes(index) && !isRowIndex(header, index));

  const stacked = stackedHeadingFields(header, indices, options);
  if (stacked) {
    const titles = new Map(stacked.map(({ index, asset, field }) => [index, `${field} of ${asset}`]));
    return { kind: 'stacked', time, prices: chooseFields(header, stacked, options), titles };
  }
  const symbol = findSymbolColumn(header, indices, keys);
  if (symbol !== undefined) {
    const others = indices.filter((index) => index !== symbol);
    const series = findSeriesColumn(header, others, [...keys, symbol]);
    const fields = longLayoutFields(
      header,
      others.filter((index) => index !== series),
      options,
    );
    const prices = chooseFields(header, fields, options, symbol);
    return {
      kind: 'long',
      time,
      symbol,
      series,
      prices,
      factor: factorBeside(header, fields, prices, options, symbol),
    };
  }
  const joined = joinedHeadingFields(header, indices);
  if (joined) return { kind: 'joined', time, prices: chooseFields(header, joined, options) };
  const fields = singleAssetFields(header, indices, options);
  const prices = fields ? chooseFields(header, fields, options) : wideColumns(header, indices, options);
  const sections = prices.length === 1 ? findSections(header) : undefined;
  if (sections)
    options.onWarning?.(
      `${header.sheet.file}: took the title of each section for its asset: ${listed(sections.map(({ asset }) => asset))}.`,
    );
  if (!fields) return { kind: 'wide', time, sections, prices };
  return { kind: 'one asset', time, sections, prices, factor: factorBeside(header, fields, prices, options) };
}

/** Prices that are adjusted already, or that were asked for by name, are taken as they are. */
function factorBeside(
  header: Header,
  fields: Field[],
  prices: PriceColumn[],
  options: PriceOptions,
  symbol?: number,
): FactorColumn | undefined {
  if (options.column !== undefined || holdsReturns(options) || prices.some(({ field }) => ADJUSTED.has(field)))
    return undefined;
  return findFactorColumn(
    header,
    fields.filter((field) => !prices.includes(field)).map(({ index }) => index),
    symbol,
  );
}

/** Whether a column holds the row numbers that pandas and R write before the dates. */
function isRowIndex(header: Header, index: number): boolean {
  if (index > header.dateColumn || holdsText(header, index)) return false;
  if (/^(?:|unnamed\d+|index|level0|\d)$/.test(headingKey(header.names[index]))) return true;
  const numbers = filledCells(header, index).map(Number);
  return numbers[0] <= 1 && numbers.every((number, row) => number === numbers[0] + row);
}

/** Stacked headings: a row of fields and a row of assets, in either order. A merged upper cell is written only once. */
function stackedHeadingFields(header: Header, indices: number[], options: TableOptions): Field[] | undefined {
  const { names, above, dateColumn } = header;
  const named = indices.filter((index) => names[index] !== '' && !repeatsDateHeading(header, index));
  // Where each asset has its own date column, its name may stand above that column and not above its prices.
  const ownDates = indices.some((index) => repeatsDateHeading(header, index));
  if (named.length === 0 || (!ownDates && (above.length < filledWidth(names) || above[named[0]] === '')))
    return undefined;
  let merged = '';
  const spread = names.map((_, index) => (merged = nameIn(above[index]) || merged));
  const upper = named.map((index) => spread[index]);
  if (upper[0] === '') return undefined;
  const lower = named.map((index) => nameIn(names[index]));
  const fieldCount = (row: string[]) =>
    row.filter((heading) => isField(heading) || isRequested(heading, options)).length;
  const fieldsOnTop = fieldCount(upper) > fieldCount(lower);
  const [fields, assets] = fieldsOnTop ? [upper, lower] : [lower, upper];
  if (2 * fieldCount(fields) <= fields.length || lower.some((heading) => SYMBOL.has(heading))) return undefined;
  // A title above one asset's fields, such as `Currency,USD,,,`, is no row of assets.
  const namesAssets = SYMBOL.has(above[dateColumn]) || above[dateColumn] === '' || new Set(lower).size < lower.length;
  if (!fieldsOnTop && !namesAssets) return undefined;
  return named
    .map((index, position) => ({ index, asset: assets[position], field: fields[position] }))
    .filter(({ index, field }) => isField(field) || !holdsText(header, index));
}

/** The columns of numbers in the long layout, as in `date,ticker,close`. CRSP puts letters among its returns. */
function longLayoutFields(header: Header, indices: number[], options: PriceOptions): Field[] {
  const { names } = header;
  return indices
    .filter((index) => !holdsText(header, index) || (holdsReturns(options) && RETURN.has(names[index])))
    .filter((index) => names[index] !== '' || filledCells(header, index).length > 0)
    .map((index) => ({ index, asset: '', field: nameIn(names[index]) }));
}

/** Splits a heading such as `AAA Adj Close` into an asset and the longest known field at either end. */
function splitHeading(index: number, heading: string): Field | undefined {
  if (isField(heading) || heading.length > 100) return undefined;
  return [...heading.matchAll(/[ ._:|-]+/g)]
    .map((joint) => [heading.slice(0, joint.index), heading.slice(joint.index + joint[0].length)])
    .flatMap(([left, right]) => [
      { index, asset: left, field: right },
      { index, asset: right, field: left },
    ])
    .filter(({ asset, field }) => asset !== '' && (isField(field) || RETURN.has(field)))
    .sort((a, b) => b.field.length - a.field.length)[0];
}

/** Headings that join asset and field: quantmod's `AAA.Close`, or `Close_AAA`, `Close (AAA)` and `('Close', 'AAA')`. */
function joinedHeadingFields(header: Header, indices: number[]): Field[] | undefined {
  const named = indices.filter((index) => header.names[index] !== '' && !holdsText(header, index));
  const written = named.map((index) => nameIn(header.names[index]).replace(/^\('([^']*)', '([^']*)'\)$/, '$1 $2'));
  // Text in brackets is a unit, as in `Close (USD)`, unless it is all that tells two closing prices apart.
  const closes = written.filter((heading) => CLOSE.has(heading)).map(headingKey);
  const alike = new Set(closes).size < closes.length;
  const headings = written.map((heading) => {
    const [, field, asset] = /^([^(]+)\(([^)]+)\)$/.exec(heading) ?? [];
    return asset && alike && !isCurrency(asset) ? `${field.trim()} ${asset}` : heading;
  });
  const split = named.map((index, position) => splitHeading(index, headings[position]));
  const fields = split.flatMap((field) => field ?? []);
  const priced = fields.filter(({ field }) => CLOSE.has(field));
  // If most headings split, the few that do not, such as a market index, are taken as assets of their own.
  const joined =
    fields.length === named.length
      ? priced.length > 0
      : priced.length > 1 && fields.length > Math.max(priced.length, named.length / 2);
  if (!joined || headings.some(isField)) return undefined;
  return named.map(
    (index, position) => split[position] ?? { index, asset: headings[position], field: priced[0].field },
  );
}

/**
 * One asset a file, as in `Date,Open,High,Low,Close`; the asset is named after the file. A heading such as LOW or NAV
 * is not enough to show this layout, since it may be a ticker.
 */
function singleAssetFields(header: Header, indices: number[], options: PriceOptions): Field[] | undefined {
  const {
    names,
    sheet: { file },
  } = header;
  const asset = nameIn(baseName(file)).replace(/(?<=.)(?:\.(?:csv|tsv|txt|dat|xlsx|xlsm))?(?:\.gz)?$/i, '');
  const fieldsOf = (columns: number[], asset: string) =>
    columns.map((index) => ({ index, asset, field: nameIn(names[index]) }));
  const isBare = names.every((name) => name === '');
  // Exchanges publish bars in a file for each month or day, as in BTCUSDT-1d-2024-01.csv.
  if (isBare && findBar(header, indices, true))
    return fieldsOf(indices, asset.replace(/(?<=.)-\d{4}-\d\d(?:-\d\d)?$/, ''));
  const named = indices.length === 1 ? indices : indices.filter((index) => names[index] !== '');
  const headings = named.map((index) => names[index]);
  const known = headings.filter((heading) => isField(heading) || RETURN.has(heading)).length;
  const single =
    headings.some((heading) => CLOSE.has(heading) || FUND_PRICE.has(heading) || isRequested(heading, options)) ||
    (known >= 3 && 2 * known > headings.length) ||
    (known === headings.length && headings.some((heading) => LIKE_CLOSE.has(heading))) ||
    (headings.length === 1 && (headings[0] === '' || RETURN.has(headings[0])));
  if (!single) {
    const areAssets =
      holdsReturns(options) ||
      options.assets?.some((name) => headings.some((heading) => headingKey(heading) === headingKey(name)));
    return !areAssets && holdsOneAsset(header, named) ? fieldsOf(named, asset) : undefined;
  }
  const unknownHeadings = headings.filter(
    (heading) => !isField(heading) && !RETURN.has(heading) && !isRequested(heading, options),
  );
  const hasOtherFields = headings.some((heading) => OTHER_FIELD.has(heading)) || findBar(header, named, true);
  if (headings.length > 1 && unknownHeadings.length > 0 && !hasOtherFields)
    options.onWarning?.(
      `${file}: read as one asset, without ${listed(unknownHeadings.map(quoted))}. For several, head each column with its asset alone.`,
    );
  return fieldsOf(named, asset);
}

/** Whether the values under unknown headings are one asset's: a bar, or one column of prices with its changes. */
function holdsOneAsset(header: Header, indices: number[]): boolean {
  const changing = [...new Set(findChanges(header, indices).map(({ price }) => price))];
  if (changing.length === 1 && !LIKE_ASSET.test(nameIn(header.names[changing[0]]))) return true;
  return findBar(header, indices, false) !== undefined;
}

/** The wide layout, as in `Date,AAA,BBB`: each heading is an asset. */
function wideColumns(header: Header, indices: number[], options: PriceOptions): PriceColumn[] {
  const { file } = header.sheet;
  if (options.column !== undefined) {
    throw new InputError({
      file,
      cause: `there is no column ${quoted(options.column)}, and each column seems to be an asset`,
      fix: 'Leave --column out; --assets chooses among assets',
    });
  }
  const changes = holdsReturns(options) || options.assets ? [] : findChanges(header, indices);
  return indices.flatMap((index) => {
    const asset = nameIn(header.names[index]);
    if (holdsDates(header, index)) return [];
    const changed = changes.find(({ change }) => change === index)?.price;
    if (changed !== undefined) {
      options.onWarning?.(
        `${file}: left out column ${index + 1}, ${quoted(asset)}, which holds the changes of ${header.names[changed]}.`,
      );
      return [];
    }
    if (holdsText(header, index)) {
      options.onWarning?.(`${file}: left out column ${index + 1}, ${quoted(asset)}, which holds text and no prices.`);
      return [];
    }
    if (asset !== '' && !/^Unnamed: \d+$/.test(asset)) return [{ index, asset }];
    if (filledCells(header, index).length === 0) return [];
    throw new InputError({
      file,
      line: header.sample[0].line,
      cause: `column ${index + 1} has numbers but no name`,
      fix: 'Name every asset in a header row, as in Date,AAA,BBB',
    });
  });
}

/** Whether a column is headed like the dates, as in `Date,AAA,Date,BBB`, where each asset has dates of its own. */
function repeatsDateHeading({ names, dateColumn }: Header, index: number): boolean {
  return DATE.has(names[dateColumn]) && nameIn(names[index]).replace(/\.\d+$/, '') === nameIn(names[dateColumn]);
}

/**
 * Whether a column of a wide table holds dates. Some exports give each asset its own date column, under any heading.
 */
function holdsDates(header: Header, index: number): boolean {
  const isHeaded = /^date/i.test(String(header.names[index]));
  const fits = (cell: Cell = '') => isGap(cell) || isDate(cell) || (isHeaded && isNumericDate(cell));
  if (repeatsDateHeading(header, index)) return true;
  return header.sample.every(({ cells }) => fits(cells[index])) && filledCells(header, index).length > 0;
}

/**
 * For each column, the index of the column with its dates: the nearest date column to its left, or else the main one.
 */
export function dateColumnsOf(header: Header, columns: PriceColumn[]): number[] {
  const isDates = columns.some(({ field }) => field !== undefined) ? repeatsDateHeading : holdsDates;
  let nearest = header.dateColumn;
  return header.names.map((_, index) =>
    index === header.dateColumn || isDates(header, index) ? (nearest = index) : nearest,
  );
}
