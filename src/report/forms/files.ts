import { standaloneCsv } from './csv.js';
import { contextOf, type Document } from '../document.js';
import { toHtml, type DrawnChart } from './html.js';
import { toLatex } from './latex.js';
import { toMarkdown } from './markdown.js';
import { toSvg } from './svg.js';

/** A report's files: NAME.json, NAME.md, each table as CSV and LaTeX, each chart as SVG, and report.html. */
export async function* reportFiles(
  name: string,
  json: unknown,
  document: Document,
): AsyncGenerator<[file: string, content: string]> {
  yield [`${name}.json`, `${JSON.stringify(json)}\n`];
  yield [`${name}.md`, toMarkdown(document)];
  const { data, provenance = [] } = document;
  const context = contextOf(document);
  for (const table of document.tables) {
    yield [`${table.id}.csv`, standaloneCsv(table, document)];
    yield [`${table.id}.tex`, toLatex(table, data, context, provenance)];
  }
  const drawn: DrawnChart[] = [];
  for (const chart of document.charts?.() ?? []) {
    const svg = await toSvg(chart, data, [...context, ...provenance]);
    drawn.push({ title: chart.title, svg, isWide: chart.isWide });
    yield [`${chart.id}.svg`, svg];
  }
  yield ['report.html', toHtml(document, drawn)];
}
