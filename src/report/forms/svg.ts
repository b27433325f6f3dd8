import type { Chart } from '../charts/chart.js';

const FILE_WIDTH = 600;

/** The pixels that one entry of a legend takes, for a short label and for a long one. */
const [SHORT_ENTRY, LONG_ENTRY] = [105, 150];

/** A legend starts this far in, past the vertical axis. */
const AXIS = 45;

function config({ spec }: Chart, width: number): Record<string, unknown> {
  const { values = [] } = (spec.data ?? {}) as { values?: { series?: unknown }[] };
  const entry = values.some(({ series }) => String(series).length > 11) ? LONG_ENTRY : SHORT_ENTRY;
  return {
    font: 'Helvetica, Arial, sans-serif',
    view: { stroke: null },
    mark: { color: '#1f83c6' },
    axisBand: { labelOverlap: true, labelSeparation: 8 },
    axis: { gridColor: '#eee', titleFontWeight: 'normal', labelFontSize: 11, titleFontSize: 12 },
    legend: {
      labelFontSize: 11,
      orient: 'bottom',
      columns: Math.max(2, Math.floor((width - AXIS) / entry)),
      offset: 10,
    },
    title: { anchor: 'start', frame: 'bounds', fontSize: 15, subtitleColor: '#666', offset: 12, limit: width - 10 },
  };
}

/** Vega is loaded only when a chart is drawn. */
async function render(chart: Chart, width: number, extra: Record<string, unknown>): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const complete = {
    width,
    autosize: { type: 'fit-x', contains: 'padding' },
    background: 'white',
    padding: 5,
    config: config(chart, width),
    ...extra,
    ...chart.spec,
  };
  const view = new View(parse(compile(complete as unknown as Parameters<typeof compile>[0]).spec), {
    renderer: 'none',
  });
  return (await view.toSVG()).replace(/\p{Cc}/gu, ' ');
}

/** A chart as an SVG file, with the data behind it named under its title. */
export const toSvg = (chart: Chart, data: string): Promise<string> =>
  render(chart, FILE_WIDTH, { height: 280, title: { text: chart.title, subtitle: data } });

/** A chart without its title, `width` pixels wide, for a page that shows the title itself. */
export const toBareSvg = (chart: Chart, width: number): Promise<string> => render(chart, width, { height: 220 });
