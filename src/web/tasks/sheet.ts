// What a task gives a view to show. It is made of the report's tables and charts, in forms that are cheap to send.
import type { Chart } from '../../report/charts/chart.js';
import type { Document, Table } from '../../report/document.js';
import { toCsv } from '../../report/forms/csv.js';

export interface Picture {
  title: string;
  /** The chart as JSON. */
  json: string;
}

/** Several charts in one place, of which the reader picks one. */
export interface Gallery {
  /** What is picked, such as `Solver`. */
  picker: string;
  isSlider?: boolean;
  pictures: (Picture & { label: string })[];
  /** The index shown until the reader picks another. */
  first: number;
}

export type Card = {
  id: string;
  /** In place of the usual one for its id. */
  caption?: string;
  /** The heading under which it is folded away, if it is seldom needed. */
  fold?: string;
} & ({ table: Table; download?: Download } | { picture: Picture } | Gallery | { title: string; warnings: string[] });

export interface Download {
  label: string;
  file: string;
  content: Blob;
}

/** What a view's own task finds. */
export interface Findings {
  /** What every figure must be read with, beside synthetic data: hindsight, or simulated hardware. */
  labels?: string[];
  /** The work in hand, while there is some. */
  progress?: string;
  /** What is missing if the work stops here. */
  lacking?: string;
  /** What changes the meaning of the figures. */
  cautions?: string[];
  summary: string[];
  cards: Card[];
  notes: string[];
  downloads?: Download[];
  /** Whether its downloads hold orders, which must never leave the page once they are stale. */
  hasOrders?: boolean;
  report?: Omit<StoredReport, 'charts'>;
  commands?: string[];
  /** Market's numbers of assets and of clusters. */
  counts?: { assets: number; clusters: number };
  /** A training as one row of a table, which names its inputs. */
  tried?: Table;
}

export interface Sheet extends Omit<Findings, 'cautions' | 'report'> {
  /** Whether the work ran to its end. */
  isWhole: boolean;
  labels: string[];
  /** Whose prices they are, and the routine choices in reading the files. */
  source?: string;
  read: string[];
  warnings: string[];
  /** A `StoredReport` as JSON. */
  report?: Blob;
}

export interface StoredReport {
  name: string;
  json: unknown;
  document: Document;
  charts: Chart[];
}

export const [HINDSIGHT, SIMULATED] = ['Hindsight: returns are known', 'Simulated hardware'];

/** A page that shows more than these would stall. The report has every row. */
const [MOST_ROWS, MOST_LINES] = [100, 60];

export const pictureOf = (chart: Chart): Picture => ({ title: chart.title, json: JSON.stringify(chart) });

export const chartCards = (charts: Chart[]): Card[] =>
  charts.map((chart) => ({ id: chart.id, picture: pictureOf(chart) }));

export function tableCard(table: Table, offered?: Download): Card {
  const title = `${table.title}: the first ${MOST_ROWS} of ${table.rows.length}`;
  const shown = table.rows.length > MOST_ROWS ? { ...table, title, rows: table.rows.slice(0, MOST_ROWS) } : table;
  return { id: `${table.id}-table`, table: shown, download: offered };
}

export const tableCards = (tables: Table[]): Card[] => tables.map((table) => tableCard(table));

export const folded = (fold: string, cards: Card[]): Card[] => cards.map((card) => ({ ...card, fold }));

/** Those of some tables or charts that have these ids, in the order of the ids. */
export const withIds = <Part extends { id: string }>(parts: Part[], ...ids: string[]): Part[] =>
  ids.flatMap((wanted) => parts.filter(({ id }) => id === wanted));

export const firstLines = (lines: string[]): string[] =>
  lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES), `And ${lines.length - MOST_LINES} more, which the report has.`]
    : lines;

export function storedReport(name: string, json: unknown, document: Document): Blob {
  return new Blob([JSON.stringify({ name, json, document, charts: document.charts?.() ?? [] } satisfies StoredReport)]);
}

export const download = (label: string, file: string, text: string): Download => ({
  label,
  file,
  content: new Blob([text]),
});

export const jsonFile = (label: string, file: string, content: unknown): Download =>
  download(label, file, `${JSON.stringify(content)}\n`);

export const problemFile = ({ spec }: { spec: unknown }): Download => jsonFile('Problem file', 'problem.json', spec);

export const csvFile = (label: string, table: Table, data: string): Download =>
  download(label, `${table.id}.csv`, toCsv(table, data));
