import { cellText, isNumeric, type Table } from '../document.js';
import { printable } from './text.js';

const NAMED: Record<string, string> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

const escape = (text: string): string =>
  printable(text).replace(/[\\~^<>|&%$#_{}[*]/g, (character) =>
    NAMED[character] ? `\\${NAMED[character]}{}` : /[[*]/.test(character) ? `{${character}}` : `\\${character}`,
  );

/** A table that needs no package. Its caption names the data behind it. */
export function toLatex(table: Table, data: string): string {
  const row = (cells: string[]): string => `${cells.map(escape).join(' & ')} \\\\`;
  return [
    '\\begin{table}',
    '\\centering',
    `\\caption{${escape(`${table.title}. Data: ${data}.`)}}`,
    `\\begin{tabular}{${table.header.map((_, c) => (isNumeric(table, c) ? 'r' : 'l')).join('')}}`,
    `\\hline\n${row(table.header)}\n\\hline`,
    ...table.rows.map((cells) => row(cells.map(cellText))),
    '\\hline\n\\end{tabular}\n\\end{table}\n',
  ].join('\n');
}
