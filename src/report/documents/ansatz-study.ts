import { counted } from '../../core/wording.js';
import type { Problem } from '../../problems/problem.js';
import type { AnsatzStudy } from '../../study/ansatz-study.js';
import { cellText, gap, percent, seconds, significant, whole, type Cell, type Document } from '../document.js';
import { problemLabel } from '../sections/labels.js';

const FIGURES = [
  'parameters',
  'two-qubit gates',
  'gap',
  'unentangled gap',
  'uniform gap',
  'feasible',
  'P(optimum)',
  'gradient variance',
  'seconds',
  'engine',
];

function figures(row: AnsatzStudy['rows'][number]): Cell[] {
  if ('reason' in row) return FIGURES.map(() => null);
  return [
    whole(row.parameters),
    whole(row.twoQubitGates),
    gap(row.gap),
    gap(row.unentangledGap),
    gap(row.uniformGap),
    percent(1)(row.feasibleShare),
    significant(2)(row.optimumProbability),
    significant(2)(row.gradientVariance),
    seconds(row.seconds),
    row.bondDimension ? `${row.engine}, bond ${row.bondDimension}` : row.engine,
  ];
}

export function ansatzStudyDocument(
  problem: Problem,
  { qubits, reference, seeds, notes, rows }: AnsatzStudy,
): Document {
  return {
    title: `Ansätze on ${counted(qubits, 'qubit')}, over ${counted(seeds, 'seed')}`,
    data: problemLabel(problem),
    summary: [
      `Gaps are to ${cellText(significant(10)(reference.objective))}, ${reference.proven ? 'the proven optimum' : 'the best known value, which is not proven'}.`,
      ...notes,
    ],
    tables: [
      {
        id: 'ansatze',
        title: 'VQE by ansatz and depth',
        header: ['ansatz', 'depth', ...FIGURES],
        rows: rows.map((row) => [row.ansatz, whole(row.depth), ...figures(row)]),
      },
    ],
    notes: [
      'Unentangled gap: the same training, with every gate on more than one qubit taken out.',
      'Uniform gap: as many shots, drawn uniformly from the states that the circuit can reach. A dash: nothing feasible was drawn, or the reason is below.',
      'Two-qubit gates are CNOTs, before routing. P(optimum) and the gradient variance are means; the rest are medians.',
      ...new Set(rows.flatMap((row) => ('reason' in row ? [`${row.ansatz}, depth ${row.depth}: ${row.reason}.`] : []))),
    ],
  };
}
