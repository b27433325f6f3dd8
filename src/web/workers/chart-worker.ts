// Draws charts and writes reports. Vega would hold up the page if it ran there.
import type { Chart } from '../../report/charts/chart.js';
import { reportFiles } from '../../report/forms/files.js';
import { toBareSvg } from '../../report/forms/svg.js';
import type { StoredReport } from '../tasks/sheet.js';
import { serve } from './protocol.js';

async function filesOf(report: Blob): Promise<Map<string, string>> {
  const { name, json, document, charts }: StoredReport = JSON.parse(await report.text());
  const files = new Map<string, string>();
  for await (const [file, content] of reportFiles(name, json, { ...document, charts: () => charts }))
    files.set(file, content);
  return files;
}

const tasks = {
  draw: ({ json, width }: { json: string; width: number }) => toBareSvg(JSON.parse(json), width),
  html: async (report: Blob) => new Blob([(await filesOf(report)).get('report.html')!], { type: 'text/html' }),
  async zip(report: Blob) {
    const { strToU8, zipSync } = await import('fflate');
    const entries = [...(await filesOf(report))].map(([file, content]) => [file, strToU8(content)]);
    return new Blob([zipSync(Object.fromEntries(entries)).slice()], { type: 'application/zip' });
  },
};

export type ChartTasks = typeof tasks;

/** Vega's first chart takes many times as long as the next, so it draws this one while the first view is being worked out. */
const REHEARSAL: Chart = {
  id: 'rehearsal',
  title: '',
  spec: {
    data: { values: [{ x: 0, series: 'a' }] },
    mark: 'rule',
    encoding: { x: { field: 'x', type: 'quantitative' }, color: { field: 'series' } },
  },
};

serve(tasks, toBareSvg(REHEARSAL, 300));
