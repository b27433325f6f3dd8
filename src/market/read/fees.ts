// Reads a table of fee rates by asset.
import { Decimal } from '../../core/decimal.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { listed, quoted } from '../../core/wording.js';
import { isNumber, NumberReader } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import { checkWidth, filledWidth, nameIn, unnamedRow, type Cell, type Sheet } from '../../table/sheet.js';
import { headingKey, SYMBOL, Vocabulary } from './headings.js';
import type { ValueOptions } from './value-rows.js';

const FEE = new Vocabulary('fee fees feerate feebps feebp rate cost costs costbps commission bps bp');
/** The heading of one side's fees, such as `buy`, `Sell fee (%)` or `cost_buy_bps`. */
const sideHeading = (words: string): RegExp =>
  new RegExp(
    `^(?:fee|cost|rate|commission)?(?:to|on)?(?:${words})(?:side|fee|cost|rate|commission)*s?(?:bps?|pct|percent)?$`,
  );
const [BUY, SELL] = ['buy|buying|purchase|kauf|achat|compra', 'sell|selling|sale|verkauf|vente|venta'].map(sideHeading);

/** The options `fee` and `sellFee` of `planToday` and `backtest`: rates by asset, as fractions of the amount traded. */
export interface FeeTable {
  fee: Record<string, number>;
  /** Absent if `fee` is for sales too. */
  sellFee?: Record<string, number>;
}

/** What a heading's unit, or a cell's, is worth. A workbook stores 0.1% as 0.001, whatever the heading says. */
function unitOf(text: string, { name }: Sheet): number {
  if (/(?<![a-z])bps?\b|basis.?points?/i.test(text)) return 1e-4;
  return name === undefined && /%|percent/i.test(text) ? 0.01 : 1;
}

/** A cell's figure, and what the unit after it is worth if it has one. */
function splitUnit(cell: Cell): { figure: Cell; unit?: number } {
  if (typeof cell === 'number') return { figure: cell };
  const [, figure, unit] = /^(.*?)\s*(%|bps?)?$/is.exec(cell)!;
  return { figure, ...(unit && { unit: unit === '%' ? 0.01 : 1e-4 }) };
}

/** The column of the fees, or those of the fees on purchases and on sales. Empty if the headings do not tell. */
function feeColumns(file: string, headings: string[], symbol: number, { column, onWarning }: ValueOptions): number[] {
  const found = (...columns: number[]): number[] => (columns.includes(-1) ? [] : columns);
  if (column !== undefined)
    return found(headings.findIndex((heading) => heading.toLowerCase() === column.trim().toLowerCase()));
  const [buy, sell] = [BUY, SELL].map((side) => headings.findIndex((heading) => side.test(headingKey(heading))));
  const isSided = buy >= 0 || sell >= 0;
  if (headings.length === 2) {
    if (isSided)
      onWarning?.(
        `${file}: ${quoted(headings[1 - symbol])} is charged on purchases and sales alike. For a rate each, give the columns "buy" and "sell".`,
      );
    return [1 - symbol];
  }
  const both = FEE.bestOf(headings.map((heading, k) => (k === buy || k === sell ? '' : heading)));
  return isSided ? found(buy < 0 ? both : buy, sell < 0 ? both : sell) : found(both);
}

function feesIn(sheet: Sheet, options: ValueOptions): FeeTable {
  const { file, head } = sheet;
  const rows = head.filter(({ cells }) => filledWidth(cells) > 1);
  const hasRate = (cells: Cell[]): boolean => cells.slice(1).some((cell) => isNumber(splitUnit(cell).figure));
  // A title may be as wide as the header.
  const first = rows.find(({ cells }) => !hasRate(cells) && SYMBOL.bestOf(cells) >= 0) ?? rows[0];
  if (!first)
    throw new InputError({ file, cause: 'no row gives an asset and its fee', fix: 'Write rows such as AAA,0.1%' });
  const hasHeader = !hasRate(first.cells);
  const headings = first.cells.slice(0, filledWidth(first.cells)).map((cell) => (hasHeader ? nameIn(cell) : ''));
  const symbol = Math.max(0, SYMBOL.bestOf(headings));
  const columns = feeColumns(file, headings, symbol, options);
  if (columns.length === 0)
    throw new InputError({
      file,
      line: first.line,
      cause:
        options.column === undefined
          ? 'no column is plainly that of the fees'
          : `there is no column ${quoted(options.column)}`,
      fix: hasHeader
        ? `Head one of ${listed(headings)} "fee", or two of them "buy" and "sell"`
        : 'Begin with a header such as asset,fee or asset,buy,sell',
    });

  const firstLine = first.line + Number(hasHeader);
  const numbers = new NumberReader(sheet, firstLine, options);
  const rateIn = (cell: Cell, heading: string, asset: string, line: number): number => {
    const { figure, unit = unitOf(heading, sheet) } = splitUnit(cell);
    const written = numbers.read(figure, line, asset);
    const rate = Number.isNaN(written) ? NaN : Decimal.of(written).times(unit).toNumber();
    if (!(rate < 0 || rate >= 1)) return rate;
    throw new InputError({
      file,
      line,
      cause: `${asset} has a fee of ${quoted(cell)}, which is no fraction of the amount traded`,
      fix: 'Write it as 0.001, 0.1% or 10 bp',
    });
  };
  const sides = columns.map(() => new Map<string, number>());
  sheet.scan((row) => {
    const { line, cells } = row;
    if (line < firstLine) return;
    checkWidth(file, row, first.cells);
    checkLimit(sides[0].size, 100 * LIMITS.assets, 'rows', 'Leave out what is not needed', { file, line });
    const asset = nameIn(cells[symbol]);
    if (asset === '') throw unnamedRow(file, line);
    if (sides.some((rates) => rates.has(asset)))
      throw new InputError({ file, line, cause: `${asset} is listed twice`, fix: 'Keep one fee for each asset' });
    columns.forEach((column, side) => {
      const rate = rateIn(cells[column] ?? '', headings[column], asset, line);
      if (!Number.isNaN(rate)) sides[side].set(asset, rate);
    });
  });
  const [fee, sellFee] = sides.map((rates) => Object.fromEntries(rates));
  return { fee, ...(sellFee && { sellFee }) };
}

/** Each asset's fee, or its fee for each side. A cell or its heading may give it in percent or in basis points. */
export async function readFees({ path, bytes }: InputFile, options: ValueOptions = {}): Promise<FeeTable> {
  return openSheet(path, await bytes(), { ...options, sheetFlag: '--value-sheet' }, (sheet) => feesIn(sheet, options));
}
