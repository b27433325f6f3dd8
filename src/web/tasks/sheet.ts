// What a task gives a view to show. It is made of the report's tables and charts, in forms that are cheap to send.
import type { Chart } from '../../report/charts/chart.js';
import type { Document, Table } from '../../report/document.js';

export interface Picture {
  title: string;
  /** The chart as JSON. */
  json: string;
}

/** Several charts in one place, of which the reader picks one. */
export interface Gallery {
  id: string;
  /** What is picked, such as `Solver`. */
  picker: string;
  isSlider?: boolean;
  pictures: (Picture & { label: string })[];
  /** The index shown until the reader picks another. */
  first: number;
}

export type Card = { id: string; table: Table; download?: Download } | { id: string; picture: Picture } | Gallery;

export interface Download {
  label: string;
  file: string;
  content: Blob;
}

export interface Sheet {
  /** What every figure must be read with: synthetic, hindsight or simulated. */
  labels: string[];
  /** The work in hand, while there is some. */
  progress?: string;
  summary: string[];
  warnings?: string[];
  cards: Card[];
  notes: string[];
  downloads?: Download[];
  /** A `StoredReport` as JSON. */
  report?: Blob;
  commands?: string[];
}

export interface StoredReport {
  name: string;
  json: unknown;
  document: Document;
  charts: Chart[];
}

/** A page that shows more than these would stall. The report has every row. */
const [MOST_ROWS, MOST_LINES] = [100, 60];

export const pictureOf = (chart: Chart): Picture => ({ title: chart.title, json: JSON.stringify(chart) });

export const chartCards = (charts: Chart[]): Card[] =>
  charts.map((chart) => ({ id: chart.id, picture: pictureOf(chart) }));

export const tableCards = (tables: Table[]): Card[] =>
  tables.map((table) => {
    const title = `${table.title}: the first ${MOST_ROWS} of ${table.rows.length}`;
    const shown = table.rows.length > MOST_ROWS ? { ...table, title, rows: table.rows.slice(0, MOST_ROWS) } : table;
    return { id: `${table.id}-table`, table: shown };
  });

export const firstLines = (lines: string[]): string[] =>
  lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES), `And ${lines.length - MOST_LINES} more, which the report has.`]
    : lines;

export function labelsOf({
  synthetic,
  hindsight,
  simulated,
}: Partial<Record<'synthetic' | 'hindsight' | 'simulated', boolean>>): string[] {
  return [
    ...(synthetic ? ['Synthetic data'] : []),
    ...(hindsight ? ['Hindsight: returns are known'] : []),
    ...(simulated ? ['Simulated hardware'] : []),
  ];
}

export function storedReport(name: string, json: unknown, document: Document): Blob {
  return new Blob([JSON.stringify({ name, json, document, charts: document.charts?.() ?? [] } satisfies StoredReport)]);
}

export const download = (label: string, file: string, text: string): Download => ({
  label,
  file,
  content: new Blob([text]),
});

export const problemFile = ({ spec }: { spec: unknown }): Download =>
  download('Problem file', 'problem.json', `${JSON.stringify(spec)}\n`);
