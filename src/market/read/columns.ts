// Finds the price columns of a table with dates down the side. A field is a kind of figure, such as Close or Volume.
// The layouts are tried in turn: stacked headings, long, joined headings, one asset a file, and wide.
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { baseName } from '../../core/input-file.js';
import { listed, quoted } from '../../core/wording.js';
import { isNumericDate, isDate } from '../../table/dates.js';
import { isCurrency, isGap, isNumber } from '../../table/numbers.js';
import type { TableOptions } from '../../table/options.js';
import { filledWidth, nameIn, type Cell } from '../../table/sheet.js';
import type { Header } from './header.js';
import { CLOSE, DATE, headingKey, LIKE_CLOSE, LIKE_SYMBOL, OTHER_FIELD, RETURN, SYMBOL } from './headings.js';

/** A column of prices. */
interface PriceColumn {
  index: number;
  /** The asset's name or, in the long layout, the index of the column that gives it on each row. */
  asset: string | number;
  /** A heading such as `Adj Close`; none where the heading is the asset's name. */
  field?: string;
}

type Field = Required<PriceColumn>;

/** Tells from the headings which columns hold whose prices. */
export function findPriceColumns(file: string, header: Header, options: TableOptions): PriceColumn[] {
  const { names, dateColumn } = header;
  const indices = range(names.length).filter((index) => index !== dateColumn && !isRowIndex(header, index));
  const fields =
    stackedHeadingFields(header, indices, options) ??
    longLayoutFields(header, indices) ??
    joinedHeadingFields(header, indices) ??
    singleAssetFields(file, names, indices, options);
  return fields ? chooseFields(file, header, fields, options) : wideColumns(file, header, indices, options);
}

function isField(heading: Cell): boolean {
  return CLOSE.has(heading) || LIKE_CLOSE.has(heading) || OTHER_FIELD.has(heading);
}

function isRequested(heading: Cell, { column }: TableOptions): boolean {
  return column !== undefined && headingKey(column) === headingKey(heading);
}

function filledCells({ sample }: Header, index: number): Cell[] {
  return sample.map(({ cells }) => cells[index] ?? '').filter((cell) => !isGap(cell));
}

function holdsText(header: Header, index: number): boolean {
  const cells = filledCells(header, index);
  return cells.length > 0 && !cells.some(isNumber);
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
  return named.map((index, position) => ({ index, asset: assets[position], field: fields[position] }));
}

/** The long layout, as in `date,ticker,close`: one column names the asset of each row. */
function longLayoutFields(header: Header, indices: number[]): Field[] | undefined {
  const { names, sample, dateColumn } = header;
  const headings = indices.map((index) => names[index]);
  const texts = indices.filter((index) => holdsText(header, index));
  const likely = headings.some((heading) => CLOSE.has(heading)) ? indices : texts;
  const distinct = (...columns: number[]) =>
    new Set(sample.map(({ cells }) => columns.map((i) => cells[i]).join())).size;
  // Without a known heading, the assets are in a text column that tells apart the rows of one date, or in an unnamed
  // level of a pandas index.
  const namesAssets = (index: number) =>
    distinct(dateColumn, index) > distinct(dateColumn) || (indices.length === 2 && names[index] === '');
  const symbol =
    indices[SYMBOL.bestOf(headings)] ??
    likely[LIKE_SYMBOL.bestOf(likely.map((index) => names[index]))] ??
    texts.find((index) => !isField(names[index]) && namesAssets(index));
  if (symbol === undefined) return undefined;
  return indices
    .filter((index) => index !== symbol && !holdsText(header, index))
    .filter((index) => names[index] !== '' || filledCells(header, index).length > 0)
    .map((index) => ({ index, asset: symbol, field: nameIn(names[index]) }));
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
function singleAssetFields(file: string, names: Cell[], indices: number[], options: TableOptions): Field[] | undefined {
  const named = indices.length === 1 ? indices : indices.filter((index) => names[index] !== '');
  const headings = named.map((index) => names[index]);
  const known = headings.filter((heading) => isField(heading) || RETURN.has(heading)).length;
  const single =
    headings.some((heading) => CLOSE.has(heading) || isRequested(heading, options)) ||
    (known >= 3 && 2 * known > headings.length) ||
    (known === headings.length && headings.some((heading) => LIKE_CLOSE.has(heading))) ||
    (headings.length === 1 && (headings[0] === '' || RETURN.has(headings[0])));
  if (!single) return undefined;
  const unknownHeadings = headings.filter(
    (heading) => !isField(heading) && !RETURN.has(heading) && !isRequested(heading, options),
  );
  if (headings.length > 1 && unknownHeadings.length > 0 && !headings.some((heading) => OTHER_FIELD.has(heading)))
    options.onWarning?.(
      `${file}: read as one asset, without ${listed(unknownHeadings.map(quoted))}. For several, head each column with its asset alone.`,
    );
  const asset = nameIn(baseName(file)).replace(/(?<=.)(?:\.(?:csv|tsv|txt|dat|xlsx|xlsm))?(?:\.gz)?$/i, '');
  return named.map((index) => ({ index, asset, field: nameIn(names[index]) }));
}

/** For each asset, the field asked for, or else its adjusted close, or else its close. */
function chooseFields(file: string, header: Header, fields: Field[], options: TableOptions): Field[] {
  const byAsset = new Map<string | number, Field[]>();
  for (const field of fields) {
    const siblings = byAsset.get(field.asset) ?? [];
    siblings.push(field);
    byAsset.set(field.asset, siblings);
  }
  return [...byAsset.values()].flatMap((siblings) => {
    // An adjusted close that is left empty gives way to the plain one.
    const filled = siblings.filter(({ index }) => filledCells(header, index).length > 0);
    const usable = options.column === undefined && filled.some(({ field }) => CLOSE.has(field)) ? filled : siblings;
    const headings = usable.map(({ field }) => field);
    const heading = chooseHeading(file, headings, options);
    return siblings.filter(({ field }) => field === heading);
  });
}

function chooseHeading(file: string, headings: string[], options: TableOptions): string {
  const fix = `Give --column one of ${listed(headings.map(quoted))}`;
  if (options.column !== undefined) {
    const asked =
      headings.find((heading) => heading === options.column) ??
      headings.find((heading) => isRequested(heading, options));
    if (asked !== undefined) return asked;
    throw new InputError({ file, cause: `there is no column ${quoted(options.column)}`, fix });
  }
  const close = headings[CLOSE.bestOf(headings)] ?? headings[LIKE_CLOSE.bestOf(headings)];
  if (close !== undefined) return close;
  if (headings.some((heading) => RETURN.has(heading))) throw returnsNotPrices(file);
  if (headings.length === 1 && !OTHER_FIELD.has(headings[0])) return headings[0];
  throw new InputError({ file, cause: 'no column is headed as a closing price', fix });
}

export function returnsNotPrices(file: string, line?: number): InputError {
  return new InputError({
    file,
    line,
    cause: 'the file seems to hold returns, but prices are needed',
    fix: 'Give prices, or compound the returns from a first price of 100',
  });
}

/** Headings that look like a field rather than an asset, and earn a warning in the wide layout. */
const LIKE_FIELD =
  /(?:^|[^a-z])(?:[Vv]olume|VOLUME|[Rr]eturns?|[Oo]utstanding)$|^(?:[Bb]id|[Aa]sk|[Yy]ear|[Mm]onth|[Dd]ay|[ohlcv])$/;

/** The wide layout, as in `Date,AAA,BBB`: each heading is an asset. */
function wideColumns(file: string, header: Header, indices: number[], options: TableOptions): PriceColumn[] {
  if (options.column !== undefined) {
    throw new InputError({
      file,
      cause: `there is no column ${quoted(options.column)}, and each column seems to be an asset`,
      fix: 'Leave --column out; --assets chooses among assets',
    });
  }
  const doubtful = indices.map((index) => nameIn(header.names[index])).filter((name) => LIKE_FIELD.test(name));
  if (doubtful.length > 0)
    options.onWarning?.(
      `${file}: took every column for an asset, even ${listed(doubtful.map(quoted))}. If that is wrong, choose with --assets.`,
    );
  return indices.flatMap((index) => {
    const asset = nameIn(header.names[index]);
    if (holdsDates(header, index)) return [];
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
  const cells = filledCells(header, index);
  const serial = /^date/i.test(String(header.names[index])) && cells.every(isNumericDate);
  return repeatsDateHeading(header, index) || (cells.length > 0 && (serial || cells.every(isDate)));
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
