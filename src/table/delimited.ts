import { CsvError, parse, type Options } from '#csv-parse';
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { isDate } from './dates.js';
import { isNumber } from './numbers.js';
import { cleanText, makeSheet, type Scan, type Sheet } from './sheet.js';

/** Delimiters in order of preference. The comma is last, since numbers and dates may hold one. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE = { characters: 2 ** 19, rows: 60 };
/** Room for open, high, low, close, volume and the like under every asset. */
const MOST_COLUMNS = 10 * LIMITS.assets;
const LENIENT: Options = {
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  ltrim: true,
};
/** Thrown to leave the parser, which has no other way to stop early. */
const STOP = Symbol('stop');

/** Text whose cells are parted by commas, semicolons, tabs, bars or spaces. */
export function delimitedSheet(file: string, content: string): Sheet {
  // DOS programs end a file with Ctrl-Z.
  let text = content.replaceAll('\r\n', '\n').replaceAll('\x1a', '');
  const declared = /^"?sep=([^\n"])"?[,;\t ]*(?=\n)/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  text = unwrapped(text);
  const delimiter = declared?.[1] ?? detectDelimiter(text);
  checkCellCount(file, text, delimiter);
  return makeSheet(file, scanner(file, text, delimiter), delimiter);
}

/**
 * Undoes the damage of a spreadsheet that expected another delimiter: it takes each line for one cell, and saves it in
 * quotes or with empty cells after it.
 */
function unwrapped(text: string): string {
  const lines = text.slice(0, SAMPLE.characters).split('\n', SAMPLE.rows).filter(Boolean);
  const isOneCell = (line: string): boolean => /^"[^"]*"$/.test(line.slice(0, 1) + line.slice(1).replaceAll('""', ''));
  if (lines.every(isOneCell)) return text.replace(/^"(.*)"$/gm, (_, line) => line.replaceAll('""', '"'));
  return lines.every((line) => /^[^;]+;+$/.test(line)) ? text.replace(/;{1,99}$/gm, '') : text;
}

/**
 * Scores each delimiter by the rows in which it splits off a date or a number, and takes the first with half the best.
 */
function detectDelimiter(text: string): string {
  // A tab after a comma or a semicolon is padding.
  const sample = text.slice(0, SAMPLE.characters).replace(/([,;])\t+/g, '$1');
  const score = (delimiter: string) => {
    if (!sample.includes(delimiter)) return 0;
    const rows: string[][] = parse(sample, { ...LENIENT, delimiter, skip_records_with_error: true, to: SAMPLE.rows });
    return rows.filter(
      (cells) => cells.length > 1 && cells.map(cleanText).some((cell) => isNumber(cell) || isDate(cell)),
    ).length;
  };
  const scores = DELIMITERS.map(score);
  const best = Math.max(...scores);
  if (best === 0) return score(' ') > 0 ? ' ' : ',';
  return DELIMITERS[scores.findIndex((rows) => 2 * rows >= best)];
}

function checkCellCount(file: string, text: string, delimiter: string): void {
  const code = delimiter.charCodeAt(0);
  let cells = 0;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) === code) cells++;
  checkLimit(cells, LIMITS.prices + LIMITS.assets, 'cells', 'Leave out what is not needed', { file });
}

function scanner(file: string, text: string, delimiter: string): Scan {
  return (visit) => {
    let line = 0;
    const onRecord = (record: string[], { lines }: { lines: number }) => {
      line = lines;
      checkLimit(record.length, MOST_COLUMNS, 'columns', 'Leave out what is not needed', { file, line });
      // Spaces come in runs that line the columns up.
      const cells = (delimiter === ' ' ? record.filter(Boolean) : record).map(cleanText);
      if (cells.some(Boolean) && visit({ line, cells })) throw STOP;
      return null;
    };
    try {
      parse(text, { ...LENIENT, delimiter, on_record: onRecord });
    } catch (error) {
      if (error === STOP) return;
      if (!(error instanceof CsvError)) throw error;
      throw new InputError({
        file,
        line: line + 1,
        cause: 'a quotation mark is not closed',
        fix: 'Close it or remove it',
      });
    }
  };
}
