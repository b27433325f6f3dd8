import type { Chart } from './charts/chart.js';

/** A number with the text that shows it to a reader. CSV keeps the number. */
export interface Figure {
  value: number;
  text: string;
}

/** Text is always data, never markup. Null is a dash. */
export type Cell = string | Figure | null;

export interface Table {
  /** A file name, without its ending. */
  id: string;
  title: string;
  header: string[];
  rows: Cell[][];
}

/** What a command has to show, apart from the form in which it is written. */
export interface Document {
  title: string;
  /** The data behind it, in a few words. */
  data: string;
  /** What changes the meaning of the figures. It stands above the tables. */
  cautions?: string[];
  /** Sentences before the tables, and after them. */
  summary: string[];
  tables: Table[];
  notes: string[];
  /** Made only when a report is written. */
  charts?: () => Chart[];
}

type Format = (value: number | null | undefined) => Figure | null;

const format =
  (text: (value: number) => string): Format =>
  (value) =>
    value === null || value === undefined ? null : { value, text: text(value) };

export const whole = format((value) => String(Math.round(value)));
export const fixed = (digits: number): Format => format((value) => value.toFixed(digits));
export const percent = (digits: number): Format => format((value) => `${(100 * value).toFixed(digits)}%`);
export const significant = (digits: number): Format => format((value) => String(Number(value.toPrecision(digits))));
export const seconds = format((value) => value.toFixed(value < 1 ? 3 : 2));

/** A relative gap. Only no gap at all reads as 0. */
export const gap = format((value) =>
  value === 0 ? '0' : Math.abs(value) < 1e-6 ? '<0.0001%' : `${Number((100 * value).toPrecision(3))}%`,
);

export function cellText(cell: Cell): string {
  return cell === null ? '-' : typeof cell === 'string' ? cell : cell.text;
}

/** Whether a column holds figures, and so lines up on the right. */
export function isNumeric({ rows }: Table, column: number): boolean {
  return (
    rows.every((row) => typeof row[column] !== 'string') ||
    rows.some((row) => row[column] !== null && typeof row[column] === 'object')
  );
}
