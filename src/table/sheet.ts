import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';

/** Trimmed text, or a number that a workbook stores as one. */
export type Cell = string | number;

export interface Row {
  /** From 1, as an editor or a spreadsheet shows it. */
  line: number;
  cells: Cell[];
}

/** Visits the rows that are not blank, until `visit` returns true. */
export type Scan = (visit: (row: Row) => boolean | void) => void;

/** A table of cells. Text is parsed afresh on each scan, so that a large file is never held in memory as cells. */
export interface Sheet {
  file: string;
  /** The delimiter of a text file; a workbook has none. */
  delimiter?: string;
  /** The first rows, from which the layout is detected. */
  head: Row[];
  scan: Scan;
}

const HEAD_ROWS = 200;

export function makeSheet(file: string, scan: Scan, delimiter?: string): Sheet {
  const head: Row[] = [];
  scan((row) => head.push(row) >= HEAD_ROWS);
  // A table need not start in the first column.
  const margin = Math.min(...head.map(({ cells }) => cells.findIndex((cell) => cell !== '')));
  if (!(margin > 0 && head.length > 0)) return { file, delimiter, head, scan };
  const trimmed = ({ line, cells }: Row): Row => ({ line, cells: cells.slice(margin) });
  return { file, delimiter, head: head.map(trimmed), scan: (visit) => scan((row) => visit(trimmed(row))) };
}

/** A cell's text without padding, invisible characters, or the quotes of `'AAA'` and Excel's `="007"`. */
export function cleanText(text: string): string {
  const trimmed = text.replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, '').trim();
  return (/^=?(["'])([^"']*)\1$/.exec(trimmed)?.[2] ?? trimmed).trim();
}

/** A cell as the name of an asset or a column, on one line and with one spelling of accents. */
export function nameIn(cell: Cell | undefined): string {
  return String(cell ?? '')
    .normalize('NFKC')
    .replace(/[\s\p{Cc}]+/gu, ' ');
}

/** The count of cells up to the last that holds something. */
export function filledWidth(cells: Cell[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** Refuses a row that is shorter than its header, or holds something beyond it. */
export function checkWidth(file: string, { line, cells }: Row, header: Cell[]): void {
  const short = cells.length < filledWidth(header);
  if (!short && filledWidth(cells) <= header.length) return;
  const detail = short
    ? `nothing for ${nameIn(header[cells.length]) || 'the next column'}`
    : `no column after ${nameIn(header.at(-1)) || 'the last'}`;
  throw new InputError({
    file,
    line,
    cause: `the row has ${counted(cells.length, 'cell')} and the header ${header.length}, so there is ${detail}`,
    fix: short ? 'Complete the row; an empty cell marks a gap' : 'Put quotes around cells that hold the separator',
  });
}
