import type { ClusterView } from '../../study/comparison/cluster-view.js';
import { chart, colours, dated, quantity, type Chart, type Point } from './chart.js';

const ELBOW_POINTS = 20;

/** A dashed line between the last merge within a cluster and the first between two. */
function cutLayer(merges: ClusterView['merges'], clusters: number, y: unknown): unknown[] {
  const above = merges.length + 1 - clusters;
  if (above === merges.length) return [];
  const values = [{ y: ((merges[above - 1]?.height ?? 0) + merges[above].height) / 2 }];
  return [{ data: { values }, mark: { type: 'rule', color: '#d55e00', strokeDash: [6, 4] }, encoding: { y } }];
}

function dendrogram({ assets, clusterOf, merges, linkage }: ClusterView): Chart[] {
  const count = assets.length;
  const order: number[] = [];
  for (const waiting = [count + merges.length - 1]; waiting.length > 0;) {
    const node = waiting.pop()!;
    if (node < count) order.push(node);
    else waiting.push(merges[node - count].right, merges[node - count].left);
  }
  const nodes = assets.map((_, leaf) => ({ x: order.indexOf(leaf), y: 0 }));
  const rules = merges.flatMap(({ left, right, height }): Point[] => {
    const [a, b] = [nodes[left], nodes[right]];
    nodes.push({ x: (a.x + b.x) / 2, y: height });
    return [{ x: a.x, x2: b.x, y: height, y2: height }, ...[a, b].map(({ x, y }) => ({ x, x2: x, y, y2: height }))];
  });
  const labels = assets
    .map((name, leaf) => ({ x: nodes[leaf].x, y: 0, name, series: `cluster-${clusterOf[leaf] + 1}` }))
    .sort((a, b) => a.series.localeCompare(b.series, 'en', { numeric: true }));
  const [x, y] = [
    quantity('x', '', { axis: null, scale: { domain: [-0.5, count - 0.5], nice: false } }),
    quantity('y', `distance, by ${linkage === 'ward' ? "Ward's" : linkage} linkage`, { scale: { zero: true } }),
  ];
  return chart('dendrogram', 'Dendrogram of the screened assets', rules, {
    layer: [
      { mark: { type: 'rule', color: '#888' }, encoding: { x, y, x2: { field: 'x2' }, y2: { field: 'y2' } } },
      ...cutLayer(merges, new Set(clusterOf).size, y),
      {
        data: { values: labels },
        mark: { type: 'text', angle: 270, align: 'right', dx: -4, fontSize: { expr: `min(11, width / ${count})` } },
        encoding: { x, y, text: { field: 'name' }, color: { ...colours(labels), legend: { orient: 'top' } } },
      },
    ],
  });
}

export function trendsChart(id: string, title: string, { assets, clusterOf, dates, trends }: ClusterView): Chart[] {
  const lines = [...assets.keys()]
    .sort((a, b) => clusterOf[a] - clusterOf[b])
    .flatMap((n) =>
      trends[n].map((trend, day) => ({ asset: n, series: `cluster-${clusterOf[n] + 1}`, date: dates[day], trend })),
    );
  return chart(id, title, lines, {
    mark: { type: 'line', strokeWidth: 1.2 },
    encoding: {
      x: dated('date'),
      y: quantity('trend', 'cumulative log return'),
      detail: { field: 'asset' },
      color: colours(lines),
    },
  });
}

export function clusterCharts(view: ClusterView): Chart[] {
  const { curve, elbow } = view;
  const variances = curve.slice(0, ELBOW_POINTS).map((variance, k) => ({ clusters: k + 1, variance }));
  return [
    ...dendrogram(view),
    ...chart('elbow', `Variance within clusters: the elbow is at ${elbow}`, variances, {
      height: 200,
      encoding: {
        x: quantity('clusters', 'clusters', { axis: { tickMinStep: 1 } }),
        y: quantity('variance', 'mean variance', { scale: { zero: true } }),
      },
      layer: [
        { mark: { type: 'line', point: true } },
        {
          transform: [{ filter: { field: 'clusters', equal: elbow } }],
          mark: { type: 'point', size: 250, color: '#d62728' },
        },
      ],
    }),
    ...trendsChart('trends', 'Smoothed trends, by cluster', view),
  ];
}
