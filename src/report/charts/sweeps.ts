// A grid's gap and feasible share against each setting that varies.
import { median } from '../../statistics/median.js';
import { groupedBy } from '../../study/repeats/observation.js';
import type { RunRow } from '../../study/run-summary.js';
import { chart, colours, GAP_FLOOR, logarithmic, quantity, type Chart, type Point } from './chart.js';

/** A chart has at most this many lines. With more, each solver gets its own, and past that the rows are pooled. */
const MOST_LINES = 10;

/** Positive values that span more than this factor get a logarithmic axis. */
const LINEAR_SPAN = 10;

const FIGURES = { gap: 'gap', feasibleShare: 'share of samples that are feasible' };

type FigureName = keyof typeof FIGURES;

export const slug = (name: string): string => name.toLowerCase().replace(/\W+/g, '-');

/** The settings that take more than one value among the rows that have them. */
function variedSettings(rows: RunRow[]): string[] {
  const names = [...new Set(rows.flatMap(({ settings }) => Object.keys(settings)))];
  return names.filter((name) => new Set(rows.flatMap(({ settings }) => settings[name] ?? [])).size > 1);
}

function horizontal(setting: string, values: (string | number)[]): Record<string, unknown> {
  const numbers = values.filter((value) => typeof value === 'number');
  if (numbers.length < values.length)
    return {
      field: 'value',
      type: 'ordinal',
      title: setting,
      sort: null,
      axis: {
        labelAngle: 0,
        labelLimit: 0,
        labelOverlap: false,
        ...(values.join().length > 60 && { labelAngle: -30 }),
      },
    };
  const isWide = Math.min(...numbers) > 0 && Math.max(...numbers) > LINEAR_SPAN * Math.min(...numbers);
  return quantity('value', setting, {
    scale: { ...(isWide ? { type: 'log' } : { zero: false }), nice: false, padding: 15 },
    axis: { values: numbers, format: '~g' },
  });
}

function vertical(figure: FigureName, values: Point[]): Record<string, unknown> {
  if (figure !== 'gap')
    return quantity('figure', 'feasible samples', { scale: { domain: [0, 1] }, axis: { format: '%' } });
  const title = values.some(({ isEndless }) => isEndless)
    ? 'gap (floor: none; ▲: mostly no plan)'
    : 'gap (the floor means none)';
  return logarithmic('figure', title, '~%');
}

function sweepChart(
  id: string,
  title: string,
  setting: string,
  figure: FigureName,
  lines: Map<string, RunRow[]>,
): Chart[] {
  // A row that lacks a gap, though it ran and has others to be set against, mostly found no plan.
  const valueOf = (row: RunRow): number => row.figures[figure]?.median ?? Infinity;
  const points = [...lines].flatMap(([series, rows]) =>
    [...groupedBy(rows, ({ settings }) => settings[setting])].map(([value, own]) => ({
      ...{ series, value },
      figure: median(own.map(valueOf)),
    })),
  );
  const finite = points.map((point) => point.figure).filter((value) => value > 0 && value < Infinity);
  const floor = Math.max(GAP_FLOOR, 10 ** Math.floor(Math.log10(Math.min(0.01, ...finite) / 3)));
  const ceiling = 3 * Math.max(0.1, ...finite);
  const values = points.map((point) => ({
    ...point,
    ...(figure === 'gap' && { figure: Math.min(ceiling, Math.max(floor, point.figure)) }),
    isEndless: Number(point.figure === Infinity),
  }));
  const where = (equal: number): unknown[] => [{ filter: { field: 'isEndless', equal } }];
  return chart(id, title, values, {
    encoding: {
      x: horizontal(setting, [...new Set(points.map(({ value }) => value))]),
      y: vertical(figure, values),
      color: colours(values),
    },
    layer: [
      { mark: { type: 'line', strokeWidth: 1.5 } },
      { transform: where(0), mark: { type: 'circle', size: 45, opacity: 1 } },
      { transform: where(1), mark: { type: 'point', shape: 'triangle-up', filled: true, size: 110, opacity: 1 } },
    ],
  });
}

function chartsAgainst(setting: string, figure: FigureName, all: RunRow[]): Chart[] {
  const hasFigure = ({ figures, infeasible }: RunRow): boolean =>
    Boolean(figures[figure]) || (figure === 'gap' && infeasible > 0);
  const rows = all.filter((row) => row.settings[setting] !== undefined && hasFigure(row));
  if (!variedSettings(rows).includes(setting)) return [];
  const linesOf = (some: RunRow[]): Map<string, RunRow[]> => {
    // A setting that steps together with this one does not tell lines apart.
    const follows = (name: string): boolean =>
      [...groupedBy(some, ({ settings }) => settings[setting]).values()].every(
        (own) => !variedSettings(own).includes(name),
      );
    const others = variedSettings(some).filter((name) => !follows(name));
    const word = (name: string, value?: string | number): string[] =>
      value === undefined ? [] : [typeof value === 'number' ? `${name} ${value}` : value];
    return groupedBy(
      some,
      ({ settings }) => others.flatMap((name) => word(name, settings[name])).join(', ') || 'median',
    );
  };
  const [id, title] = [`${slug(figure)}-by-${slug(setting)}`, `Median ${FIGURES[figure]} against ${setting}`];
  if (linesOf(rows).size <= MOST_LINES) return sweepChart(id, title, setting, figure, linesOf(rows));
  return [...groupedBy(rows, ({ settings }) => String(settings.solver ?? 'all'))].flatMap(([solver, own]) => {
    const lines = linesOf(own).size <= MOST_LINES ? linesOf(own) : new Map([['median over the other settings', own]]);
    return sweepChart(`${id}-${slug(solver)}`, `${title}: ${solver}`, setting, figure, lines);
  });
}

/** The solvers are told apart in the other charts, so they are no axis here. */
export const sweepCharts = (rows: RunRow[]): Chart[] =>
  variedSettings(rows)
    .filter((setting) => setting !== 'solver')
    .flatMap((setting) =>
      (Object.keys(FIGURES) as FigureName[]).flatMap((figure) => chartsAgainst(setting, figure, rows)),
    );
