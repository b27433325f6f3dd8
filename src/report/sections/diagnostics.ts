// Why each ansatz does well or badly, as tables.
import { counted } from '../../core/wording.js';
import { MEASURES, type AtWidth, type Diagnostics, type Measure } from '../../study/ansatze/diagnostics.js';
import { fixed, significant, whole, type Cell, type Table } from '../document.js';
import { estimateCell } from './estimates.js';

export type Diagnosed = { ansatz: string; depth: number; diagnostics: Diagnostics };

const HEADINGS: Record<Measure, string> = {
  gradientVariance: 'gradient variance',
  expressibility: 'expressibility',
  entanglement: 'entangling capability',
  independentParameters: 'independent parameters',
};

function cellOf(width: AtWidth, measure: Measure): Cell {
  const { independentParameters: rank, parameters } = width;
  if (measure !== 'independentParameters') return significant(2)(width[measure]);
  return rank === null ? null : { value: rank, text: `${rank} of ${parameters}`, more: { parameters } };
}

/** A figure at the greatest width that has it, which is named unless it is the last. */
function widestCell({ widths }: Diagnostics, measure: Measure): Cell {
  const width = widths.findLast((each) => each[measure] !== null);
  const cell = width ? cellOf(width, measure) : null;
  if (!width || !cell || typeof cell === 'string') return null;
  const text = width === widths.at(-1) ? cell.text : `${cell.text} at ${width.qubits}`;
  return { ...cell, text, more: { ...cell.more, qubits: width.qubits } };
}

function leftOutLines(rows: Diagnosed[]): string[] {
  const byReason = new Map<string, { measures: Set<string>; widths: Set<number> }>();
  for (const { qubits, leftOut } of rows.flatMap(({ diagnostics }) => diagnostics.widths)) {
    for (const measure of MEASURES) {
      const reason = leftOut[measure];
      if (!reason) continue;
      if (!byReason.has(reason)) byReason.set(reason, { measures: new Set(), widths: new Set() });
      byReason.get(reason)!.measures.add(HEADINGS[measure]);
      byReason.get(reason)!.widths.add(qubits);
    }
  }
  const lines = [...byReason].map(([reason, { measures, widths }]) => {
    const [least, most] = [Math.min(...widths), Math.max(...widths)];
    const where = `${least < most ? `${least} to ` : ''}${counted(most, 'qubit')}`;
    return `Left out at ${where}: some figures of ${[...measures].join(', ')}, as ${reason}.`;
  });
  return rows.some(({ diagnostics }) => !diagnostics.decay)
    ? [...lines, 'Left out: the factor of a circuit that has a gradient at under three widths.']
    : lines;
}

const EXPLANATION = [
  'These are at random angles and without noise, on the problem and on its first periods or bits. "At 8" marks a figure that was last in reach at 8 qubits.',
  'The factor is fitted to the variance of the gradient, with its 95% interval: well under 1, it is a barren plateau. A lower expressibility is nearer to random states, and the entangling capability runs from 0 to 1 (both as in Sim et al., 2019). The independent parameters are the rank of the Fisher matrix.',
];

/** A file also gets every width. */
export function diagnosticTables(rows: Diagnosed[], forFile: boolean): Table[] {
  if (rows.length === 0) return [];
  const [first, ...others] = MEASURES;
  const legend = [...EXPLANATION, ...leftOutLines(rows)];
  const summary: Table = {
    id: 'diagnostics',
    title: 'Why a circuit does well or badly',
    header: [
      'ansatz',
      'depth',
      HEADINGS[first],
      'its factor for each qubit',
      ...others.map((measure) => HEADINGS[measure]),
    ],
    rows: rows.map(({ ansatz, depth, diagnostics }) => [
      ansatz,
      whole(depth),
      widestCell(diagnostics, first),
      diagnostics.decay && estimateCell({ ...diagnostics.decay, median: diagnostics.decay.factor }, fixed(2), true),
      ...others.map((measure) => widestCell(diagnostics, measure)),
    ]),
    legend,
  };
  const byWidth: Table = {
    id: 'diagnostics-by-width',
    title: 'The same at every width',
    header: ['ansatz', 'depth', 'qubits', ...MEASURES.map((measure) => HEADINGS[measure])],
    rows: rows.flatMap(({ ansatz, depth, diagnostics }) =>
      diagnostics.widths.map((width) => [
        ansatz,
        whole(depth),
        whole(width.qubits),
        ...MEASURES.map((measure) => cellOf(width, measure)),
      ]),
    ),
    legend,
  };
  return forFile ? [summary, byWidth] : [summary];
}
