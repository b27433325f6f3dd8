import { InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';

const [NEWLINE, SPACE, HASH] = [10, 32, 35];
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Splitting stops after this many fields, which is more than any format needs, so that a huge line costs little. */
const MOST_FIELDS = 8;

/** Steps through lines of fields parted by white space, where `#` starts a comment. Its errors name the line. */
export class FieldReader {
  /** The number of the current line, from 1. */
  line = 0;
  fields: string[] = [];
  private at = 0;

  constructor(
    private readonly text: string,
    readonly file: string,
    private readonly onComment?: (comment: string) => void,
  ) {}

  /** Moves to the next line that has fields; false at the end of the text. */
  next(): boolean {
    const { text } = this;
    const fields: string[] = (this.fields = []);
    while (fields.length === 0 && this.at < text.length) {
      const newline = text.indexOf('\n', this.at);
      const end = newline < 0 ? text.length : newline;
      this.line++;
      for (let i = this.at, from = i; i <= end && fields.length <= MOST_FIELDS; i++) {
        const code = i < end ? text.charCodeAt(i) : NEWLINE;
        if (code > SPACE && code !== HASH) continue;
        if (i > from) fields.push(text.slice(from, i));
        from = i + 1;
        if (code !== HASH) continue;
        this.onComment?.(text.slice(from, end).trim());
        break;
      }
      this.at = end + 1;
    }
    return fields.length > 0;
  }

  error(cause: string, fix: string): InputError {
    return new InputError({ file: this.file, line: this.line || undefined, cause, fix });
  }

  /** Checks that the line has one field for each name. */
  expect(names: readonly string[]): void {
    if (this.fields.length === names.length) return;
    throw this.error(`the line does not have the ${names.length} fields "${names.join(' ')}"`, 'Correct the line');
  }

  /** A field as a decimal number, small enough that sums of many stay finite. */
  number(field: string, what: string): number {
    const value = DECIMAL.test(field) ? Number(field) : NaN;
    if (Math.abs(value) <= 1e100) return value;
    throw this.error(`the ${what} ${quoted(field)} is not a number within ±1e100`, 'Correct it');
  }

  whole(field: string, what: string, min: number, max: number): number {
    const value = this.number(field, what);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw this.error(`the ${what} ${value} is not a whole number from ${min} to ${max}`, 'Correct it');
  }
}
