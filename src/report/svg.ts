import type { Chart } from './charts.js';

const CONFIG = {
  font: 'Helvetica, Arial, sans-serif',
  view: { stroke: null },
  axis: { gridColor: '#eee', titleFontWeight: 'normal', labelFontSize: 11, titleFontSize: 12 },
  legend: { labelFontSize: 11 },
  title: { anchor: 'start', fontSize: 15, subtitleColor: '#666', offset: 12 },
};

/** A chart as SVG, with the data behind it named under its title. Vega is loaded only now. */
export async function toSvg({ title, spec }: Chart, data: string): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const complete = {
    width: 600,
    height: 300,
    background: 'white',
    padding: 10,
    title: { text: title, subtitle: data },
    config: CONFIG,
    ...spec,
  };
  const view = new View(parse(compile(complete as unknown as Parameters<typeof compile>[0]).spec), {
    renderer: 'none',
  });
  return (await view.toSVG()).replace(/\p{Cc}/gu, ' ');
}
