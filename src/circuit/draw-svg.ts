import { z } from 'zod';
import { checkKeys } from '../core/arguments.js';
import { range, sum } from '../core/arrays.js';
import { validate } from '../core/validate.js';
import { counted, escapeHtml, grouped } from '../core/wording.js';
import type { Circuit } from './circuit.js';
import { CORNER, diagramOf, spanOf, type Diagram, type Marks } from './diagram.js';

/** In pixels: between two wires, a box's height, the room about it, one character, the wires' names, and a line of caption. */
const [ROW, BOX, GAP, CHARACTER, NAMES, LINE] = [26, 20, 8, 6.7, 44, 18];

/** Columns go on in a new band below, where they would pass this width. */
const BAND_WIDTH = 1100;

const [INK, FILL] = ['#333', '#dcecf7'];

const boxWidth = (mark: string): number => Math.max(BOX, Math.ceil(mark.length * CHARACTER) + GAP);

const line = (x1: number, y1: number, x2: number, y2: number, more = ''): string =>
  `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${INK}"${more}/>`;

const text = (x: number, y: number, words: string, more = ''): string =>
  `<text x="${x}" y="${y + 4}" fill="${INK}"${more}>${escapeHtml(words)}</text>`;

function markSvg(mark: string, x: number, y: number): string {
  if (mark === '×') return line(x - 5, y - 5, x + 5, y + 5) + line(x - 5, y + 5, x + 5, y - 5);
  if (mark === '●' || mark === '○')
    return `<circle cx="${x}" cy="${y}" r="4" stroke="${INK}" fill="${mark === '●' ? INK : 'white'}"/>`;
  const width = boxWidth(mark);
  const box = `<rect x="${x - width / 2}" y="${y - BOX / 2}" width="${width}" height="${BOX}" rx="3" stroke="${INK}" fill="${FILL}"/>`;
  return box + text(x, y, mark, ' text-anchor="middle"');
}

/** A gate that goes on below the last wire ends in a dotted line. */
function gateSvg(marks: Marks, wires: number, x: number, yOf: (qubit: number) => number): string {
  const [top, bottom] = spanOf(marks);
  const last = Math.min(bottom, wires - 1);
  return [
    top < last ? line(x, yOf(top), x, yOf(last)) : '',
    bottom > last ? line(x, yOf(last), x, yOf(wires), ' stroke-dasharray="2 2"') : '',
    ...marks.filter(([qubit]) => qubit < wires).map(([qubit, mark]) => markSvg(mark, x, yOf(qubit))),
  ].join('');
}

const columnWidth = (column: Marks[]): number => GAP + Math.max(...column.flat().map(([, mark]) => boxWidth(mark)));

function bandsOf(columns: Marks[][]): Marks[][][] {
  const bands: Marks[][][] = [[]];
  for (const column of columns) {
    if (NAMES + sum([...bands.at(-1)!, column].map(columnWidth)) > BAND_WIDTH) bands.push([]);
    bands.at(-1)!.push(column);
  }
  return bands;
}

/** A diagram as an SVG file, under some lines of caption. It says so if it is only a part of its circuit. */
export function diagramSvg({ qubits, wires, columns, hidden }: Diagram, caption: string[] = []): string {
  const part = [
    wires < qubits && `the first ${wires} of ${grouped(qubits)} qubits`,
    hidden > 0 && `${counted(hidden, 'more gate')} not drawn`,
  ];
  const lines = [
    ...caption,
    ...(part.some(Boolean) ? [`A part of the circuit: ${part.filter(Boolean).join(', with ')}.`] : []),
  ];
  const bands = bandsOf(columns);
  const ends = bands.map((band) => NAMES + GAP + sum(band.map(columnWidth)));
  const shapes = bands.flatMap((band, k) => {
    const yOf = (qubit: number): number => LINE * lines.length + ROW * (k * (wires + 1) + qubit + 1);
    let left = NAMES;
    return [
      ...range(wires).map(
        (qubit) => text(4, yOf(qubit), `q${qubit}`) + line(NAMES - GAP, yOf(qubit), ends[k], yOf(qubit)),
      ),
      ...band.flatMap((column) => {
        const x = (left += columnWidth(column)) - columnWidth(column) / 2;
        return column.map((marks) => gateSvg(marks, wires, x, yOf));
      }),
    ];
  });
  const width = Math.ceil(Math.max(...ends, ...lines.map(({ length }) => GAP + length * CHARACTER)));
  const height = LINE * lines.length + ROW * (bands.length * (wires + 1)) + GAP;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, Consolas, monospace" font-size="11">`,
    `<title>${escapeHtml(caption[0] ?? `A circuit on ${counted(qubits, 'qubit')}`)}</title><rect width="100%" height="100%" fill="white"/>`,
    ...lines.map((words, k) =>
      text(4, LINE * (k + 0.7), words, k === 0 && caption.length > 0 ? ' font-weight="bold"' : ''),
    ),
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

const count = (usual: number): z.ZodType<number> => z.union([z.int().min(1), z.literal(Infinity)]).default(usual);

/** The circuit as an SVG file. Of a large one it draws the first `qubits` and `columns`, by default 16 and 40, and says so. */
export function drawSvg(circuit: Circuit, options: { qubits?: number; columns?: number } = {}): string {
  const { known } = checkKeys(options, ['qubits', 'columns'], 'drawSvg');
  return diagramSvg(
    diagramOf(circuit, validate(z.object({ qubits: count(CORNER.qubits), columns: count(CORNER.columns) }), known)),
  );
}
