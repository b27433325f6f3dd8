import { counted } from '../../core/wording.js';
import type { RunRow, RunSummary } from '../../study/run-summary.js';
import { chart, quantity, type Chart } from '../charts/chart.js';
import { gap, seconds, significant, type Cell, type Document, type Table } from '../document.js';

const DRAWN_ROWS = 80;

const slug = (name: string): string => name.toLowerCase().replace(/\W+/g, '-');

export function runDocument({ name, description, counts, rows, notes }: RunSummary, forFile: boolean): Document {
  const axes = [...new Set(rows.flatMap(({ labels }) => Object.keys(labels)))];
  const varied = axes.filter(
    (axis) => axis === 'solver' || rows.some(({ labels }) => labels[axis] !== rows[0].labels[axis]),
  );
  const names = [...new Set(rows.flatMap(({ figures }) => Object.keys(figures)))];
  const labelOf = ({ labels }: RunRow): string =>
    varied
      .map((axis) => (['data', 'size', 'solver'].includes(axis) ? labels[axis] : `${axis} ${labels[axis]}`))
      .join(', ') || 'all';
  const show = (figure: string): ((value: number | undefined) => Cell) =>
    figure === 'gap' ? gap : figure.startsWith('seconds') ? seconds : significant(5);
  const lead = (row: RunRow): Cell[] => [
    ...varied.map((axis) => row.labels[axis]),
    `${row.answered} of ${row.cells.length}`,
  ];
  const medians: Table = {
    id: 'medians',
    title: 'Medians over the seeds',
    header: [...varied, 'seeds', ...names],
    rows: rows.map((row) => [...lead(row), ...names.map((figure) => show(figure)(row.figures[figure]?.median))]),
  };
  const spreads = names
    .filter(
      (figure) =>
        rows.some(({ figures }) => figures[figure]?.min !== figures[figure]?.max) &&
        (forFile || !['volatility', 'fees', 'seconds'].includes(figure)),
    )
    .map((figure): Table => ({
      id: `spread-${slug(figure)}`,
      title: `Spread of ${figure} over the seeds`,
      header: [...varied, 'seeds', 'least', 'median', 'most'],
      rows: rows.map((row) => [
        ...lead(row),
        ...(['min', 'median', 'max'] as const).map((key) => show(figure)(row.figures[figure]?.[key])),
      ]),
    }));
  const dots = (figure: string): Chart[] => {
    const values = rows
      .slice(0, DRAWN_ROWS)
      .flatMap((row) => (row.figures[figure] ? [{ label: labelOf(row), ...row.figures[figure] }] : []));
    const axis = { format: figure === 'gap' ? '~%' : '~g' };
    return chart(`chart-${slug(figure)}`, `${figure}: median and range over the seeds`, values, {
      width: 460,
      height: { step: 18 },
      encoding: {
        y: { field: 'label', type: 'nominal', title: null, sort: null, axis: { labelLimit: 420, grid: true } },
      },
      layer: [
        { mark: 'rule', encoding: { x: quantity('min', figure, { axis }), x2: { field: 'max' } } },
        { mark: { type: 'circle', size: 60, opacity: 1 }, encoding: { x: quantity('median', figure, { axis }) } },
      ],
    });
  };
  const tally = `${counted(counts.cells, 'cell')}: ${counts.reused} from the store, ${counts.computed} new, ${counts.failed} failed, ${counts.missing} still to do.`;
  const labelled = [/^Synthetic/, /^Hindsight/].flatMap((pattern) =>
    notes.some((note) => pattern.test(note)) ? [`(${pattern.source.slice(1).toLowerCase()})`] : [],
  );
  return {
    title: `Experiment ${name}`,
    data: [[...new Set(rows.map(({ labels }) => labels.data))].join('; '), ...labelled].join(' '),
    summary: [...(description ? [description.trim()] : []), tally, ...notes],
    tables: [medians, ...spreads],
    notes: rows.flatMap((row) => row.reasons.map((reason) => `${labelOf(row)}: ${reason.replace(/\.$/, '')}.`)),
    charts: () => names.flatMap(dots),
  };
}
