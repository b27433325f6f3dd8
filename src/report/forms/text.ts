import { cellText, isNumeric, linesUnder, type Document, type Table } from '../document.js';

/** Control characters in a user's text must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** `said` has the lines of legend that earlier tables have shown. */
function textTable(table: Table, said: Set<string>): string {
  const lines = [table.header, ...table.rows.map((row) => row.map(cellText))].map((line) => line.map(printable));
  const columns = table.header.map((_, c) => ({
    width: lines.reduce((widest, line) => Math.max(widest, line[c].length), 0),
    right: isNumeric(table, c),
  }));
  const padded = lines.map((line) =>
    line.map((text, c) => (columns[c].right ? text.padStart(columns[c].width) : text.padEnd(columns[c].width))),
  );
  const under = linesUnder(table).filter((line) => !said.has(line) && said.add(line));
  const body = padded.map((line) => `  ${line.join('  ')}`.trimEnd());
  return [
    printable(table.title),
    ...(table.rows.length > 0 || under.length === 0 ? body : []),
    ...under.map(printable),
  ].join('\n');
}

export function toText({ title, cautions = [], summary, tables, notes }: Document): string {
  const said = new Set<string>();
  const blocks = [
    [title, ...summary].map(printable).join('\n'),
    cautions.map((caution) => `Caution: ${printable(caution)}`).join('\n'),
    ...tables.map((table) => textTable(table, said)),
    notes.map(printable).join('\n'),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
