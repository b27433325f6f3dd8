import { counted } from '../../core/wording.js';
import type { Problem } from '../../problems/problem.js';
import type { Ranked, StateEstimates } from '../../study/ansatze/figures.js';
import type { AnsatzStudy } from '../../study/ansatze/study.js';
import { groupedBy, unitOf } from '../../study/repeats/observation.js';
import { sliceChart, varianceChart } from '../charts/ansatze.js';
import { circuitChart, type Chart } from '../charts/chart.js';
import { intervalCharts } from '../charts/intervals.js';
import {
  cellText,
  gap,
  percent,
  seconds,
  significant,
  whole,
  type Cell,
  type Document,
  type Table,
} from '../document.js';
import { chance, CONTROL_LABELS } from '../sections/circuits.js';
import { diagnosticTables, type Diagnosed } from '../sections/diagnostics.js';
import { chanceCell, estimateCell, intervalNote } from '../sections/estimates.js';
import { problemLabel } from '../sections/labels.js';

type Row = AnsatzStudy['rows'][number];

const labelOf = ({ ansatz, depth }: { ansatz: string; depth: number }): string => `${ansatz}, depth ${depth}`;

const unitsOf = ({ windows, seeds }: AnsatzStudy): number => (windows > 1 ? windows : seeds);

function rankingTables(study: AnsatzStudy): Table[] {
  const { ranking, windows } = study;
  const isRepeated = unitsOf(study) > 1;
  const names = ({ ansatz, depth, loss }: Ranked): Cell[] => [ansatz, whole(depth), loss];
  const standing = ({ againstFirst: against }: Ranked): Cell[] =>
    against
      ? [`${against.wins}-${against.ties}-${against.losses}`, against.p === null ? null : chanceCell(against.p)]
      : [null, null];
  const controls = (['untrained', 'unentangled', 'uniform'] as const).filter((name) =>
    ranking.some((each) => each.controls[name]),
  );
  const control = (state?: StateEstimates): Cell[] => [chance(state?.optimum.median), gap(state?.gap.median)];
  const ranked: Table = {
    id: 'ranking',
    title: 'Trained states, by their chance of the optimum',
    header: [
      'ansatz',
      'depth',
      'loss',
      'P(optimum)',
      'P(feasible)',
      'gap of the energy',
      'best fresh shot',
      'against the first',
      'p',
    ],
    rows: ranking.map((each) => [
      ...names(each),
      estimateCell(each.optimum, chance, isRepeated),
      chance(each.feasible.median),
      estimateCell(each.energyGap, gap, isRepeated),
      gap(each.gap.median),
      ...standing(each),
    ]),
    note: `Equal chances are ranked by the energy. Against the first are wins, ties and losses by ${unitOf(windows)}, and p is that of Wilcoxon's test with Holm's correction, which needs six. A dash: no such figure, or no feasible shot.`,
    legend: isRepeated ? [intervalNote(unitOf(windows), unitsOf(study))] : [],
  };
  const beside: Table = {
    id: 'controls',
    title: 'Their controls: the chance of the optimum, and the gap of the best fresh shot',
    header: [
      'ansatz',
      'depth',
      'loss',
      ...controls.flatMap((name) => [`${CONTROL_LABELS[name]}: P`, `${CONTROL_LABELS[name]}: gap`]),
    ],
    rows: ranking.map((each) => [...names(each), ...controls.flatMap((name) => control(each.controls[name]))]),
    note: 'All are under the same noise. Uniform shots are drawn from the states that the circuit can reach.',
  };
  return ranking.length > 0 ? [ranked, beside] : [];
}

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

function figures(row: Row): Cell[] {
  if ('reason' in row) return FIGURES.map(() => null);
  return [
    whole(row.parameters),
    whole(row.twoQubitGates),
    gap(row.gap),
    gap(row.unentangledGap),
    gap(row.uniformGap),
    percent(1)(row.feasibleShare),
    chance(row.optimumProbability),
    significant(2)(row.gradientVariance),
    seconds(row.seconds),
    row.bondDimension ? `${row.engine}, bond ${row.bondDimension}` : row.engine,
  ];
}

/** The circuits as solvers. */
const solverTable = (rows: Row[]): Table => ({
  id: 'ansatze',
  title: "As a solver: the best of all shots, under vqe's own loss",
  header: ['ansatz', 'depth', ...FIGURES],
  rows: rows.map((row) => [row.ansatz, whole(row.depth), ...figures(row)]),
  note: 'These gaps count every shot of the training, so on a small problem even an untrained circuit has none. Two-qubit gates are CNOTs, before routing. P(optimum) is a mean, and the rest are medians.',
});

function deviceTables(rows: Row[]): Table[] {
  const placed = rows.flatMap((row) => ('device' in row && row.device ? [{ ...row, device: row.device }] : []));
  const table = (): Table => ({
    id: 'device',
    title: `On ${placed[0].device.name}${placed[0].device.simulated ? ', simulated' : ''}`,
    header: [
      'ansatz',
      'depth',
      'native two-qubit gates',
      'their depth',
      'µs a shot',
      'fidelity',
      'jobs',
      'shots',
      'device seconds',
    ],
    rows: placed.map(({ ansatz, depth, device }) => [
      ansatz,
      ...[depth, device.twoQubitGates, device.depth].map(whole),
      significant(3)(1e6 * device.duration),
      significant(2)(device.fidelity),
      ...[device.jobs, device.shots, device.seconds].map(whole),
    ]),
    note: 'The fidelity is the estimated chance that a shot has no error. The last three are the bill of one run.',
  });
  return placed.length > 0 ? [table()] : [];
}

/** Each ansatz at the depth that ranks highest. */
function bestRows({ ranking, rows }: AnsatzStudy): Exclude<Row, { reason: string }>[] {
  const leaders = [...groupedBy(ranking, ({ ansatz }) => ansatz).values()].map(([first]) => labelOf(first));
  return leaders.flatMap((label) =>
    rows.filter((row) => !('reason' in row) && labelOf(row) === label).slice(0, 1),
  ) as Exclude<Row, { reason: string }>[];
}

function chartsOf(study: AnsatzStudy, diagnosed: Diagnosed[]): Chart[] {
  const ranked = (figure: 'optimum' | 'energyGap'): [string, Ranked['optimum']][] =>
    study.ranking.map((each) => [`${labelOf(each)}, ${each.loss}`, each[figure]]);
  return [
    ...intervalCharts('optimum-chance', "The trained state's chance of the optimum", 'P(optimum)', ranked('optimum')),
    ...intervalCharts('energy-gap', "The gap of the trained state's mean energy", 'gap', ranked('energyGap')),
    ...varianceChart(diagnosed.map((row) => [labelOf(row), row.diagnostics])),
    ...bestRows(study).flatMap((row, k) =>
      row.diagnostics ? sliceChart(`landscape-${k + 1}`, labelOf(row), row.diagnostics.slice) : [],
    ),
    ...bestRows(study).flatMap((row, k) => circuitChart(`circuit-${k + 1}`, labelOf(row), row.diagram)),
  ];
}

/** `settings` says how the problems were made, if they came from prices. */
export function ansatzStudyDocument(
  problem: Problem,
  study: AnsatzStudy,
  forFile = false,
  settings: string[] = [],
): Document {
  const { qubits, reference, seeds, windows, warnings, notes, rows } = study;
  const diagnosed = rows.flatMap((row) =>
    'reason' in row || !row.diagnostics ? [] : [{ ...row, diagnostics: row.diagnostics }],
  );
  const optimum = reference.proven ? 'the proven optimum' : 'the best known value, which is not proven';
  const unsliced = bestRows(study).flatMap((row) => {
    const slice = row.diagnostics?.slice;
    return forFile && slice && 'reason' in slice
      ? [`Left out: the landscape of ${labelOf(row)}, as ${slice.reason}.`]
      : [];
  });
  return {
    title: `Ansätze on ${counted(qubits, 'qubit')}, over ${counted(seeds, 'seed')}${windows > 1 ? ` and ${windows} windows` : ''}`,
    data: problemLabel(problem),
    about: settings,
    summary: [
      ...warnings,
      ...settings,
      windows > 1
        ? `Gaps are to each window's own ${optimum.slice('the '.length)}.`
        : `Gaps are to ${cellText(significant(10)(reference.objective))}, ${optimum}.`,
      ...notes.filter((note) => !warnings.includes(note)),
    ],
    tables: [
      ...rankingTables(study),
      solverTable(rows),
      ...deviceTables(rows),
      ...diagnosticTables(diagnosed, forFile),
    ],
    charts: () => chartsOf(study, diagnosed),
    notes: [
      ...new Set(rows.flatMap((row) => ('reason' in row ? [`${labelOf(row)}: ${row.reason}.`] : []))),
      ...unsliced,
    ],
  };
}
