import { clusterAssets, type Clustering } from '../../cluster/clustering.js';
import { screeningNotes } from '../../cluster/screening.js';
import { InputError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import { counted } from '../../core/wording.js';
import type { PriceTable } from '../../market/prices.js';
import { dynamicOptions, prepareDynamic } from '../../problems/dynamic/prepare.js';
import { sourceNotes } from '../../problems/notes.js';
import { clusterCharts, trendsChart } from '../../report/charts/clusters.js';
import { whole, type Document, type Table } from '../../report/document.js';
import { dataLabel } from '../../report/sections/labels.js';
import { clusterView } from '../../study/comparison/cluster-view.js';
import { CLUSTERS, GROUPING } from '../settings/fields.js';
import { commandLine, flags, optionsOf, type Options } from '../settings/options.js';
import type { TaskContext } from '../workers/protocol.js';
import { loadPrices, type Source } from './prices.js';
import {
  chartCards,
  firstLines,
  labelsOf,
  problemFile,
  storedReport,
  tableCards,
  type Download,
  type Sheet,
} from './sheet.js';

export interface MarketSheet extends Sheet {
  assets: number;
  clusters: number;
  elbow: number;
}

/** The size of the problem file that this view gives, which is the one that needs the fewest days. */
const SIZE = 'XS';

const EMPTY = { summary: [], warnings: [], notes: [], downloads: [], commands: [] };

/** The last clustering, whose dendrogram serves again while only the number of clusters changes. */
let last: { prices: PriceTable; smoothing: unknown; clustering: Clustering } | undefined;

function cluster(prices: PriceTable, options: Options): Clustering {
  const { clusters, screen, smoothing } = validate(dynamicOptions, options);
  const count = typeof clusters === 'number' ? Math.min(clusters, prices.assets.length) : undefined;
  const earlier = last?.prices === prices && last.smoothing === smoothing ? last.clustering : undefined;
  last = { prices, smoothing, clustering: clusterAssets(prices, { clusters: count, screen, smoothing }, earlier) };
  return last.clustering;
}

/** The problem file, or the reason why these prices and clusters make none. */
function problemOf(
  prices: PriceTable,
  model: Options,
  clustering: Clustering,
): { downloads: Download[]; notes: string[] } {
  try {
    return { downloads: [problemFile(prepareDynamic(prices, validate(dynamicOptions, model), clustering))], notes: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { downloads: [], notes: [`There is no problem file: ${error.message}`] };
  }
}

/** What was read, and how its assets fall into clusters. */
export async function market(source: Source, { update }: TaskContext<MarketSheet>): Promise<MarketSheet> {
  const { prices, warnings, words } = await loadPrices(source);
  const { assets, dates } = prices;
  const isFirst = !last;
  const options = optionsOf([CLUSTERS, ...GROUPING], source.values);
  const clustering = cluster(prices, options);
  const { members, kept, dropped, elbow } = clustering;
  const view = clusterView(prices, clustering);
  const unsmoothed = kept.map((n) => prices.prices[n].map((price, _, [first]) => Math.log(price / first)));
  const [dendrogram, ...rest] = clusterCharts(view);
  const counts = { assets: assets.length, clusters: members.length, elbow };
  // On an empty page, the first chart is drawn while the rest is worked out.
  if (isFirst) update({ ...EMPTY, ...counts, labels: labelsOf(prices), cards: chartCards([dendrogram]) });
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
  const summary = [
    `${counted(assets.length, 'asset')} from ${prices.synthetic ? 'the ' : ''}${prices.source}, on ${counted(dates.length, 'date')} from ${dates[0]} to ${dates.at(-1)}. ${kept.length} of them are in ${counted(members.length, 'cluster')}.`,
  ];
  const model = { ...options, clusters: members.length };
  const problem = problemOf(prices, { ...model, size: SIZE }, clustering);
  const notes = [...screeningNotes(dropped.map((n) => assets[n])), ...problem.notes];
  const document: Document = {
    title: `Clusters of ${dataLabel(prices)}`,
    data: dataLabel(prices),
    summary: [...summary, ...sourceNotes(prices)],
    tables: [table],
    notes: [...warnings, ...notes],
    charts: () => charts,
  };
  return {
    labels: labelsOf(prices),
    summary,
    warnings: firstLines(warnings),
    cards: [...chartCards(charts), ...tableCards(document.tables)],
    notes,
    downloads: problem.downloads,
    report: storedReport('clusters', view, document),
    commands: [
      commandLine('prepare', words, flags({ ...model, size: SIZE, output: 'problem.json' })),
      commandLine('compare', words, flags({ ...model, sizes: SIZE, solvers: 'exact', out: 'report' })),
    ],
    ...counts,
  };
}
