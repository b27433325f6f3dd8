import { range } from '../core/arrays.js';
import type { Circuit } from './circuit.js';
import { diagramOf, spanOf, type Marks } from './diagram.js';

/** The marks in one column, by row. Row 2q is the wire of qubit q, and row 2q + 1 the gap below it. */
type Column = Map<number, string>;

function columnOf(gates: Marks[]): Column {
  const column: Column = new Map();
  for (const marks of gates) {
    const [top, bottom] = spanOf(marks);
    for (let row = 2 * top; row < 2 * bottom; row++) column.set(row, row % 2 === 0 ? '┼' : '│');
    for (const [qubit, mark] of marks) column.set(2 * qubit, mark);
  }
  return column;
}

/** A column's text in each row, centred, with a stretch of wire after it. */
function columnText(column: Column, rows: number): string[] {
  const width = Math.max(...[...column.values()].map(({ length }) => length));
  return range(rows).map((row) => {
    const [mark, fill] = [column.get(row) ?? '', row % 2 === 0 ? '─' : ' '];
    return (fill.repeat(((width - 1) >> 1) - ((mark.length - 1) >> 1)) + mark).padEnd(width + 1, fill);
  });
}

/** The circuit as text, qubit 0 on top. It wraps between columns, and » ends a wire that goes on below. */
export function draw(circuit: Circuit, width = 100): string {
  const rows = 2 * circuit.qubits - 1;
  const nameWidth = `q${circuit.qubits - 1}`.length;
  const margin = range(rows).map((row) =>
    row % 2 === 0 ? `${`q${row / 2}`.padEnd(nameWidth)} ─` : ' '.repeat(nameWidth + 2),
  );
  const blocks: string[][] = [];
  let lines = margin;
  for (const column of diagramOf(circuit).columns.map(columnOf)) {
    const added = columnText(column, rows);
    if (lines !== margin && lines[0].length + added[0].length >= width) {
      blocks.push(lines.map((line, row) => (row % 2 === 0 ? `${line}»` : line)));
      lines = margin;
    }
    lines = lines.map((line, row) => line + added[row]);
  }
  return [...blocks, lines]
    .map((block) =>
      block
        .map((line) => line.trimEnd())
        .filter(Boolean)
        .join('\n'),
    )
    .join('\n\n');
}
