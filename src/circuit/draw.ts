import { range } from '../core/arrays.js';
import type { Angle } from './angle.js';
import type { Circuit } from './circuit.js';
import type { Gate } from './gates.js';

/** The marks in one column, by row. Row 2q is the wire of qubit q, and row 2q + 1 the gap below it. */
type Column = Map<number, string>;

const LONGEST_ANGLE = 18;

function shortened(angle: Angle): string {
  const text = angle.text
    .replace(/\d*\.\d{4,}/g, (digits) => String(Number(Number(digits).toPrecision(3))))
    .replace(/\bp0+(?=\d)/g, 'p')
    .replaceAll('+ -', '-')
    .replaceAll(' ', '');
  return text.length > LONGEST_ANGLE ? `${text.slice(0, LONGEST_ANGLE - 1)}…` : text;
}

/** The mark on each of a gate's qubits. ● is a control, and ○ the qubit that a 1 moves from. */
function marks({ name, qubits, angle }: Gate): string[] {
  const label = (stem: string): string => stem.toUpperCase() + (angle ? `(${shortened(angle)})` : '');
  if (name === 'swap') return ['×', '×'];
  if (name === 'givens' || name === 'carry') return qubits.map((_, k) => (k === 0 ? '○' : label(name)));
  if (name !== 'cost' && name.startsWith('c')) return ['●', label(name.slice(1))];
  return qubits.map(() => label(name));
}

/** Puts each gate in the first column where all the wires that it spans are free. */
function layOut(circuit: Circuit): Column[] {
  const wires = range(circuit.qubits);
  const columns: Column[] = [];
  const firstFree = wires.map(() => 0);
  for (const gate of circuit.gates) {
    const qubits = gate.name === 'cost' ? wires : gate.qubits;
    const span = wires.slice(Math.min(...qubits), Math.max(...qubits) + 1);
    const position = Math.max(...span.map((wire) => firstFree[wire]));
    const column = (columns[position] ??= new Map());
    const labels = marks({ ...gate, qubits });
    for (const wire of span) {
      column.set(2 * wire, labels[qubits.indexOf(wire)] ?? '┼');
      if (wire > span[0]) column.set(2 * wire - 1, '│');
      firstFree[wire] = position + 1;
    }
  }
  return columns;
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
  for (const column of layOut(circuit)) {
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
