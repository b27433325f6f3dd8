// Puts a benchmark's tables into the manual. Its first table is called NAME, and the next ones NAME-2, NAME-3 and so on.
// docs/benchmarks.md either shows a table, below the line `<!-- NAME -->`, or links to it as benchmarks/NAME.csv.
import { markdownRow, misses, verdict, type Table } from './print.js';

const MISSED_HEADINGS = ['Benchmark', 'Case', 'Target missed'];

const markdown = ([headings, ...rows]: string[][]): string =>
  [headings, headings.map(() => '---'), ...rows].map((cells) => `${markdownRow(cells)}\n`).join('');

export function csv(rows: string[][]): string {
  const field = (text: string): string => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((cells) => `${cells.map(field).join()}\n`).join('');
}

/** The marker of a table on a page, and the table's lines if it has any yet. */
const shown = (id: string): RegExp => new RegExp(`^<!-- ${id} -->\\n((?:\\|.*\\n)*)`, 'm');

export const withTable = (page: string, id: string, rows: string[][]): string =>
  page.replace(shown(id), () => `<!-- ${id} -->\n${markdown(rows)}`);

/** A table's headings and rows, with a last column of targets if any row has one. */
function withTargets({ headings, rows }: Table): string[][] {
  if (rows.every(({ checks }) => checks.length === 0)) return [headings, ...rows.map(({ cells }) => cells)];
  return [[...headings, 'Targets'], ...rows.map(({ cells, checks }) => [...cells, verdict(checks)])];
}

/** The page's table of missed targets, with those of one benchmark replaced. */
function withMisses(page: string, name: string, tables: Table[]): string {
  const label = `\`${name}\``;
  const others = shown('missed')
    .exec(page)![1]
    .split('\n')
    .slice(2, -1)
    .map((line) => line.slice(2, -2).split(' | '))
    .filter(([benchmark]) => benchmark !== label);
  const own = misses(tables).map(({ cells, wanted }) => [label, cells[0], wanted]);
  return withTable(page, 'missed', [MISSED_HEADINGS, ...others, ...own]);
}

/** The page with a benchmark's new tables, and the CSV files of those that it links to, by their paths from docs/. */
export function publish(page: string, name: string, tables: Table[]): { page: string; files: Record<string, string> } {
  const files: Record<string, string> = {};
  tables.forEach((table, k) => {
    const id = k === 0 ? name : `${name}-${k + 1}`;
    const [file, rows] = [`benchmarks/${id}.csv`, withTargets(table)];
    if (shown(id).test(page)) page = withTable(page, id, rows);
    else if (page.includes(`](${file})`)) files[file] = csv(rows).replaceAll('`', '');
    else
      throw new Error(
        `docs/benchmarks.md has no place for a table. Add the line <!-- ${id} -->, or a link to ${file}.`,
      );
  });
  return { page: withMisses(page, name, tables), files };
}
