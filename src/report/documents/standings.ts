// A comparison of one size as a single table, best first.
import type { Comparison } from '../../study/comparison/comparison.js';
import type { Document } from '../document.js';
import { figureCell, labelOf, legendOf } from '../sections/comparison-tables.js';
import { findings, reasons } from '../sections/findings.js';
import { comparisonDocument, settingsLine } from './comparison.js';

const COLUMNS = { gap: 'gap', seconds: 'seconds', profit: 'profit', sharpeAfterFees: 'Sharpe after fees' } as const;

export function standingsDocument(comparison: Comparison): Document {
  const { title, data } = comparisonDocument(comparison);
  const [{ size, qubits, from, to }] = comparison.columns;
  const figures = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
  const ranked = comparison.summary
    .filter(({ feasible, cut }) => feasible + cut > 0)
    .toSorted(
      (a, b) => (a.gap.median ?? Infinity) - (b.gap.median ?? Infinity) || a.seconds.median! - b.seconds.median!,
    );
  return {
    title,
    data,
    summary: [`Size ${size}, of ${qubits} qubits, ${from} to ${to}, on the ${data}.`, settingsLine(comparison)],
    tables: [
      {
        id: 'standings',
        title: 'Solvers by gap',
        header: ['solver', ...Object.values(COLUMNS)],
        rows: ranked.map((own) => [
          labelOf(comparison, own.solver),
          ...figures.map((figure) => figureCell(comparison, own, figure)),
        ]),
        legend: legendOf(comparison),
      },
    ],
    notes: [...findings(comparison), ...reasons(comparison)],
  };
}
