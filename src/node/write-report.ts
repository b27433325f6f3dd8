import { toCsv } from '../report/csv.js';
import type { Document } from '../report/document.js';
import { toHtml } from '../report/html.js';
import { toLatex } from '../report/latex.js';
import { toMarkdown } from '../report/markdown.js';
import { toSvg } from '../report/svg.js';
import { writeAtomically } from './files.js';

/** Writes NAME.json, NAME.md and report.html, with each table as CSV and LaTeX and each chart as SVG. `pathOf` places each file. */
export async function writeReport(
  pathOf: (file: string) => string,
  name: string,
  json: unknown,
  document: Document,
): Promise<void> {
  const write = (file: string, content: string): Promise<void> => writeAtomically(pathOf(file), content);
  await write(`${name}.json`, `${JSON.stringify(json)}\n`);
  await write(`${name}.md`, toMarkdown(document));
  for (const table of document.tables) {
    await write(`${table.id}.csv`, toCsv(table, document.data));
    await write(`${table.id}.tex`, toLatex(table, document.data));
  }
  const svgs: string[] = [];
  for (const chart of document.charts?.() ?? []) {
    svgs.push(await toSvg(chart, document.data));
    await write(`${chart.id}.svg`, svgs.at(-1)!);
  }
  await write('report.html', toHtml(document, svgs));
}
