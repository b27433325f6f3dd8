// Where each gate of a circuit stands in a drawing. Text and SVG are both drawn from this.
import { range } from '../core/arrays.js';
import type { Angle } from './angle.js';
import { problemQubits, type Circuit } from './circuit.js';
import type { Gate } from './gates.js';

/** The mark on each qubit that a gate acts on. ● is a control, × an end of a swap, and ○ the qubit that a 1 moves from. */
export type Marks = [qubit: number, mark: string][];

/** A circuit, or its top left corner, as plain data. */
export interface Diagram {
  /** The qubits of the whole circuit, and how many of them are drawn. */
  qubits: number;
  wires: number;
  /** The gates in each column. One that goes on below the last wire has a mark there too. */
  columns: Marks[][];
  /** The gates that are not drawn. */
  hidden: number;
}

/** The corner of a circuit that fits a report's page. */
export const CORNER = { qubits: 16, columns: 40 };

const LONGEST_ANGLE = 18;

function shortened(angle: Angle): string {
  const text = angle.text
    .replace(/\d*\.\d{4,}/g, (digits) => String(Number(Number(digits).toPrecision(3))))
    .replace(/\bp0+(?=\d)/g, 'p')
    .replaceAll('+ -', '-')
    .replaceAll(' ', '');
  return text.length > LONGEST_ANGLE ? `${text.slice(0, LONGEST_ANGLE - 1)}…` : text;
}

function marksOf({ name, qubits, angle }: Gate): string[] {
  const label = (stem: string): string => stem.toUpperCase() + (angle ? `(${shortened(angle)})` : '');
  if (name === 'swap') return ['×', '×'];
  if (name === 'givens' || name === 'carry') return qubits.map((_, k) => (k === 0 ? '○' : label(name)));
  if (name === 'cgivens') return ['●', '○', label('givens')];
  if (name !== 'cost' && name.startsWith('c')) return ['●', label(name.slice(1))];
  return qubits.map(() => label(name));
}

/** The first and the last qubit of a gate. */
export function spanOf(marks: Marks): [top: number, bottom: number] {
  const qubits = marks.map(([qubit]) => qubit);
  return [Math.min(...qubits), Math.max(...qubits)];
}

/** Puts each gate in the first column where all the wires that it spans are free. */
export function diagramOf(circuit: Circuit, most = { qubits: Infinity, columns: Infinity }): Diagram {
  const wires = Math.min(circuit.qubits, most.qubits);
  const [columns, firstFree] = [[] as Marks[][], new Array<number>(wires).fill(0)];
  let hidden = 0;
  for (const gate of circuit.gates) {
    const qubits = gate.name === 'cost' ? range(Math.min(problemQubits(circuit), wires + 1)) : gate.qubits;
    const [top, end] = [Math.min(...qubits), Math.max(...qubits) + 1];
    const position = top < wires ? Math.max(...firstFree.slice(top, end)) : Infinity;
    firstFree.fill(position + 1, top, end);
    if (position < most.columns)
      (columns[position] ??= []).push(marksOf({ ...gate, qubits }).map((mark, k) => [qubits[k], mark]));
    else hidden++;
  }
  return { qubits: circuit.qubits, wires, columns, hidden };
}
