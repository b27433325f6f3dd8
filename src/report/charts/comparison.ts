// The charts of a comparison.
import type { Comparison } from '../../study/comparison/comparison.js';
import { runsBySize } from '../../study/comparison/statistics.js';
import { cellText, gap } from '../document.js';
import { isRepeated, labelOf } from '../sections/comparison-tables.js';
import { chart, colours, dashes, holdingsChart, logarithmic, type Chart } from './chart.js';
import { clusterCharts } from './clusters.js';
import { convergenceCharts, gapChart } from './convergence.js';
import { profileChart } from './profile.js';

/** A size that a solver declined counts as runs that never got there, so that every curve is over the same problems. */
function profile(comparison: Comparison): Chart[] {
  const { rows, seeds, windows } = comparison;
  const sizes = runsBySize(comparison).filter(({ column }) => column.windows);
  const timesOf = (k: number): (number | null)[] =>
    sizes.flatMap(({ runs }) => {
      const [, own] = runs[k];
      return own.length > 0 ? own.map(({ secondsToGap }) => secondsToGap) : new Array<null>(seeds * windows).fill(null);
    });
  if (sizes.length * seeds * windows < 2) return [];
  return profileChart(
    rows.map(({ label }, k) => [label, timesOf(k)]),
    comparison.gap,
  );
}

function growthChart(comparison: Comparison): Chart[] {
  if (comparison.growth.every(({ points }) => points.length < 2)) return [];
  const values = comparison.growth.flatMap(({ solver, points, exponent }) => {
    const power = exponent && `, power ${exponent.isLowerLimit ? 'over ' : ''}${exponent.value.toFixed(1)}`;
    const series = `${labelOf(comparison, solver)}${power ?? ''}`;
    return points.map(({ qubits, seconds, reached }) => ({ series, qubits, seconds, reached }));
  });
  const where = (test: object): unknown[] => [{ filter: { field: 'reached', ...test } }];
  return chart('growth', `Time to a gap of ${cellText(gap(comparison.gap))} against qubits`, values, {
    encoding: {
      x: {
        ...logarithmic('qubits', 'qubits (▲: never got there, so the true time is higher)'),
        scale: { type: 'log', nice: false, padding: 12 },
      },
      y: logarithmic('seconds', 'expected seconds'),
      color: colours(values),
    },
    layer: [
      { transform: where({ gt: 0 }), mark: { type: 'line', strokeWidth: 1.5 }, encoding: dashes(values) },
      {
        transform: where({ gt: 0 }),
        mark: { type: 'circle', size: 30, opacity: 1 },
        encoding: { color: { ...colours(values), legend: null } },
      },
      {
        transform: where({ equal: 0 }),
        mark: { type: 'point', shape: 'triangle-up', filled: true, size: 90, opacity: 1 },
        encoding: { color: { ...colours(values), legend: null } },
      },
    ],
    resolve: { legend: { color: 'independent', strokeDash: 'independent' } },
  });
}

/** Of the first window and seed: the largest solved size, and each solver's convergence at the largest that it solved. */
function runCharts(comparison: Comparison): Chart[] {
  const { cells, rows, seed } = comparison;
  const solved = cells
    .filter((cell) => cell.outcome === 'solved')
    .filter((cell) => cell.window === 0 && cell.seed === seed && cell.result.status !== 'infeasible');
  const largest = solved.filter(({ size }) => size === solved.at(-1)!.size);
  if (largest.length === 0) return [];
  const at = (size: string): string => ` at ${size}${isRepeated(comparison) ? ', in the first run' : ''}`;
  const { size, solver, result } = largest.reduce((best, cell) =>
    cell.result.objective! < best.result.objective! ? cell : best,
  );
  return [
    ...gapChart(
      largest.map((cell) => [labelOf(comparison, cell.solver), cell.result]),
      `Gap against time${at(size)}`,
    ),
    ...holdingsChart(
      'holdings',
      `The best plan${at(size)}, by ${solver}`,
      'units',
      result.periods!,
      result.assets!,
      result.holdings!,
    ),
    ...rows
      .flatMap((row) => solved.filter((cell) => cell.solver === row.solver).slice(-1))
      .flatMap((cell) => convergenceCharts(cell.result, at(cell.size))),
  ];
}

export const comparisonCharts = (comparison: Comparison): Chart[] => [
  ...runCharts(comparison),
  ...profile(comparison),
  ...growthChart(comparison),
  ...(comparison.clustering ? clusterCharts(comparison.clustering) : []),
];
