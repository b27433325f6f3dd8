import { deviation } from '../../core/arrays.js';
import { counted, listed } from '../../core/wording.js';
import { pointGap, type Frontier } from '../../frontier/frontier.js';
import { chart, colours, holdingsChart, quantity, type Chart, type Point } from '../charts/chart.js';
import { cellText, gap, percent, seconds, significant, whole, type Document, type Table } from '../document.js';
import { dataLabel } from '../sections/labels.js';

const LISTED = 4;

function frontierCharts({ assets, points }: Frontier): Chart[] {
  const curve = (series: string, key: 'variance' | 'bound'): Point[] =>
    points.map((point) => ({ series, return: point.return, volatility: deviation(point[key]) }));
  const limited = points.some(({ variance, bound }) => variance > bound * (1 + 1e-6));
  const values = [...curve('frontier', 'variance'), ...(limited ? curve('convex limits only', 'bound') : [])];
  const encoding = {
    x: quantity('volatility', 'volatility'),
    y: quantity('return', 'expected return'),
    order: { field: 'return' },
    color: colours(values),
  };
  return [
    ...chart('frontier', 'Mean-variance frontier', values, {
      mark: { type: 'line', point: { size: 12 }, strokeWidth: 1.2 },
      encoding,
    }),
    ...holdingsChart(
      'weights',
      'Weights along the frontier, by return',
      'weight',
      points.map((point) => point.return.toPrecision(5)),
      assets,
      points.map(({ weights }) => weights),
    ),
  ];
}

/** One line for each reason. */
function unreachedLines(unreached: Frontier['unreached']): string[] {
  return [...new Set(unreached.map(({ reason }) => reason))].map((reason) => {
    const targets = unreached.flatMap((each) =>
      each.reason === reason && each.return !== null ? [cellText(significant(6)(each.return))] : [],
    );
    return `${targets.length === 0 ? 'Every return' : `Return ${listed(targets, 5)}`}: ${reason}.`;
  });
}

export function frontierDocument(frontier: Frontier, forFile: boolean): Document {
  const { data, method, assets, points, unreached, notes } = frontier;
  const figure = significant(6);
  const largest = (weights: number[]): string =>
    [...weights.keys()]
      .filter((n) => weights[n] !== 0)
      .sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a]))
      .slice(0, LISTED)
      .map((n) => `${assets[n]} ${cellText(percent(0)(weights[n]))}`)
      .join(', ');
  const table: Table = {
    id: 'frontier',
    title: 'The least variance for each return',
    header: ['return', 'variance', 'volatility', 'gap', 'assets', 'largest weights'],
    rows: points.map((point) => [
      ...[point.return, point.variance, deviation(point.variance)].map(figure),
      gap(pointGap(point)),
      whole(point.weights.filter(Boolean).length),
      largest(point.weights),
    ]),
  };
  const weights: Table = {
    id: 'weights',
    title: 'Weights',
    header: ['return', ...assets],
    rows: points.map((point) => [figure(point.return), ...point.weights.map(percent(2))]),
  };
  const proven = points.filter(({ status }) => status === 'optimal').length;
  return {
    title: `Frontier of ${counted(assets.length, 'asset')} from ${dataLabel(data)}`,
    data: dataLabel(data),
    summary: [
      `${counted(points.length, 'point')} by the ${method} method in ${cellText(seconds(frontier.seconds))} s; ${proven} proven optimal.`,
      ...notes,
    ],
    charts: () => frontierCharts(frontier),
    tables: forFile ? [table, weights] : [table],
    notes: [
      ...(proven < points.length
        ? ['The gap is to the frontier without buy-in, minimum trades or a number of assets.']
        : []),
      ...unreachedLines(unreached),
    ],
  };
}
