import { InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import type { DecimalMark, TableOptions } from './options.js';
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

  constructor(
    private readonly sheet: Sheet,
    private readonly firstLine: number,
    private readonly options: TableOptions,
  ) {
    this.decimal = options.decimal;
  }

  /** The number in a cell at a cursor if it is written plainly, as nearly all are. Otherwise NaN: use `read`. */
  plainAt(cursor: Cursor, column: number): number {
    return cursor.plainNumber(column, this.decimal);
  }

  /** A cell's value under the sheet's mark, as far as that is known. NaN, and no error, if it is no number. */
  tolerantly(cell: Cell): number {
    return this.decimal ? parseNumber(cell, onlyMark(cell) ?? this.decimal) : roughNumber(cell, this.sheet);
  }

  /** The number in a cell on some line, or NaN for a gap. `owner` names the cell in an error. */
  read(cell: Cell, line: number, owner: string): number {
    if (cell === '') return NaN;
    const { sheet, firstLine, options } = this;
    if (this.decimal === undefined && typeof cell === 'string' && /[.,]/.test(cell) && isNumber(cell))
      this.decimal = evidentMark(sheet, firstLine) ?? onlyMark(cell) ?? customaryMark(sheet, cell, line, options);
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
      fix: 'Write all numbers alike, or name the mark with --decimal',
    });
  }
}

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

/** Guesses the decimal mark from the delimiter, for a file in which every number is ambiguous, like 1.234 or 1,234. */
function customaryMark({ file, delimiter }: Sheet, cell: string, line: number, options: TableOptions): DecimalMark {
  const hasComma = cell.includes(',');
  // Tabs come from spreadsheets of any country.
  if (!hasComma && delimiter !== ';' && delimiter !== '\t') return '.';
  if (hasComma ? delimiter === ',' || delimiter === ';' : delimiter === '\t') {
    const mark = delimiter === ';' ? ',' : '.';
    const reading = `${quoted(cell)} is read as ${parseNumber(cell, mark)}`;
    options.onWarning?.(`${file}:${line}: ${reading}. If that is wrong, name the decimal mark with --decimal.`);
    return mark;
  }
  throw new InputError({
    file,
    line,
    cause: `${quoted(cell)} may be ${parseNumber(cell, '.')} or ${parseNumber(cell, ',')}, and no other number tells which`,
    fix: 'Give --decimal . or --decimal ,',
  });
}
