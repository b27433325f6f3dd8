import { clusterAssets, type Clustering } from '../../cluster/clustering.js';
import { screeningNotes } from '../../cluster/screening.js';
import { InputError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import { counted } from '../../core/wording.js';
import { given } from '../../flags/flag.js';
import { dynamicFlags } from '../../flags/model.js';
import { sourceFlags } from '../../flags/prices.js';
import type { PriceTable } from '../../market/prices.js';
import { dynamicOptions, prepareDynamic, type DynamicOptions } from '../../problems/dynamic/prepare.js';
import { sourceNotes } from '../../problems/notes.js';
import { clusterCharts, trendsChart } from '../../report/charts/clusters.js';
import { whole, type Table } from '../../report/document.js';
import { dataLabel } from '../../report/sections/labels.js';
import { clusterView } from '../../study/comparison/cluster-view.js';
import { viewTask } from './command.js';
import { chartCards, problemFile, tableCard, type Download } from './sheet.js';

/** The size of the problem file that this view gives, which is the one that needs the fewest days. */
const SIZE = 'XS';

const FLAGS = { ...sourceFlags, ...dynamicFlags };

/** The last clustering, whose dendrogram serves again while only the number of clusters changes. */
let last: { prices: PriceTable; smoothing: number; clustering: Clustering } | undefined;

function cluster(prices: PriceTable, { clusters, screen, smoothing, linkage }: DynamicOptions): Clustering {
  const earlier = last?.prices === prices && last.smoothing === smoothing ? last.clustering : undefined;
  const options = { clusters: typeof clusters === 'number' ? clusters : undefined, screen, smoothing, linkage };
  last = { prices, smoothing, clustering: clusterAssets(prices, options, earlier) };
  return last.clustering;
}

/** The problem file, or the reason why these prices and clusters make none. */
function problemOf(
  prices: PriceTable,
  options: DynamicOptions,
  clustering: Clustering,
): { downloads: Download[]; notes: string[] } {
  try {
    return { downloads: [problemFile(prepareDynamic(prices, options, clustering))], notes: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { downloads: [], notes: [`There is no problem file, as ${error.fault.cause}.`] };
  }
}

/** What was read, and how its assets fall into clusters. */
export const market = viewTask('prepare', FLAGS, async (command, { show }) => {
  const prices = await command.prices();
  const [{ assets }, isFirst] = [prices, !last];
  const options = validate(dynamicOptions, { ...given(command.values, dynamicFlags), size: SIZE });
  const clustering = cluster(prices, options);
  const { members, kept, dropped } = clustering;
  const view = clusterView(prices, clustering);
  const unsmoothed = kept.map((n) => prices.prices[n].map((price, _, [first]) => Math.log(price / first)));
  const [dendrogram, ...rest] = clusterCharts(view);
  const summary = [
    `${kept.length} of them ${kept.length === 1 ? 'is' : 'are'} in ${counted(members.length, 'cluster')}.`,
  ];
  const counts = { assets: assets.length, clusters: members.length };
  // On an empty page, the first chart is drawn while the rest is worked out.
  if (isFirst) show({ summary, counts, notes: [], cards: chartCards([dendrogram]) });
  const charts = [
    dendrogram,
    ...rest.slice(0, -1),
    ...trendsChart('raw-trends', 'Raw prices, by cluster', clusterView(prices, { ...clustering, trends: unsmoothed })),
    ...rest.slice(-1),
  ];
  const table: Table = {
    id: 'clusters',
    title: 'Clusters',
    header: ['cluster', 'assets', 'members'],
    rows: members.map((group, c) => [`cluster-${c + 1}`, whole(group.length), group.map((n) => assets[n]).join(', ')]),
  };
  const problem = problemOf(prices, options, clustering);
  const notes = [...screeningNotes(dropped.map((n) => assets[n])), ...problem.notes];
  const document = {
    title: `Clusters of ${dataLabel(prices)}`,
    data: dataLabel(prices),
    summary: [command.source!, ...summary, ...sourceNotes(prices)],
    tables: [table],
    notes,
    charts: () => charts,
  };
  return {
    ...{ summary, counts, notes, downloads: problem.downloads },
    cards: [...chartCards(charts), tableCard(table)],
    report: { name: 'clusters', json: view, document },
    commands: [
      command.line('prepare', FLAGS, undefined, '--size', SIZE, '--output', 'problem.json'),
      command.line('compare', FLAGS, undefined, '--sizes', SIZE, '--solvers', 'exact', '--out', 'report'),
    ],
  };
});
