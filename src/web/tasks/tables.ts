// `compare` on many sizes, seeds and windows, shown as its cells finish.
import { counted } from '../../core/wording.js';
import { compareFlags } from '../../flags/compare.js';
import { comparisonCharts } from '../../report/charts/comparison.js';
import type { Document, Table } from '../../report/document.js';
import { comparisonDocument, settingsLine } from '../../report/documents/comparison.js';
import { standaloneCsv } from '../../report/forms/csv.js';
import type { Comparison } from '../../study/comparison/comparison.js';
import { viewTask } from './command.js';
import { conclusionOf, labelsOf } from './comparison.js';
import { chartCards, download, folded, tableCard, withIds, type Card, type Findings } from './sheet.js';
import { Track } from './track.js';

const FIRST_TABLES = ['sharpe', 'profit', 'seconds', 'gap'];

/** Tables have their downloads once the runs have `ended`, and those carry its warnings. */
function findingsOf(comparison: Comparison, ended?: Document): Findings {
  const document = ended ?? comparisonDocument(comparison);
  const cardOf = (table: Table): Card =>
    tableCard(table, ended && download('CSV', `${table.id}.csv`, standaloneCsv(table, ended)));
  const [{ tables }, charts] = [document, comparisonCharts(comparison)];
  const others = tables.filter(({ id }) => ![...FIRST_TABLES, 'growth'].includes(id));
  return {
    labels: labelsOf(comparison),
    summary: [settingsLine(comparison)],
    cards: [
      ...withIds(tables, ...FIRST_TABLES).map(cardOf),
      ...chartCards(withIds(charts, 'growth')),
      ...withIds(tables, 'growth').map(cardOf),
      ...folded('More tables and charts', [
        ...others.map(cardOf),
        ...chartCards(withIds(charts, 'profile', 'gap-over-time', 'holdings')),
      ]),
    ],
    notes: [],
  };
}

export const tables = viewTask('compare', compareFlags, async (command, { signal, show }) => {
  const track = new Track();
  let shown = -1;
  const { standing } = await track.run(command, signal, (comparing) => {
    if (shown === track.ended.jobs) return;
    shown = track.ended.jobs;
    const soFar = comparing.standing();
    const runs = soFar.cells.filter(({ size }) =>
      soFar.columns.some((column) => column.size === size && column.windows),
    );
    show({ ...findingsOf(soFar), progress: `${track.ended.runs} of ${counted(runs.length, 'run')} finished` });
  });
  const comparison = standing();
  const conclusion = conclusionOf(command, comparison);
  const { cautions, report } = conclusion;
  return {
    ...findingsOf(comparison, command.workspace.remarks.shownIn({ ...report.document, cautions })),
    ...conclusion,
    lacking: 'A dash is a run that was not made, and * marks one that was cut short.',
  };
});
