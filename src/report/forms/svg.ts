import { diagramSvg } from '../../circuit/draw-svg.js';
import { escapeHtml } from '../../core/wording.js';
import type { Chart } from '../charts/chart.js';
import { printable } from './text.js';

const FILE_WIDTH = 600;

/** How many characters fit on a line of that width. */
const [TITLE_CHARACTERS, SUBTITLE_CHARACTERS] = [72, 90];

/** The pixels that one entry of a legend takes: for its symbol, and for each character. */
const [SYMBOL, CHARACTER] = [34, 6.4];

/** A legend starts this far in, past the vertical axis. */
const AXIS = 45;

function config({ spec }: Chart, width: number): Record<string, unknown> {
  const { values = [] } = (spec.data ?? {}) as { values?: { series?: unknown }[] };
  const entry = SYMBOL + CHARACTER * values.reduce((most, { series }) => Math.max(most, String(series).length), 0);
  return {
    font: 'Helvetica, Arial, sans-serif',
    view: { stroke: null },
    mark: { color: '#1f83c6' },
    axisBand: { labelOverlap: true, labelSeparation: 8 },
    axis: { gridColor: '#eee', titleFontWeight: 'normal', labelFontSize: 11, titleFontSize: 12 },
    legend: {
      labelFontSize: 11,
      orient: 'bottom',
      columns: Math.max(1, Math.floor((width - AXIS) / entry)),
      offset: 10,
    },
    title: { anchor: 'start', frame: 'bounds', fontSize: 15, subtitleColor: '#666', offset: 12 },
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

/** Text as lines of at most so many characters, unless a word is longer. */
function wrapped(text: string, characters: number): string[] {
  return text.match(new RegExp(`\\S.{0,${characters - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
}

/** A chart as an SVG file. Its data is named under its title, and `description` is kept in the file. */
export async function toSvg(chart: Chart, data: string, description: string[] = []): Promise<string> {
  const title = { text: wrapped(chart.title, TITLE_CHARACTERS), subtitle: wrapped(data, SUBTITLE_CHARACTERS) };
  const svg = chart.diagram
    ? diagramSvg(chart.diagram, [chart.title, data].map(printable))
    : await render(chart, FILE_WIDTH, { height: 280, title });
  return svg.replace('>', () => `><desc>${escapeHtml(printable(description.join(' ')))}</desc>`);
}

/** A chart without its title, `width` pixels wide, for a page that shows the title itself. */
export const toBareSvg = async (chart: Chart, width: number): Promise<string> =>
  chart.diagram ? diagramSvg(chart.diagram) : render(chart, width, { height: 220 });
