import { cellText, isNumeric, linesUnder, type Table } from '../document.js';
import { printable } from './text.js';

const NAMED: Record<string, string> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

/** Two hyphens would become a dash, and plain LaTeX has no sign for infinity outside mathematics. */
const escape = (text: string): string =>
  escapeSigns(text)
    .replaceAll('--', '-{}-')
    .replaceAll('∞', () => '$\\infty$');

const escapeSigns = (text: string): string =>
  printable(text).replace(/[\\~^<>|&%$#_{}[*]/g, (character) =>
    NAMED[character] ? `\\${NAMED[character]}{}` : /[[*]/.test(character) ? `{${character}}` : `\\${character}`,
  );

/** A table that needs no package. Its caption has its data and `context`, and small print below it the `provenance`. */
export function toLatex(table: Table, data: string, context: string[] = [], provenance: string[] = []): string {
  const caption = [`${table.title}. Data: ${data}.`, ...linesUnder(table), ...context].join(' ');
  const row = (cells: string[]): string => `${cells.map(escape).join(' & ')} \\\\`;
  return [
    '\\begin{table}',
    '\\centering',
    `\\caption{${escape(caption)}}`,
    `\\begin{tabular}{${table.header.map((_, c) => (isNumeric(table, c) ? 'r' : 'l')).join('')}}`,
    `\\hline\n${row(table.header)}\n\\hline`,
    ...table.rows.map((cells) => row(cells.map(cellText))),
    '\\hline\n\\end{tabular}',
    ...provenance.map((line) => `\\par{\\scriptsize ${escape(line)}}`),
    '\\end{table}\n',
  ].join('\n');
}
