import { validate } from '../../core/validate.js';
import { readAssetValues } from '../../market/read/asset-values.js';
import type { Meaning } from '../../market/read/value-headings.js';
import { backtestDocument } from '../../report/backtest.js';
import { toCsv } from '../../report/csv.js';
import { drawdownChart } from '../../report/drawdown-chart.js';
import { planDocument } from '../../report/today.js';
import { runSettingsSchema } from '../../solver/run-solver.js';
import { backtest } from '../../trading/backtest.js';
import { planToday } from '../../trading/plan-today.js';
import type { Values } from '../settings/field.js';
import { GROUPING, SEED, TRADE_MODEL, tradeFields } from '../settings/fields.js';
import { commandLine, flags, optionsOf } from '../settings/options.js';
import type { TaskContext } from '../workers/protocol.js';
import { inputFile } from './input-file.js';
import { loadPrices, pathOf, type Source } from './prices.js';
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

export interface TradeInput {
  source: Source;
  values: Values;
  holdings?: File;
  forecasts?: File;
}

/** Milliseconds between updates of the page. */
const INTERVAL = 200;

/** Today's trades, as `plan` gives them, and then what the same rule would have earned, as `backtest` does. */
export async function trade(
  { source, values, holdings, forecasts }: TradeInput,
  { signal, update }: TaskContext<Sheet>,
): Promise<Sheet> {
  const { prices, words } = await loadPrices(source);
  const warnings: string[] = [];
  const byAsset = async (file: File, meaning: Meaning): Promise<Record<string, number>> =>
    Object.fromEntries(
      await readAssetValues(inputFile(file), { meaning, onWarning: (warning) => warnings.push(warning) }),
    );
  const options = {
    ...optionsOf([TRADE_MODEL, ...tradeFields(values.model)], values),
    ...(values.model !== 'shares' && optionsOf(GROUPING, source.values)),
  };
  const model = {
    ...options,
    ...(holdings && { holdings: await byAsset(holdings, 'shares') }),
    ...(forecasts && { expectedReturns: await byAsset(forecasts, 'figures') }),
  };
  const { seed } = validate(runSettingsSchema, optionsOf([SEED], values));
  const given = flags({
    ...options,
    holdings: holdings && pathOf(holdings),
    expectedReturns: forecasts && pathOf(forecasts),
    seed,
  });

  const { problem, plan } = await planToday(prices, { model, seed, signal });
  const today = planDocument(problem, plan, true);
  const orders = plan.status === 'infeasible' ? [] : today.tables.slice(0, 1);
  const planned: Sheet = {
    labels: labelsOf(prices),
    summary: plan.status === 'infeasible' ? today.summary.slice(-1) : [],
    warnings: firstLines(warnings),
    cards: tableCards(orders).map((card, k) => ({
      ...card,
      download: download('Download orders', 'orders.csv', toCsv(orders[k], today.data)),
    })),
    notes: plan.notes,
    downloads: [problemFile(problem)],
    report: storedReport('plan', plan, today),
    commands: ['plan', 'backtest'].map((command) => commandLine(command, words, given)),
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
  const honest = walked.portfolios.filter(({ name }) => !name.startsWith('hindsight'));
  const charts = [equity, ...drawdownChart({ days: walked.days, portfolios: honest }), ...others];
  const notes = [...new Set([...past.summary.slice(1), ...past.notes, ...plan.notes])];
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
    report: storedReport('backtest', walked, { ...past, tables: [...orders, ...past.tables], charts: () => charts }),
  };
}
