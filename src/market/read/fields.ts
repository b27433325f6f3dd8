// Chooses which of an asset's columns holds its prices. A field is a kind of figure, such as Close or Volume.
import { quantile } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import type { TableOptions } from '../../table/options.js';
import type { Cell } from '../../table/sheet.js';
import { findBar } from './bars.js';
import { findChanges } from './changes.js';
import type { Header } from './header.js';
import { ADJUSTED, CLOSE, headingKey, LIKE_CLOSE, NOT_PRICE, OTHER_FIELD, RETURN } from './headings.js';
import { holdsReturns, type PriceOptions } from './options.js';
import { hasMemory, returnsNotPrices, unitOfReturns } from './returns.js';
import { columnName, filledCells, numbersIn, successiveRows } from './sample.js';

/** A column with the asset and the field that it holds. */
export interface Field {
  index: number;
  asset: string;
  field: string;
  /** For an adjusted price, the column of the same asset's unadjusted close. */
  close?: Field;
}

export function isRequested(heading: Cell, { column }: TableOptions): boolean {
  return column !== undefined && headingKey(column) === headingKey(heading);
}

/** For each asset, the field asked for, or else its adjusted close, or else its close. */
export function chooseFields(header: Header, fields: Field[], options: PriceOptions, symbol?: number): Field[] {
  const byAsset = new Map<string, Field[]>();
  for (const field of fields) byAsset.set(field.asset, [...(byAsset.get(field.asset) ?? []), field]);
  return [...byAsset.values()].flatMap((siblings) => {
    // An adjusted close that is left empty gives way to the plain one.
    const filled = siblings.filter(({ index }) => filledCells(header, index).length > 0);
    const usable = options.column === undefined && filled.some(({ field }) => CLOSE.has(field)) ? filled : siblings;
    const chosen = byHeading(header, usable, options, symbol) ?? byValues(header, usable, options, symbol);
    if (chosen.field === '') return chosen;
    const close = ADJUSTED.has(chosen.field) && !holdsReturns(options) ? unadjustedClose(siblings) : undefined;
    // Two columns under one heading must agree, which is checked later.
    return siblings.filter(({ field }) => field === chosen.field).map((field) => ({ ...field, close }));
  });
}

function unadjustedClose(fields: Field[]): Field | undefined {
  const plain = fields.filter(({ field }) => !ADJUSTED.has(field));
  const headings = plain.map(({ field }) => field);
  // A column headed Value may as well be the money traded.
  const like = headings.map((heading) => (headingKey(heading) === 'value' ? '' : heading));
  return plain[CLOSE.bestOf(headings)] ?? plain[LIKE_CLOSE.bestOf(like)];
}

/** The fields whose values could be an asset's prices: they are positive, and move, but seldom by a half. */
function likePrices(header: Header, fields: Field[], symbol?: number): Field[] {
  const steps = successiveRows(header, symbol);
  return fields.filter(({ index, field }) => {
    const values = numbersIn(header, index);
    const moves = steps.map(([a, b]) => Math.abs(Math.log(values[b] / values[a]))).filter(Number.isFinite);
    const isPositive = values.some((value) => value > 0) && !values.some((value) => value < 0);
    const wanders = moves.length < 3 || (moves.some((move) => move > 0) && quantile(moves, 0.5) < 0.4);
    return isPositive && wanders && !NOT_PRICE.has(field);
  });
}

/** Asks for one of the fields, which must each give a sane table. */
const askFor = (header: Header, fields: Field[]): string =>
  fields.length === 0
    ? 'Add a column of prices, headed Close'
    : `Give --column one of ${listed(fields.map(({ index, field }) => quoted(field || columnName(header, index))))}`;

function byHeading(header: Header, fields: Field[], options: PriceOptions, symbol?: number): Field | undefined {
  const headings = fields.map(({ field }) => field);
  if (options.column === undefined) {
    const returns = holdsReturns(options) ? fields[RETURN.bestOf(headings)] : undefined;
    return returns ?? fields[CLOSE.bestOf(headings)] ?? fields[LIKE_CLOSE.bestOf(headings)];
  }
  const asked =
    fields.find(({ field }) => field === options.column) ??
    fields.find(({ index, field }) => isRequested(field || columnName(header, index), options));
  if (asked) return asked;
  const cause = `there is no column ${quoted(options.column)}`;
  throw new InputError({
    file: header.sheet.file,
    cause,
    fix: askFor(header, holdsReturns(options) ? fields : likePrices(header, fields, symbol)),
  });
}

/** The column whose changes another gives, or the close of a bar, if there is one. The choice is reported. */
function closeByValues(
  header: Header,
  fields: Field[],
  { onWarning }: PriceOptions,
  symbol?: number,
): Field | undefined {
  const { file } = header.sheet;
  const indices = fields.map(({ index }) => index);
  const name = (index: number) => quoted(columnName(header, index));
  const bar = findBar(header, indices, true, symbol);
  const change = findChanges(header, indices, symbol).find(({ price }) => !bar || bar.inner.includes(price));
  const closes = fields.filter(({ index }) => (change ? index === change.price : bar?.closes.includes(index)));
  if (closes.length === 0) return undefined;
  if (closes.length > 1)
    throw new InputError({
      file,
      cause: `either ${closes.map(({ index }) => name(index)).join(' or ')} may be the close, and the other the open`,
      fix: askFor(header, closes),
    });
  const reason = change
    ? `${name(change.change)} gives its changes`
    : `it lies between ${name(bar!.low)} and ${name(bar!.high)}`;
  const mayBeAssets = symbol === undefined && fields[0].field !== '' && !(bar && change);
  const otherwise = mayBeAssets
    ? 'If other columns are assets, name them all with --assets'
    : 'Choose another with --column';
  onWarning?.(`${file}: took ${name(closes[0].index)} for the close, as ${reason}. ${otherwise}.`);
  return closes[0];
}

/** The column that the values show to be the close, or else the only one that could hold prices. */
function byValues(header: Header, fields: Field[], options: PriceOptions, symbol?: number): Field {
  const { file } = header.sheet;
  const close = closeByValues(header, fields, options, symbol);
  if (close) return close;
  // A total return may as well be an index, which is a price.
  const returns = fields.find(({ field }) => RETURN.has(field));
  const values = returns && numbersIn(header, returns.index);
  const steps = successiveRows(header, symbol);
  const kind = values && !hasMemory([steps.flatMap(([a, b]) => [values[a], values[b], NaN])]) && unitOfReturns(values);
  if (kind) throw returnsNotPrices(kind, { file });
  if (fields.length === 1 && !OTHER_FIELD.has(fields[0].field)) return fields[0];
  const possible = holdsReturns(options) ? fields : likePrices(header, fields, symbol);
  if (possible.length !== 1 || OTHER_FIELD.has(possible[0].field))
    throw new InputError({ file, cause: 'no column is headed as a closing price', fix: askFor(header, possible) });
  options.onWarning?.(
    `${file}: took ${quoted(columnName(header, possible[0].index))}, as no other column moves like a price.`,
  );
  return possible[0];
}
