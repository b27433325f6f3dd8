import { counted } from '../../core/wording.js';
import { faultNote } from '../../solver/proof.js';
import { faultsOf, type Comparison } from '../../study/comparison/comparison.js';
import { comparisonCharts } from '../charts/comparison.js';
import type { Document } from '../document.js';
import {
  clusterTables,
  figureTables,
  growthTables,
  isRepeated,
  labelOf,
  sizesTable,
  windowsTables,
} from '../sections/comparison-tables.js';
import { pairsTables } from '../sections/estimates.js';
import { findings, overlapNotes, reasons, simulationCaveats, solverNotes } from '../sections/findings.js';
import { dataLabel, seedWords, settingWords } from '../sections/labels.js';

/** The settings, the seeds and the clock of a comparison. */
export function settingsLine({
  model,
  encoding,
  penaltyScale,
  seed,
  seeds,
  windows,
  timeLimit,
  cutoff,
}: Comparison): string {
  const words = [
    ...settingWords({ preset: 'paper', ...model, encoding, penaltyScale }),
    seedWords(seed, seeds),
    windows > 1 && counted(windows, 'window'),
    timeLimit !== null && `a time limit of ${timeLimit} s`,
    cutoff !== timeLimit && `a cutoff of ${cutoff} s`,
    cutoff === null && 'no cutoff',
  ];
  return `Settings: ${words.filter(Boolean).join(', ')}.`;
}

function spansLine({ columns }: Comparison): string {
  const spans = columns.flatMap(({ size, from, windows }) =>
    windows ? [`${size} ${from} to ${windows.at(-1)!.to}`] : [],
  );
  return `Dates planned: ${spans.join('; ')}.`;
}

export function comparisonDocument(comparison: Comparison, forFile = true): Document {
  const { data, notes } = comparison;
  const pairs = comparison.pairs.map((pair) => ({
    ...pair,
    solvers: pair.solvers.map((name) => labelOf(comparison, name)) as [string, string],
  }));
  return {
    title: `Solvers by size on ${dataLabel(data)}`,
    data: dataLabel({ ...data, hindsight: true }),
    about: [settingsLine(comparison), spansLine(comparison), ...overlapNotes(comparison)],
    summary: [
      ...faultsOf(comparison).map(({ size, fault }) => faultNote(fault, ` at ${size}`)),
      `Prices of ${counted(data.assets, 'asset')}, ${data.from} to ${data.to}. Each size plans only the dates in its column.`,
      settingsLine(comparison),
      ...notes,
    ],
    charts: () => comparisonCharts(comparison),
    tables: [
      sizesTable(comparison),
      ...figureTables(comparison, forFile),
      ...growthTables(comparison),
      ...(isRepeated(comparison) ? pairsTables(pairs, ['size'], ({ size }) => [size], forFile) : []),
      ...(forFile ? [...windowsTables(comparison), ...clusterTables(comparison)] : []),
    ],
    notes: [findings, overlapNotes, simulationCaveats, solverNotes, reasons].flatMap((lines) => lines(comparison)),
  };
}
