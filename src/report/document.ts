import type { Chart } from './charts/chart.js';

/** A number with the text that shows it to a reader. CSV keeps the number. */
export interface Figure {
  value: number | null;
  text: string;
  /** What else the text shows, such as an interval or a mark. CSV gives each its own column. */
  more?: Record<string, number | string | null>;
}

/** Text is always data, never markup. Null is a dash. */
export type Cell = string | Figure | null;

export interface Table {
  /** Its CSV goes to another system, such as a broker's, and so carries no remarks. */
  isSent?: boolean;
  /** A file name, without its ending. */
  id: string;
  title: string;
  header: string[];
  rows: Cell[][];
  /** What its figures are. */
  note?: string;
  /** What its intervals and marks mean. Tables often share this, so a terminal shows it only once. */
  legend?: string[];
}

/** What a command has to show, apart from the form in which it is written. */
export interface Document {
  title: string;
  /** The data behind it, in a few words. */
  data: string;
  /** What else an exported table needs to stand alone: settings, dates and seeds. */
  about?: string[];
  /** How it was made: the release, the machine and the command. */
  provenance?: string[];
  /** What changes the meaning of the figures. It stands above the tables. */
  cautions?: string[];
  /** Sentences before the tables, and after them. */
  summary: string[];
  tables: Table[];
  notes: string[];
  /** Made only when a report is written. */
  charts?: () => Chart[];
}

export type Format = (value: number | null | undefined) => Figure | null;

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

/** The lines under a table. */
export const linesUnder = ({ note, legend = [] }: Table): string[] => [...(note ? [note] : []), ...legend];

/** The notes that qualify every figure of a document. */
const CAVEAT = /^(?:FAULT|Synthetic|Hindsight|Simulated|Training used|It was interrupted|Figures are in-sample)/;

/** What a table needs, apart from its own lines and its data, to be read without its report. */
export function contextOf({ about = [], cautions = [], summary, notes }: Document): string[] {
  return [...new Set([...about, ...cautions, ...[...summary, ...notes].filter((line) => CAVEAT.test(line))])];
}
