// The report of a stored outcome, without the prices or the problem that made it.
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/wording.js';
import type { Problem } from '../../problems/problem.js';
import { significant, whole, type Document, type Table } from '../../report/document.js';
import { ansatzStudyDocument } from '../../report/documents/ansatz-study.js';
import { backtestDocument } from '../../report/documents/backtest.js';
import { comparisonDocument } from '../../report/documents/comparison.js';
import { resultDocument } from '../../report/documents/result.js';
import { toHtml } from '../../report/forms/html.js';
import type { Result } from '../../solver/result.js';
import type { AnsatzStudy } from '../../study/ansatze/study.js';
import type { Comparison } from '../../study/comparison/comparison.js';
import { withStatistics } from '../../study/comparison/statistics.js';
import { TARGET_GAP } from '../../study/repeats/observation.js';
import type { Backtest } from '../../trading/backtest.js';

/** The reports say nothing of a bare QUBO, so one stands for a problem that is not known. */
const UNKNOWN = { kind: 'qubo' } as Problem;

function aloneDocument(result: Result): Document {
  const { metrics = {}, assets = [], periods = [], holdings = [] } = result;
  const document = resultDocument(UNKNOWN, { ...result, metrics: undefined }, true);
  const tables: Table[] = [
    {
      id: 'figures',
      title: 'Figures',
      header: ['figure', 'value'],
      rows: Object.entries(metrics).map(([name, value]) => [name, significant(6)(value)]),
    },
    {
      id: 'holdings',
      title: 'Holdings, in units',
      header: ['period', ...assets],
      rows: holdings.map((row, t) => [periods[t], ...row.map(whole)]),
    },
  ];
  return { ...document, tables: [...tables.filter(({ rows }) => rows.length > 0), ...document.tables] };
}

/** A comparison from before seeds and windows has one of each, and no statistics. */
function withRepeats(stored: Comparison): Comparison {
  if (stored.summary) return stored;
  const { timeLimit = null, cutoff = timeLimit } = stored;
  return withStatistics({
    ...stored,
    ...{ seeds: 1, windows: 1, gap: TARGET_GAP, timeLimit, cutoff },
    columns: stored.columns.map((column) => {
      const { from = '-', to = '-', bound, reason } = column;
      return reason ? column : { ...column, windows: [{ from, to, bound }] };
    }),
    cells: stored.cells.map((cell) => ({ ...cell, window: 0, seed: stored.seed })),
  });
}

/** A study from before windows ranked nothing, and named no engine. */
const withRanking = (stored: AnsatzStudy): AnsatzStudy => ({
  ...stored,
  ...{ ranking: stored.ranking ?? [], warnings: stored.warnings ?? [], windows: stored.windows ?? 1 },
  rows: stored.rows.map((row) => ('reason' in row ? row : { ...row, engine: row.engine ?? '-' })),
});

const DOCUMENTS: Record<string, (stored: never) => Document> = {
  result: aloneDocument,
  comparison: (stored: Comparison) => comparisonDocument(withRepeats(stored)),
  backtest: (stored: Backtest) => backtestDocument({ ...stored, binding: stored.binding ?? [] }, true),
  'ansatz-study': (stored: AnsatzStudy) => ansatzStudyDocument(UNKNOWN, withRanking(stored), true),
};

export function storedDocument(json: unknown, file: string): { name: string; document: Document } {
  const { format, version } = Object(json);
  const name = String(format).replace(/^tensorfolio\./, '');
  if (!Object.hasOwn(DOCUMENTS, name))
    throw new InputError({
      file,
      cause: `the page does not show the format ${quoted(String(format))}`,
      fix: 'Open the report.html that was written beside it',
    });
  if (version !== 1)
    throw new InputError({ file, cause: 'it is from a later release', fix: 'Open it with that release' });
  try {
    const document = DOCUMENTS[name](json as never);
    // A file may hold anything, so all of it is laid out here once, where a fault can still be caught.
    toHtml(document, []);
    document.charts?.();
    return { name, document };
  } catch {
    throw new InputError({
      file,
      cause: `it lacks a part that every ${name} has`,
      fix: 'Give the file as it was written',
    });
  }
}
