import type { Document, Table } from './document.js';
import { escapeHtml, htmlTable, isWide } from './html-table.js';
import { STYLE } from './style.js';

const LAYOUT = `
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; max-width: 78rem; margin: auto; padding: 2rem 1rem; }
nav ul { columns: 18rem; }`;

export interface DrawnChart {
  title: string;
  svg: string;
}

interface Card {
  title: string;
  html(id: string): string;
}

const tableCard = (table: Table): Card => ({
  title: table.title,
  html: (id) =>
    `<section id="${id}" class="card${isWide(table) ? ' wide' : ''}"><h2>${escapeHtml(table.title)}</h2>\n${htmlTable(table)}</section>`,
});

const chartCard = ({ title, svg }: DrawnChart): Card => ({
  title,
  html: (id) => `<figure id="${id}" class="card chart">${svg}</figure>`,
});

/** Each narrow table has a chart beside it, while both last. Wide tables come after, so that they leave no holes. */
function arrange(tables: Table[], charts: DrawnChart[]): Card[] {
  const narrow = tables.filter((table) => !isWide(table)).map(tableCard);
  const drawn = charts.map(chartCard);
  const paired = narrow.flatMap((card, k) => [card, ...drawn.slice(k, k + 1)]);
  return [...paired, ...drawn.slice(narrow.length), ...tables.filter(isWide).map(tableCard)];
}

const list = (items: string[]): string => `<ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul>`;

const section = (tag: string, title: string, items: string[]): string[] =>
  items.length > 0 ? [`<${tag} class="card"><h2>${title}</h2>${list(items)}</${tag}>`] : [];

/** One page with its charts inside it. It runs no script and fetches nothing. */
export function toHtml({ title, data, summary, tables, notes }: Document, charts: DrawnChart[]): string {
  const cards = arrange(tables, charts);
  const contents = cards.map((card, k) => `<a href="#part-${k + 1}">${escapeHtml(card.title)}</a>`);
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escapeHtml(title)}</title>\n<style>${STYLE}${LAYOUT}\n</style>`,
    `<main>\n<h1>${escapeHtml(title)}</h1>\n<ul class="labels"><li>${escapeHtml(data)}</li></ul>`,
    ...section('section', 'Summary', summary.map(escapeHtml)),
    ...section('nav', 'Contents', contents.length > 1 ? contents : []),
    '<div class="cards">',
    ...cards.map((card, k) => card.html(`part-${k + 1}`)),
    '</div>',
    ...section('section', 'Notes', notes.map(escapeHtml)),
    '</main>\n</html>\n',
  ].join('\n');
}
