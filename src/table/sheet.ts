import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import type { DecimalMark } from './options.js';

/** Trimmed text, or a number that a workbook stores as one. */
export type Cell = string | number;

export interface Row {
  /** From 1, as an editor or a spreadsheet shows it. */
  line: number;
  cells: Cell[];
}

/** Steps through the rows that are not blank. A cell costs nothing until it is asked for, and is empty past the row's end. */
export interface Cursor {
  /** Moves to the next row; false at the end. */
  next(): boolean;
  readonly line: number;
  /** The number of cells in the row. */
  readonly width: number;
  /** The share of the sheet that has been passed, from 0 to 1. */
  readonly progress: number;
  cell(column: number): Cell;
  /** The cell as it is written, with any quotes and padding: a cheap key for what the cell is known to mean. */
  raw(column: number): Cell;
  /** The cell's value if it is nothing but digits, with perhaps a minus and the given mark. Otherwise NaN. */
  plainNumber(column: number, mark: DecimalMark | undefined): number;
}

/** A table of cells. Text is parsed afresh by each cursor, so that a large file is never held in memory as cells. */
export interface Sheet {
  file: string;
  /** The delimiter and the encoding of a text file. A workbook has neither. */
  delimiter?: string;
  encoding?: string;
  /** The name of a workbook's sheet. */
  name?: string;
  /** The first rows, from which the layout is detected. */
  head: Row[];
  open(): Cursor;
  /** Visits the rows that are not blank, until `visit` returns true. */
  scan(visit: (row: Row) => boolean | void): void;
}

const HEAD_ROWS = 200;

export function rowAt(cursor: Cursor): Row {
  const cells: Cell[] = [];
  for (let column = 0; column < cursor.width; column++) cells.push(cursor.cell(column));
  return { line: cursor.line, cells };
}

/** `open` gives a cursor that passes over the first `margin` columns, since a table need not start in the first. */
export function makeSheet(
  source: Pick<Sheet, 'file' | 'delimiter' | 'encoding' | 'name'>,
  open: (margin: number) => Cursor,
): Sheet {
  const head: Row[] = [];
  for (const cursor = open(0); head.length < HEAD_ROWS && cursor.next();) head.push(rowAt(cursor));
  const margin = head.length && Math.min(...head.map(({ cells }) => cells.findIndex((cell) => cell !== '')));
  return {
    ...source,
    head: head.map(({ line, cells }) => ({ line, cells: cells.slice(margin) })),
    open: () => open(margin),
    scan(visit) {
      for (const cursor = open(margin); cursor.next();) if (visit(rowAt(cursor))) return;
    },
  };
}

/** A cursor over rows that lie in memory, as those of a workbook do. */
export class StoredRows implements Cursor {
  line = 0;
  width = 0;
  private passed = 0;
  private cells: Cell[] = [];

  constructor(
    private readonly rows: Row[],
    private readonly margin = 0,
  ) {}

  get progress(): number {
    return this.passed / this.rows.length;
  }

  next(): boolean {
    if (this.passed === this.rows.length) return false;
    ({ line: this.line, cells: this.cells } = this.rows[this.passed++]);
    this.width = this.cells.length - this.margin;
    return true;
  }

  cell(column: number): Cell {
    return this.cells[column + this.margin] ?? '';
  }

  raw(column: number): Cell {
    return this.cell(column);
  }

  plainNumber(column: number): number {
    const cell = this.cell(column);
    return typeof cell === 'number' && Number.isFinite(cell) ? cell : NaN;
  }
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
    cause: `the row has ${counted(cells.length, 'cell')} and the header ${header.length}, so there is ${detail.replace(/\.$/, '')}`,
    fix: short ? 'Complete the row; an empty cell marks a gap' : 'Put quotes around cells that hold the separator',
  });
}

/** Gives `checkWidth` for the row at a cursor, which reads no more cells than it must. */
export function widthChecker(file: string, header: Cell[]): (cursor: Cursor) => void {
  const least = filledWidth(header);
  return (cursor) => {
    let fits = cursor.width >= least;
    for (let column = header.length; fits && column < cursor.width; column++) fits = cursor.cell(column) === '';
    if (!fits) checkWidth(file, rowAt(cursor), header);
  };
}

export function unnamedRow(file: string, line: number): InputError {
  return new InputError({ file, line, cause: 'the row names no asset', fix: 'Fill the name in, or remove the row' });
}
