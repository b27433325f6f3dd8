import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import type { DecimalMark } from './options.js';
import { cleanText, type Cursor } from './sheet.js';

const TAB = 9;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const MINUS = 45;
const ZERO = 48;
/** Room for open, high, low, close, volume and the like under every asset. */
const MOST_COLUMNS = 10 * LIMITS.assets;
/** A double holds this many digits, and each of these powers, exactly. Their quotient is then correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const MOST_DIGITS = 40;
/** A cell without these characters has no quotes or padding to remove. */
const UNTIDY = /[^!#-&(-~]/;

const isAlphanumeric = (code: number): boolean =>
  (code >= ZERO && code <= ZERO + 9) || (code >= 65 && code <= 90) || (code >= 97 && code <= 122);

/**
 * A cursor over delimited text. It only notes where each cell of a row lies, so that numbers can be read in place.
 * A quotation mark at the start of a cell protects delimiters and line breaks. Anywhere else it is text.
 */
export class TextRows implements Cursor {
  line = 0;
  width = 0;
  private at = 0;
  private nextLine = 1;
  private readonly delimiter: number;
  /** Cell k runs from `starts[k]` up to `ends[k]`, counting the margin's cells. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  constructor(
    private readonly file: string,
    private readonly text: string,
    delimiter: string,
    private readonly margin = 0,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  get progress(): number {
    return Math.min(1, this.at / this.text.length);
  }

  next(): boolean {
    while (this.at < this.text.length) {
      this.splitRow();
      if (!this.isBlank()) return true;
    }
    return false;
  }

  private splitRow(): void {
    const { text, delimiter, starts, ends } = this;
    let { at } = this;
    let count = 0;
    let lineEnd = this.lineEndFrom(at);
    this.line = this.nextLine++;
    for (; at <= lineEnd; at++) {
      let code = 0;
      while (at < lineEnd && ((code = text.charCodeAt(at)) === SPACE || code === TAB) && code !== delimiter) at++;
      const start = at;
      if (code === QUOTE) {
        at = this.afterQuotes(at);
        for (; lineEnd < at; lineEnd = this.lineEndFrom(lineEnd + 1)) this.nextLine++;
      }
      while (at < lineEnd && text.charCodeAt(at) !== delimiter) at++;
      const end = at === lineEnd && at > start && text.charCodeAt(at - 1) === RETURN ? at - 1 : at;
      // Spaces come in runs that line the columns up.
      if (delimiter === SPACE && end === start) continue;
      starts[count] = start;
      ends[count++] = end;
      if (count > MOST_COLUMNS)
        checkLimit(count, MOST_COLUMNS, 'columns', 'Leave out what is not needed', {
          file: this.file,
          line: this.line,
        });
    }
    this.at = at;
    this.width = count - this.margin;
  }

  private lineEndFrom(at: number): number {
    const end = this.text.indexOf('\n', at);
    return end < 0 ? this.text.length : end;
  }

  /** The place after the mark that closes the one at `opening`. Two marks together stand for one. */
  private afterQuotes(opening: number): number {
    for (let at = opening + 1; (at = this.text.indexOf('"', at) + 1) > 0; at++)
      if (this.text.charCodeAt(at) !== QUOTE) return at;
    throw new InputError({
      file: this.file,
      line: this.line,
      cause: 'a quotation mark is not closed',
      fix: 'Close it or remove it',
    });
  }

  private isBlank(): boolean {
    for (let column = 0; column < this.width; column++) {
      const start = this.starts[column + this.margin];
      if (start === this.ends[column + this.margin]) continue;
      const first = this.text.charCodeAt(this.text.charCodeAt(start) === QUOTE ? start + 1 : start);
      if (isAlphanumeric(first) || this.cell(column) !== '') return false;
    }
    return true;
  }

  raw(column: number): string {
    return column < this.width
      ? this.text.slice(this.starts[column + this.margin], this.ends[column + this.margin])
      : '';
  }

  cell(column: number): string {
    const written = this.raw(column);
    if (!UNTIDY.test(written)) return written;
    const raw = written.trim();
    const isQuoted = raw.length > 1 && raw.startsWith('"') && raw.endsWith('"');
    return cleanText(isQuoted ? raw.slice(1, -1).replaceAll('""', '"') : raw);
  }

  plainNumber(column: number, mark: DecimalMark | undefined): number {
    if (column >= this.width) return NaN;
    const { text } = this;
    let start = this.starts[column + this.margin];
    let end = this.ends[column + this.margin];
    if (text.charCodeAt(start) === QUOTE && text.charCodeAt(end - 1) === QUOTE) {
      start++;
      end--;
    }
    const sign = text.charCodeAt(start) === MINUS ? -1 : 1;
    if (sign < 0) start++;
    const markCode = mark === undefined ? 0 : mark.charCodeAt(0) - ZERO;
    let whole = 0;
    let markAt = -1;
    for (let at = start; at < end; at++) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
      else if (digit === markCode && markAt < 0) markAt = at;
      else return NaN;
    }
    const digits = end - start - (markAt < 0 ? 0 : 1);
    if (digits < 1 || digits > MOST_DIGITS) return NaN;
    if (digits <= EXACT_DIGITS) return (sign * whole) / POWERS_OF_TEN[markAt < 0 ? 0 : end - markAt - 1];
    const written = text.slice(start, end);
    return sign * Number(mark === ',' ? written.replace(',', '.') : written);
  }
}
