import { escapeHtml } from '../../core/wording.js';
import type { Document, Table } from '../document.js';
import { htmlTable, widthOf } from './html-table.js';
import { STYLE } from './style.js';

const LAYOUT = `
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; max-width: 78rem; margin: auto; padding: 2rem 1rem; }
.stack { display: grid; gap: 1rem; min-width: 0; }
aside.card { color: var(--label); background: var(--label-fill); }
nav ul { columns: 18rem; }`;

export interface DrawnChart {
  title: string;
  svg: string;
  isWide?: boolean;
}

/** A table or a chart. */
type Part = Table | DrawnChart;

/** Half of the page holds this many characters, and a chart is as high as this many rows of a table. */
const [HALF_WIDTH, CHART_ROWS] = [90, 16];

/** The rows that a table's title and header take. */
const HEAD_ROWS = 4;

const isWide = (part: Part): boolean => ('rows' in part ? widthOf(part) > HALF_WIDTH : Boolean(part.isWide));

/**
 * The cells of a page of two columns. Tables keep their order, in stacks about as high as the chart beside them. A wide
 * table takes both columns, and comes last if it is long, since it would push the charts out of sight.
 */
function arrange(tables: Table[], charts: DrawnChart[]): Part[][] {
  const isBulky = (table: Table): boolean => isWide(table) && table.rows.length > CHART_ROWS;
  const height = (stack: Table[]): number => stack.reduce((total, { rows }) => total + HEAD_ROWS + rows.length, 0);
  const stacks: Table[][] = [];
  for (const table of tables.filter((table) => !isBulky(table))) {
    const last = stacks.at(-1);
    if (last && ![...last, table].some(isWide) && height([...last, table]) <= CHART_ROWS + HEAD_ROWS) last.push(table);
    else stacks.push([table]);
  }
  const waiting = [...charts];
  const paired = stacks.flatMap((stack): Part[][] =>
    isWide(stack[0]) || waiting.length === 0 || isWide(waiting[0]) ? [stack] : [stack, waiting.splice(0, 1)],
  );
  return [...paired, ...[...waiting, ...tables.filter(isBulky)].map((part) => [part])];
}

const card = (part: Part, id: string): string =>
  'svg' in part
    ? `<figure id="${id}" class="card chart">${part.svg}</figure>`
    : `<section id="${id}" class="card"><h2>${escapeHtml(part.title)}</h2>\n${htmlTable(part)}</section>`;

const list = (items: string[]): string => `<ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul>`;

const section = (tag: string, title: string, items: string[]): string[] =>
  items.length > 0 ? [`<${tag} class="card"><h2>${title}</h2>${list(items)}</${tag}>`] : [];

/** One page with its charts inside it. It runs no script and fetches nothing. */
export function toHtml(
  { title, data, cautions = [], summary, tables, notes, provenance = [] }: Document,
  charts: DrawnChart[],
): string {
  const cells = arrange(tables, charts);
  const parts = cells.flat();
  const idOf = (part: Part): string => `part-${parts.indexOf(part) + 1}`;
  const contents = parts.map((part) => `<a href="#${idOf(part)}">${escapeHtml(part.title)}</a>`);
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escapeHtml(title)}</title>\n<style>${STYLE}${LAYOUT}\n</style>`,
    `<main>\n<h1>${escapeHtml(title)}</h1>\n<ul class="labels"><li>${escapeHtml(data)}</li></ul>`,
    ...section('aside', 'Caution', cautions.map(escapeHtml)),
    ...section('section', 'Summary', summary.map(escapeHtml)),
    ...section('nav', 'Contents', contents.length > 1 ? contents : []),
    '<div class="cards">',
    ...cells.map(
      (cell) =>
        `<div class="stack${isWide(cell[0]) ? ' wide' : ''}">${cell.map((part) => card(part, idOf(part))).join('\n')}</div>`,
    ),
    '</div>',
    ...section('section', 'Notes', notes.map(escapeHtml)),
    ...section('section', 'How it was made', provenance.map(escapeHtml)),
    '</main>\n</html>\n',
  ].join('\n');
}
