import { range } from '../../core/arrays.js';
import type { Estimate } from '../../study/repeats/estimate.js';
import { chart, GAP_FLOOR, logarithmic, quantity, type Chart } from './chart.js';

/** More rows than this go on to another chart. */
const ROWS_A_CHART = 60;

/** A longer label is broken at its commas. */
const LABEL_CHARACTERS = 55;

/** Positive figures that span more than this factor get a logarithmic axis. */
const LINEAR_SPAN = 30;

const [PLOT_WIDTH, LINE_HEIGHT, ROW_MARGIN] = [380, 13, 6];

function linesOf(label: string): string[] {
  const lines: string[] = [];
  // A solver's options, in brackets, stay together if they fit.
  const parts = label.split(/(?<=,) (?![^(]*\))/);
  for (const part of parts.flatMap((each) => (each.length > LABEL_CHARACTERS ? each.split(/(?<=,) /) : [each]))) {
    if (lines.length > 0 && lines.at(-1)!.length + part.length < LABEL_CHARACTERS) lines.push(`${lines.pop()} ${part}`);
    else lines.push(part);
  }
  return lines;
}

/** One line for each row, with a dot at its median and a bar over its interval. The labels get all the room they need. */
export function intervalCharts(id: string, title: string, figure: string, rows: [string, Estimate | null][]): Chart[] {
  const isGap = figure === 'gap';
  const all = rows
    .flatMap(([, each]) => (each ? [each.low, each.median, each.high] : []))
    .filter((end) => end !== null);
  if (all.length === 0) return [];
  const positive = Float64Array.from(all.filter((value) => value > 0)).sort();
  const isLogarithmic = (isGap || positive.length === all.length) && positive.at(-1)! > LINEAR_SPAN * positive[0];
  const floor = Math.max(GAP_FLOOR, 10 ** Math.floor(Math.log10(positive[0] / 3)));
  const drawn = (value: number): number => (isLogarithmic && isGap ? Math.max(floor, value) : value);
  const format = isGap ? '~%' : '~g';
  const ends = Float64Array.from(all, drawn).sort();
  const axis = (field: string): Record<string, unknown> => {
    const name = isLogarithmic && isGap && positive.length < all.length ? 'gap (the left edge means none)' : figure;
    const channel = isLogarithmic
      ? logarithmic(field, name, format)
      : quantity(field, name, { axis: { format, tickCount: 5 } });
    const domain = ends[0] < ends.at(-1)! && { domain: [ends[0], ends.at(-1)] };
    return { ...channel, scale: { ...(channel.scale as object), ...domain, nice: false, padding: 8 } };
  };

  const pages = Math.ceil(rows.length / ROWS_A_CHART);
  return range(pages).flatMap((page) => {
    const own = rows.slice(page * ROWS_A_CHART, (page + 1) * ROWS_A_CHART);
    const labels = own.map(([label]) => linesOf(label));
    const values = own.flatMap(([, each], k) => {
      if (!each || each.median === null) return [];
      const [low, median, high] = [each.low!, each.median, each.high ?? ends.at(-1)!].map(drawn);
      return [{ label: labels[k].join('\n'), low, median, high }];
    });
    const step = ROW_MARGIN + LINE_HEIGHT * Math.max(...labels.map(({ length }) => length));
    const part = pages > 1 ? ` (${page + 1} of ${pages})` : '';
    const charts = chart(page === 0 ? id : `${id}-${page + 1}`, `${title}${part}`, values, {
      width: PLOT_WIDTH,
      height: { step },
      autosize: { type: 'pad' },
      encoding: {
        y: {
          ...{
            field: 'label',
            type: 'nominal',
            title: null,
            scale: { domain: labels.map((lines) => lines.join('\n')) },
          },
          axis: {
            ...{ labelLimit: 0, labelOverlap: false, grid: true, labelLineHeight: LINE_HEIGHT },
            labelExpr: "split(datum.label, '\\n')",
            labelOffset: { expr: `${-LINE_HEIGHT / 2} * (length(split(datum.value, '\\n')) - 1)` },
          },
        },
      },
      layer: [
        { mark: 'rule', encoding: { x: axis('low'), x2: { field: 'high' } } },
        { mark: { type: 'circle', size: 60, opacity: 1 }, encoding: { x: axis('median') } },
      ],
    });
    return charts.map((each) => ({
      ...each,
      isWide: labels.flat().some(({ length }) => length > LABEL_CHARACTERS / 2),
    }));
  });
}
