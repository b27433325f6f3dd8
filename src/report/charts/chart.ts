// Vega-Lite specifications. Users' text goes only into data values, never into field names or expressions.
import type { Diagram } from '../../circuit/diagram.js';

export interface Chart {
  /** A file name, without its ending. */
  id: string;
  title: string;
  spec: Record<string, unknown>;
  /** A circuit, which is drawn in place of the specification. */
  diagram?: Diagram;
  /** Whether it needs the whole width of a page. */
  isWide?: boolean;
}

type Channel = Record<string, unknown>;
export type Point = Record<string, string | number | undefined>;

export const quantity = (field: string, title: string, extra: Channel = {}): Channel => ({
  field,
  type: 'quantitative',
  title,
  scale: { zero: false },
  ...extra,
});
export const logarithmic = (field: string, title: string, format = '~g'): Channel =>
  quantity(field, title, { scale: { type: 'log' }, axis: { format, tickCount: 5 } });
export const dated = (field: string): Channel => ({ field, type: 'temporal', title: null, scale: { type: 'utc' } });

/** After Okabe and Ito, whose colours stay apart under colour blindness, and fit for a light or a dark ground. */
const PALETTE = '#1f83c6 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #8f8f8f #b5a900 #8a6fe0 #a0714f'.split(' ');

/** Colours by `series`, in order of first appearance. */
export function colours(values: Point[], field = 'series'): Channel {
  const domain = [...new Set(values.map((point) => point[field]))];
  return {
    field,
    type: 'nominal',
    title: null,
    scale: { domain, ...(domain.length > PALETTE.length ? { scheme: 'category20' } : { range: PALETTE }) },
    legend: { labelLimit: 0, symbolOpacity: 1 },
  };
}

/** Past the palette's colours, lines differ in their dashes too. */
export function dashes(values: Point[]): Channel {
  const domain = [...new Set(values.map(({ series }) => series))];
  const range = domain.map(
    (_, k) =>
      [
        [1, 0],
        [6, 3],
        [2, 2],
      ][Math.floor(k / PALETTE.length) % 3],
  );
  const { legend } = colours(values);
  return domain.length > PALETTE.length
    ? { strokeDash: { field: 'series', type: 'nominal', title: null, scale: { domain, range }, legend } }
    : {};
}

/** A list of one chart, or an empty list if there are no values to draw. */
export function chart(id: string, title: string, values: Point[], spec: Record<string, unknown>): Chart[] {
  return values.length === 0 ? [] : [{ id, title, spec: { data: { values }, ...spec } }];
}

export const circuitChart = (id: string, title: string, diagram: Diagram | undefined): Chart[] =>
  diagram ? [{ id, title, spec: {}, diagram, isWide: true }] : [];

const MOST_BANDS = 11;

/**
 * Stacked bars of holdings[period][asset]. The smallest assets are summed into one band, so that colours stay apart.
 */
export function holdingsChart(
  id: string,
  title: string,
  unit: string,
  periods: string[],
  assets: string[],
  holdings: number[][],
): Chart[] {
  const size = (n: number): number => holdings.reduce((total, row) => total + Math.abs(row[n]), 0);
  const held = [...assets.keys()].filter((n) => size(n) > 0);
  const shown = held.length <= MOST_BANDS + 1 ? held : held.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_BANDS);
  const others = held.filter((n) => !shown.includes(n));
  const values = holdings.flatMap((row, t) => {
    const rest = [Math.max, Math.min].map((side) => ({
      series: `${others.length} others`,
      value: others.reduce((total, n) => total + side(row[n], 0), 0),
    }));
    return [...shown.map((n) => ({ series: assets[n], value: row[n] })), ...(others.length > 0 ? rest : [])].map(
      (band, order) => ({ ...band, order, period: periods[t] }),
    );
  });
  const ticks = periods.filter((_, t) => t % Math.ceil(periods.length / 6) === 0);
  return chart(id, title, values, {
    mark: { type: 'bar', width: { band: periods.length > 30 ? 1 : 0.9 } },
    encoding: {
      x: {
        field: 'period',
        type: 'ordinal',
        title: null,
        sort: null,
        scale: { paddingInner: 0 },
        axis: { values: ticks, labelAngle: 0 },
      },
      y: quantity('value', unit, { scale: { zero: true, nice: false }, stack: 'zero' }),
      color: colours(values),
      order: { field: 'order' },
    },
  });
}

/** Where a gap of zero is drawn on the logarithmic axis. */
export const GAP_FLOOR = 1e-6;
