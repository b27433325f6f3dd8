import { choicesOf, InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import type { DecimalMark, SideFileOptions } from './options.js';
import type { Cell, Cursor, Sheet } from './sheet.js';

/** What spreadsheets, pandas, R, databases and data vendors write for a missing value. */
const GAP =
  /^(?:|null|none|nil|missing|na[nt]?|<na>|n[/.]?[ad]\.?|\\n|[.?]|\p{Sc}? *[-–—]{1,3}|#n\/a.*|#n[/.]?[avdb]|#[\p{L}/0]+[!?])$/iu;
const CURRENCY =
  /(?:US|AU?|CA?|HK|NZ|MX|NT|S|R)?\p{Sc}|USD|EUR|GB[PpX]|JPY|CHF|HKD|CAD|AUD|NZD|SGD|CNY|INR|KRW|BRL|MXN|ZAR|PLN|CZK|HUF|SEK|NOK|DKK|TRY|TL|RUB|kr\.?|zł|Kč|Rs\.?|Fr\.|円|(?<=\d ?)p$/u;
const PLAIN = /^-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
/** Valid digits under each decimal mark. They group in threes, or in India's twos; `_` is a space or an apostrophe. */
const SPELLING: Record<DecimalMark, RegExp> = {
  '.': /^(?:\d*|[1-9]\d{0,2}(?:[,_]\d{2,3})*[,_]\d{3})(?:\.\d*)?(?:e[-+]?\d+)?$/i,
  ',': /^(?:\d*|[1-9]\d{0,2}(?:[._]\d{3})+)(?:,\d*)?(?:e[-+]?\d+)?$/i,
};
const LONGEST = 80;

export function isGap(cell: Cell): boolean {
  return typeof cell === 'string' && cell.length <= LONGEST && GAP.test(cell);
}

export const isCurrency = (text: string): boolean => text.replace(CURRENCY, '') === '';

/** The currency that is written with a number, such as `£` or `USD`. */
export const currencyIn = (cell: Cell): string | undefined => CURRENCY.exec(String(cell))?.[0];

/** Whether a cell is a number under either decimal mark. */
export function isNumber(cell: Cell): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/** The value of a cell such as `$1,029.90`, `1 029,90 €`, `(4.5)` or `12%`; NaN if it is no finite number. */
export function parseNumber(cell: Cell, decimal: DecimalMark): number {
  if (typeof cell !== 'number' && cell.length > LONGEST) return NaN;
  const plain = typeof cell === 'number' || (decimal === '.' && PLAIN.test(cell));
  const value = plain ? Number(cell) : parseFormatted(cell, decimal);
  return Number.isFinite(value) ? value : NaN;
}

function parseFormatted(cell: string, decimal: DecimalMark): number {
  const text = cell.normalize('NFKC').replace(CURRENCY, '').replace(/[−–]/g, '-').replace(/^'/, '').trim();
  // 11,- is a whole amount, not a negative one.
  const parts = /^([-+(]?) *([\d.,].*?) *(%?)([-)]?)$/.exec(text.replace(/(?<=\d[.,])--?$/, '00'));
  if (!parts) return NaN;
  const [, before, body, percent, after] = parts;
  const sign = { '': 1, '+': 1, '-': -1, '()': -1 }[before + after];
  const digits = body.replace(/[ '’]/g, '_');
  if (sign === undefined || body.includes('_') || !SPELLING[decimal].test(digits)) return NaN;
  const value = Number(decimal === '.' ? digits.replace(/[,_]/g, '') : digits.replace(/[._]/g, '').replace(',', '.'));
  return (sign * value) / (percent ? 100 : 1);
}

/**
 * Reads a sheet's numbers. Unless the options give the decimal mark, it is inferred from the rows from `firstLine` on,
 * when the first number with a point or a comma is read.
 */
export class NumberReader {
  private decimal?: DecimalMark;
  /** The mark that the sheet's numbers show, once they have been searched. */
  private evidence?: { mark?: DecimalMark };

  constructor(
    private readonly sheet: Sheet,
    private readonly firstLine: number,
    private readonly options: SideFileOptions,
  ) {
    this.decimal = options.decimal;
  }

  /** The number in a cell at a cursor if it is written plainly, as nearly all are. Otherwise NaN: use `read`. */
  plainAt(cursor: Cursor, column: number): number {
    return cursor.plainNumber(column, this.decimal);
  }

  private get evidentMark(): DecimalMark | undefined {
    return (this.evidence ??= { mark: evidentMark(this.sheet, this.firstLine) }).mark;
  }

  /** A cell's value under the likeliest mark, with neither warning nor error. NaN if it is no number. */
  tolerantly(cell: Cell): number {
    const mark = hasMark(cell) ? (onlyMark(cell) ?? this.decimal ?? this.evidentMark) : '.';
    return mark ? parseNumber(cell, mark) : roughNumber(cell, this.sheet);
  }

  /** Of several price files, --decimal may have been meant for another than one that has 12.345 between commas. */
  private doubtGivenMark(cell: Cell, line: number): void {
    const { sheet, options } = this;
    if (this.evidence || sheet.delimiter !== ',' || !hasMark(cell) || cell.includes(',') || onlyMark(cell)) return;
    if (this.evidentMark !== undefined) return;
    options.onWarning?.(
      `${sheet.file}:${line}: ${quoted(cell)} is read as ${parseNumber(cell, ',')}, by --decimal. If that is wrong, leave --decimal out.`,
    );
  }

  /** The advice to read the sheet with the `other` mark, unless some number could then not be read. */
  private remedyByOption(other: DecimalMark): string {
    let isMixed = false;
    this.sheet.scan(
      ({ line, cells }) =>
        (isMixed = line >= this.firstLine && cells.some((cell) => (onlyMark(cell) ?? other) !== other)),
    );
    return isMixed || this.options.borrowed ? '' : `, or give --decimal ${other}`;
  }

  /** The number in a cell on some line, or NaN for a gap. `owner` names the cell in an error. */
  read(cell: Cell, line: number, owner: string): number {
    if (cell === '') return NaN;
    const { sheet, options } = this;
    if (options.decimal === ',') this.doubtGivenMark(cell, line);
    if (this.decimal === undefined && hasMark(cell))
      this.decimal = this.evidentMark ?? onlyMark(cell) ?? likelyMark(sheet, cell, line, options);
    const { decimal } = this;
    const value = parseNumber(cell, decimal ?? '.');
    if (!Number.isNaN(value) || isGap(cell)) return value;
    const place = { file: sheet.file, line };
    if (!isNumber(cell)) {
      throw new InputError({
        ...place,
        cause: `${owner} has ${quoted(cell)}, which is not a number`,
        fix: 'Correct the cell, or empty it to mark a gap',
      });
    }
    throw new InputError({
      ...place,
      cause: `${owner} has ${quoted(cell)}, but the decimal mark of this file is "${decimal}"`,
      fix: `Write all numbers alike${this.remedyByOption(decimal === '.' ? ',' : '.')}`,
    });
  }
}

const hasMark = (cell: Cell): cell is string => typeof cell === 'string' && /[.,]/.test(cell) && isNumber(cell);

/** The mark under which a cell is a number, if there is just one. */
function onlyMark(cell: Cell): DecimalMark | undefined {
  if (typeof cell === 'number' || !/[.,]/.test(cell)) return undefined;
  const [byPoint, byComma] = [parseNumber(cell, '.'), parseNumber(cell, ',')].map((value) => !Number.isNaN(value));
  return byPoint === byComma ? undefined : byPoint ? '.' : ',';
}

/** The mark of the first number that can be read in only one way. */
function evidentMark(sheet: Sheet, firstLine: number): DecimalMark | undefined {
  let mark: DecimalMark | undefined;
  sheet.scan(({ line, cells }) => line >= firstLine && cells.some((cell) => (mark = onlyMark(cell))));
  return mark;
}

/** A cell's value under whichever mark fits, for judging a sample before the sheet's mark is known. */
export function roughNumber(cell: Cell, { delimiter }: Sheet): number {
  return parseNumber(cell, onlyMark(cell) ?? (delimiter === ';' ? ',' : '.'));
}

/** The mark that a delimiter implies for a number such as 1.234 or 1,234, if it implies one. */
function impliedMark({ delimiter }: Sheet, cell: string): DecimalMark | undefined {
  if (delimiter === ',') return '.';
  return delimiter === ';' && cell.includes(',') ? ',' : undefined;
}

/** Guesses the decimal mark of a file in which every number is ambiguous, like 1.234 or 1,234. */
function likelyMark(sheet: Sheet, cell: string, line: number, { borrowed, onWarning }: SideFileOptions): DecimalMark {
  const { file, delimiter } = sheet;
  const hasPoint = !cell.includes(',');
  const mark = impliedMark(sheet, cell) ?? borrowed?.decimal ?? (hasPoint && delimiter !== ';' ? '.' : undefined);
  const [byPoint, byComma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
  // --decimal is for the prices, so beside them the remedy is a spelling that has one reading.
  const spelt = (value: number): string =>
    Number.isInteger(value) ? String(value) : value.toFixed(4).replace('.', delimiter === ';' ? ',' : '.');
  if (mark === undefined)
    throw new InputError({
      file,
      line,
      cause: `${quoted(cell)} may be ${byPoint} or ${byComma}, and no other number tells which`,
      fix: borrowed ? `Write it as ${spelt(byPoint)} or as ${spelt(byComma)}` : 'Give --decimal . or --decimal ,',
      remedies: borrowed ? [] : choicesOf('decimal', '.', ','),
    });
  // Tabs and semicolons come from spreadsheets of any country.
  const isUsual = hasPoint && mark === '.' && delimiter !== '\t' && delimiter !== ';' && borrowed?.decimal !== ',';
  const [taken, other] = mark === '.' ? [byPoint, byComma] : [byComma, byPoint];
  const remedy = borrowed ? `write it as ${spelt(other)}` : 'name the decimal mark with --decimal';
  if (!isUsual) onWarning?.(`${file}:${line}: ${quoted(cell)} is read as ${taken}. If that is wrong, ${remedy}.`);
  return mark;
}
