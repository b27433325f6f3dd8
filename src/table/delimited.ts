import { InputError } from '../core/errors.js';
import { isDate } from './dates.js';
import { isNumber } from './numbers.js';
import { makeSheet, rowAt, type Sheet } from './sheet.js';
import { TextRows } from './text-rows.js';

/** Delimiters in order of preference. The comma is last, since numbers and dates may hold one. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE = { characters: 2 ** 19, rows: 60 };

/** Text whose cells are parted by commas, semicolons, tabs, bars or spaces. */
export function delimitedSheet(file: string, content: string, encoding: string): Sheet {
  // DOS programs end a file with Ctrl-Z.
  let text = content.replaceAll('\x1a', '');
  const declared = /^"?sep=([^\r\n"])"?[,;\t ]*(?=\r?\n)/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  text = unwrapped(text);
  const delimiter = declared?.[1] ?? detectDelimiter(text);
  return makeSheet({ file, delimiter, encoding }, (margin) => new TextRows(file, text, delimiter, margin));
}

/**
 * Undoes the damage of a spreadsheet that expected another delimiter: it takes each line for one cell, and saves it in
 * quotes or with empty cells after it.
 */
function unwrapped(text: string): string {
  const lines = text.slice(0, SAMPLE.characters).split(/\r?\n/, SAMPLE.rows).filter(Boolean);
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
  const score = (delimiter: string) => (sample.includes(delimiter) ? rowsSplitBy(delimiter, sample) : 0);
  const scores = DELIMITERS.map(score);
  const best = Math.max(...scores);
  if (best > 0) return DELIMITERS[scores.findIndex((rows) => 2 * rows >= best)];
  const lines = sample.split(/\r?\n/, SAMPLE.rows).filter((line) => line !== '' && !line.startsWith('#'));
  const common = DELIMITERS.find((each) => isInMostLines(each, lines));
  // Spaces also split a number off a title, or off a name such as `Tier 1`.
  const spaced = rowsSplitBy(' ', lines.join('\n'));
  const isSpaced = common ? 2 * spaced >= lines.length && !lines.every((line) => line.includes(common)) : spaced > 0;
  return isSpaced ? ' ' : (common ?? ',');
}

/** A table of words alone, such as one of sectors, is parted by what nearly all its lines have. A title may lack it. */
function isInMostLines(delimiter: string, lines: string[]): boolean {
  const having = (mark: string): number => lines.filter((line) => line.includes(mark)).length;
  return having(delimiter) > lines.length / 2 && having(delimiter) >= having(',');
}

function rowsSplitBy(delimiter: string, sample: string): number {
  const cursor = new TextRows('', sample, delimiter);
  let split = 0;
  try {
    for (let row = 0; row < SAMPLE.rows && cursor.next(); row++)
      if (cursor.width > 1 && rowAt(cursor).cells.some((cell) => isNumber(cell) || isDate(cell))) split++;
  } catch (error) {
    // The sample may end within quotes. A real fault is met again when the sheet is read.
    if (!(error instanceof InputError)) throw error;
  }
  return split;
}
