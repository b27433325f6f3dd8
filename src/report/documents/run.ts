import { counted } from '../../core/wording.js';
import { groupedBy, unitOf } from '../../study/repeats/observation.js';
import type { RunRow, RunSummary } from '../../study/run-summary.js';
import type { Chart } from '../charts/chart.js';
import { intervalCharts } from '../charts/intervals.js';
import { profileChart } from '../charts/profile.js';
import { slug, sweepCharts } from '../charts/sweeps.js';
import { gap, seconds, significant, whole, type Cell, type Document, type Format, type Table } from '../document.js';
import { intervalNote, pairsTables } from '../sections/estimates.js';
import { dataLabel, settingWords } from '../sections/labels.js';
import { rangeCell, shareCell } from '../sections/samples.js';

/** A profile of more series than this cannot be read, so solvers that differ only in their options are then pooled. */
const MOST_CURVES = 20;

/** The column `data` of an exported table names all the data, so a row's own set has another heading. */
const headingOf = (axis: string): string => (axis === 'data' ? 'data set' : axis);

const formatOf = (figure: string): Format =>
  figure === 'gap' ? gap : figure.startsWith('seconds') ? seconds : significant(5);

function settingsLines({ task, data, model, seeds, windows, timeLimit }: RunSummary['settings']): string[] {
  const words = [
    `task ${task}`,
    ...settingWords(model),
    seeds.every((seed, k) => seed === k + 1) ? `seeds 1 to ${seeds.length}` : `seeds ${seeds.join(' ')}`,
    windows > 1 && counted(windows, 'window'),
    timeLimit === null ? 'no time limit' : `a time limit of ${timeLimit} s`,
  ];
  const spans = data.flatMap(({ name, from, to }) => (from ? [`${name}: ${from} to ${to}`] : []));
  return [
    `Settings: ${words.filter(Boolean).join(', ')}.`,
    ...(spans.length > 0 ? [`Dates of ${spans.join('; ')}.`] : []),
  ];
}

const optionNames = (rows: RunRow[], axes: string[]): string[] =>
  [...new Set(rows.flatMap(({ settings }) => Object.keys(settings)))].filter((name) => !axes.includes(name));

const settingCell = (value: string | number | undefined): Cell =>
  typeof value === 'number' ? { value, text: String(value) } : (value ?? null);

/** One row for each QUBO that a solver worked on. */
function quboTables(rows: RunRow[], axes: string[]): Table[] {
  const own = rows.filter(({ qubo }) => qubo);
  const shown = axes.filter((axis) => axis !== 'encoding');
  const distinct = [
    ...groupedBy(own, ({ labels, qubo }) => JSON.stringify([shown.map((axis) => labels[axis]), qubo])).values(),
  ];
  if (distinct.length === 0) return [];
  return [
    {
      id: 'qubos',
      title: 'What each QUBO costs',
      header: [...shown.map(headingOf), 'encoding', 'qubits', 'couplings', 'coefficient range', 'feasible strings'],
      rows: distinct.map(([{ labels, qubo }]) => [
        ...shown.map((axis) => labels[axis]),
        qubo!.encoding ?? null,
        whole(qubo!.qubits),
        whole(qubo!.couplings),
        rangeCell(qubo),
        shareCell(qubo!.logFeasibleShare),
      ]),
    },
  ];
}

function profile({ rows, settings }: RunSummary): Chart[] {
  const timed = rows.filter(({ secondsToGap }) => secondsToGap);
  const bySolver = groupedBy(timed, ({ labels }) => labels.solver);
  const groups =
    bySolver.size > MOST_CURVES ? groupedBy(timed, ({ labels }) => labels.solver.split(' (')[0]) : bySolver;
  return profileChart(
    [...groups].map(([solver, own]) => [solver, own.flatMap(({ secondsToGap }) => secondsToGap!)]),
    settings.gap,
  );
}

export function runDocument(summary: RunSummary, forFile: boolean): Document {
  const { name, description, counts, rows, pairs, settings, notes } = summary;
  const axes = [...new Set(rows.flatMap(({ labels }) => Object.keys(labels)))];
  const varied = axes.filter(
    (axis) => axis === 'solver' || rows.some(({ labels }) => labels[axis] !== rows[0].labels[axis]),
  );
  const names = [...new Set(rows.flatMap(({ figures }) => Object.keys(figures)))];
  const labelOf = ({ labels }: RunRow): string =>
    varied
      .map((axis) => (['data', 'size', 'solver'].includes(axis) ? labels[axis] : `${axis} ${labels[axis]}`))
      .join(', ') || 'all';
  const unit = unitOf(settings.windows);
  const units = unit === 'window' ? settings.windows : settings.seeds.length;
  // In a file each option of a solver has its own column, beside the label that has them all.
  const options = forFile ? optionNames(rows, axes) : [];
  const optionHeading = (option: string): string =>
    names.includes(option) || ['seeds', 'runs'].includes(option) ? `option ${option}` : option;
  const leading = [...varied.map(headingOf), ...options.map(optionHeading), unit === 'window' ? 'runs' : 'seeds'];
  const lead = (row: RunRow): Cell[] => [
    ...varied.map((axis) => row.labels[axis]),
    ...options.map((option) => settingCell(row.settings[option])),
    `${row.answered} of ${row.cells.length}${row.cut > 0 ? '*' : ''}`,
  ];
  const legend = rows.some(({ cut }) => cut > 0) ? ['* A program was cut short for want of a timeLimit.'] : [];
  const medians: Table = {
    id: 'medians',
    title: `Medians over the ${unit}s`,
    header: [...leading, ...names],
    rows: rows.map((row) => [...lead(row), ...names.map((figure) => formatOf(figure)(row.figures[figure]?.median))]),
    legend,
  };
  const spreads = names
    .filter(
      (figure) =>
        rows.some(({ figures }) => figures[figure]?.min !== figures[figure]?.max) &&
        (forFile || !['volatility', 'fees', 'seconds'].includes(figure)),
    )
    .map((figure): Table => ({
      id: `spread-${slug(figure)}`,
      title: `Spread of ${figure} over the ${unit}s`,
      header: [...leading, 'least', 'median', 'most', 'low', 'high'],
      rows: rows.map((row) => [
        ...lead(row),
        ...(['min', 'median', 'max', 'low', 'high'] as const).map((key) =>
          formatOf(figure)(row.figures[figure]?.[key]),
        ),
      ]),
      legend: [intervalNote(unit, units, 'From low to high'), ...legend],
    }));
  const problemAxes = varied.filter((axis) => axis !== 'solver');
  const paired = pairsTables(
    pairs,
    problemAxes.map(headingOf),
    ({ labels }) => problemAxes.map((axis) => labels[axis]),
    forFile,
  );
  const dots = (figure: string): Chart[] =>
    intervalCharts(
      `chart-${slug(figure)}`,
      units > 1 ? `${figure}: median and interval over ${counted(units, unit)}` : figure,
      figure,
      rows.map((row) => [labelOf(row), row.figures[figure] ?? null]),
    );
  const tally = `${counted(counts.cells, 'cell')}: ${counts.reused} from the store, ${counts.computed} new, ${counts.failed} failed, ${counts.missing} still to do.`;
  const [synthetic, hindsight] = ['Synthetic', 'Hindsight'].map((word) => notes.some((note) => note.startsWith(word)));
  const source = [...new Set(rows.map(({ labels }) => labels.data))].join('; ');
  return {
    title: `Experiment ${name}`,
    data: dataLabel({ source, synthetic, hindsight }),
    about: [
      ...settingsLines(settings),
      ...(counts.missing > 0 ? [`${counted(counts.missing, 'cell')} still to do.`] : []),
    ],
    summary: [...(description ? [description.trim()] : []), tally, ...settingsLines(settings), ...notes],
    tables: [medians, ...quboTables(rows, problemAxes), ...spreads, ...(units > 1 ? paired : [])],
    notes: rows.flatMap((row) => row.reasons.map((reason) => `${labelOf(row)}: ${reason.replace(/\.$/, '')}.`)),
    charts: () => [...sweepCharts(rows), ...profile(summary), ...names.flatMap(dots)],
  };
}
