import { validate } from '../../core/validate.js';
import { backtestDocument, withoutHindsight } from '../../report/documents/backtest.js';
import { toCsv } from '../../report/forms/csv.js';
import { drawdownChart } from '../../report/charts/drawdown.js';
import { figureLines } from '../../report/sections/plan.js';
import { planDocument } from '../../report/documents/today.js';
import { runSettingsSchema } from '../../solver/run-solver.js';
import { backtest } from '../../trading/backtest.js';
import { planToday } from '../../trading/plan-today.js';
import { SEED } from '../settings/fields.js';
import { commandLine, flags, optionsOf } from '../settings/options.js';
import type { TaskContext } from '../workers/protocol.js';
import { loadPrices } from './prices.js';
import {
  chartCards,
  download,
  firstLines,
  labelsOf,
  problemFile,
  storedReport,
  tableCards,
  type Sheet,
} from './sheet.js';
import { tradeOptions, type TradeInput } from './trade-options.js';

/** Milliseconds between updates of the page. */
const INTERVAL = 200;

/** Today's trades, as `plan` gives them, and then what the same rule would have earned, as `backtest` does. */
export async function trade(input: TradeInput, { signal, update }: TaskContext<Sheet>): Promise<Sheet> {
  const { prices, words } = await loadPrices(input.source, true);
  const warnings: string[] = [];
  const { model, words: given } = await tradeOptions(input, prices, (warning) => warnings.push(warning));
  const { seed } = validate(runSettingsSchema, optionsOf([SEED], input.values));

  const { problem, plan } = await planToday(prices, { model, seed, signal });
  const today = planDocument(problem, plan, true);
  const isFeasible = plan.status !== 'infeasible';
  const trades = isFeasible ? today.tables.filter(({ id }) => ['today', 'orders'].includes(id)) : [];
  const planned: Sheet = {
    labels: labelsOf(prices),
    summary: isFeasible
      ? figureLines(problem, { ...plan, terms: {} }).map((line) => `Today’s plan. ${line}`)
      : today.summary.slice(-1),
    warnings: [...plan.cautions, ...firstLines(warnings)],
    cards: tableCards(trades).map((card, k) =>
      trades[k].id === 'orders'
        ? { ...card, download: download('Download orders', 'orders.csv', toCsv(trades[k], today.data)) }
        : card,
    ),
    notes: today.notes,
    downloads: [problemFile(problem)],
    report: storedReport('plan', plan, today),
    commands: ['plan', 'backtest'].map((command) => commandLine(command, words, given, flags({ seed }))),
  };

  let shownAt = -Infinity;
  const onProgress = (done: number, total: number): void => {
    if (performance.now() - shownAt < INTERVAL) return;
    shownAt = performance.now();
    update({ ...planned, progress: `Backtest: ${done} of ${total} dates` });
  };
  const walked = await backtest(prices, { model, seed, signal, onProgress });
  const past = backtestDocument(walked, true);
  const [equity, ...others] = past.charts!();
  const honest = withoutHindsight(walked.portfolios);
  const charts = [equity, ...drawdownChart({ days: walked.days, portfolios: honest }), ...others];
  const notes = [...new Set([...walked.cautions, ...past.summary.slice(1), ...past.notes, ...today.notes])];
  return {
    ...planned,
    labels: [...planned.labels, 'Hindsight only where it says so'],
    summary: [past.summary[0], ...planned.summary],
    cards: [
      ...planned.cards,
      ...chartCards(charts.slice(0, 3)),
      ...tableCards(past.tables.slice(0, 1)),
      ...chartCards(charts.slice(3)),
    ],
    notes,
    report: storedReport('backtest', walked, {
      ...past,
      cautions: [...plan.cautions, ...walked.cautions],
      tables: [...trades, ...past.tables.filter(({ id }) => id !== 'orders')],
      charts: () => charts,
    }),
  };
}
