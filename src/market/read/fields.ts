// Chooses which of an asset's columns holds its prices. A field is a kind of figure, such as Close or Volume.
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import type { TableOptions } from '../../table/options.js';
import type { Cell } from '../../table/sheet.js';
import { findBar } from './bars.js';
import type { Header } from './header.js';
import { ADJUSTED, CLOSE, headingKey, LIKE_CLOSE, OTHER_FIELD, RETURN } from './headings.js';
import { holdsReturns, type PriceOptions } from './options.js';
import { returnsNotPrices, ReturnTally } from './returns.js';
import { columnName, filledCells, numbersIn } from './sample.js';

/** A column with the asset and the field that it holds. */
export interface Field {
  index: number;
  asset: string;
  field: string;
  /** For an adjusted price, the column of the same asset's unadjusted close. */
  close?: number;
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
    const chosen = byHeading(header, usable, options) ?? byValues(header, usable, options, symbol);
    if (chosen.field === '') return chosen;
    const close = ADJUSTED.has(chosen.field) && !holdsReturns(options) ? unadjustedClose(siblings) : undefined;
    // Two columns under one heading must agree, which is checked later.
    return siblings.filter(({ field }) => field === chosen.field).map((field) => ({ ...field, close }));
  });
}

function unadjustedClose(fields: Field[]): number | undefined {
  const plain = fields.filter(({ field }) => !ADJUSTED.has(field));
  const headings = plain.map(({ field }) => field);
  // A column headed Value may as well be the money traded.
  const like = headings.map((heading) => (headingKey(heading) === 'value' ? '' : heading));
  return (plain[CLOSE.bestOf(headings)] ?? plain[LIKE_CLOSE.bestOf(like)])?.index;
}

const remedy = (header: Header, fields: Field[]): string =>
  `Give --column one of ${listed(fields.map(({ index, field }) => quoted(field || columnName(header, index))))}`;

function byHeading(header: Header, fields: Field[], options: PriceOptions): Field | undefined {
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
  throw new InputError({ file: header.sheet.file, cause, fix: remedy(header, fields) });
}

/** The close of a bar, or else the only column. */
function byValues(header: Header, fields: Field[], { onWarning }: PriceOptions, symbol?: number): Field {
  const { file } = header.sheet;
  const bar = findBar(
    header,
    fields.map(({ index }) => index),
    true,
    symbol,
  );
  if (bar) {
    const [close, low, high] = [bar.close, bar.low, bar.high].map((index) => quoted(columnName(header, index)));
    const mayBeAssets = symbol === undefined && fields[0].field !== '';
    const otherwise = mayBeAssets
      ? 'If each column is an asset, name them with --assets'
      : 'Choose another with --column';
    onWarning?.(`${file}: took ${close} for the close, as it lies between ${low} and ${high}. ${otherwise}.`);
    return fields.find(({ index }) => index === bar.close)!;
  }
  const returns = fields.find(({ field }) => RETURN.has(field));
  if (returns) {
    const tally = new ReturnTally();
    numbersIn(header, returns.index).forEach((value) => tally.add(value));
    throw returnsNotPrices(tally.kind() ?? 'net', { file });
  }
  if (fields.length === 1 && !OTHER_FIELD.has(fields[0].field)) return fields[0];
  throw new InputError({ file, cause: 'no column is headed as a closing price', fix: remedy(header, fields) });
}
