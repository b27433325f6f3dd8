// Today's trades, as `plan` gives them, and then what the same rule would have earned, as `backtest` does.
import { changing, InputError } from '../../core/errors.js';
import { given, without } from '../../flags/flag.js';
import { runFlags } from '../../flags/running.js';
import { ordersFlag, tradingFlags, tradingOptions } from '../../flags/trading.js';
import type { PriceTable } from '../../market/prices.js';
import { settingsOfLimits } from '../../problems/dynamic/named-rules.js';
import { drawdownChart } from '../../report/charts/drawdown.js';
import { backtestDocument, withoutHindsight } from '../../report/documents/backtest.js';
import { NONE_FOUND } from '../../report/documents/result.js';
import { planDocument } from '../../report/documents/today.js';
import { boundLine, figureLines } from '../../report/sections/plan.js';
import { backtest, type Backtest } from '../../trading/backtest.js';
import { planToday, type TodaysPlan } from '../../trading/plan-today.js';
import type { Request } from '../settings/request.js';
import { viewTask, type Command, type Watched } from './command.js';
import {
  chartCards,
  csvFile,
  folded,
  jsonFile,
  problemFile,
  tableCard,
  tableCards,
  withIds,
  type Findings,
} from './sheet.js';

const FLAGS = { ...tradingFlags, ...runFlags, ...ordersFlag('') };

type Trading = Command<typeof FLAGS>;

/** Milliseconds between updates of the page. */
const INTERVAL = 200;

/** Limits that leave no plan are a failure, with their controls as its remedies. */
function checkFeasible({ status, conflict, notes }: TodaysPlan, limits: string[]): void {
  if (status !== 'infeasible') return;
  const cause = conflict ? notes[0] : NONE_FOUND.split('.')[0];
  const remedies = changing(...(conflict ? settingsOfLimits(conflict) : limits));
  throw new InputError({ cause: cause.replace(/\.$/, ''), fix: 'There are no orders: loosen a limit', remedies });
}

async function planned(command: Trading, prices: PriceTable, signal: AbortSignal): Promise<Findings> {
  const { values, workspace } = command;
  const model = await tradingOptions(workspace, values, prices);
  const { problem, plan: bare } = await planToday(prices, { model, ...given(values, runFlags), signal });
  const commands = [command.line('plan', FLAGS)];
  if (signal.aborted)
    return {
      lacking: 'The plan was not finished, so there are no orders.',
      summary: [],
      cards: [],
      notes: [],
      commands,
    };
  checkFeasible(
    bare,
    ['floor', 'ceiling', 'maxAssets', 'minWeight', 'maxTurnover', 'groupLimit'].filter((key) => key in values),
  );
  const plan = workspace.remarks.addedTo(bare);
  const document = planDocument(problem, plan, true);
  const { tables, data } = document;
  const trades = [
    ...withIds(tables, 'orders').map((table) => tableCard(table, csvFile('Download orders', table, data))),
    ...tableCards(withIds(tables, 'today')),
  ];
  const ended =
    values.to === undefined
      ? []
      : [`The plan is for ${prices.dates.at(-1)}, as --to ends the prices there. For today's orders, leave it empty.`];
  return {
    hasOrders: true,
    cautions: [...ended, ...plan.cautions],
    summary: [`The plan: ${[boundLine(plan), ...figureLines(problem, { ...plan, terms: {} })].join(' ')}`],
    cards: [
      ...trades,
      ...tableCards(withIds(tables, 'prospects', 'limit-costs', 'groups')),
      ...folded(
        'The estimates behind the orders, and the later periods',
        tableCards(withIds(tables, 'estimates', 'ahead')),
      ),
    ],
    notes: document.notes,
    downloads: [problemFile(problem), jsonFile('Result file', 'plan.json', plan)],
    report: { name: 'plan', json: plan, document },
    commands,
  };
}

function withBacktest(today: Findings, walked: Backtest, line: string): Findings {
  const past = backtestDocument(walked, true);
  const [equity, ...others] = past.charts!();
  const charts = [...drawdownChart({ days: walked.days, portfolios: withoutHindsight(walked.portfolios) }), ...others];
  const warnings = walked.cautions.filter((own) => !today.cautions!.includes(own));
  const plan = today.report!.document;
  const history = past.tables.map((table) =>
    table.id === 'performance' ? table : { ...table, id: `backtest-${table.id}` },
  );
  const summary = [...today.summary, `The backtest: ${past.summary[0]}`];
  const notes = [...new Set([...past.summary.slice(1), ...past.notes, ...today.notes])];
  return {
    ...{ ...today, summary, notes },
    labels: ['Hindsight only where it says so'],
    cards: [
      ...today.cards,
      ...(warnings.length > 0 ? [{ id: 'backtest-warnings', title: 'Warnings of the backtest', warnings }] : []),
      ...chartCards([equity]),
      ...tableCards(history.slice(0, 1)),
      ...folded('More of the backtest', chartCards(charts)),
    ],
    report: {
      name: 'backtest',
      json: walked,
      document: {
        ...past,
        cautions: warnings.map((warning) => `Backtest. ${warning}`),
        summary,
        notes,
        tables: [...plan.tables, ...history],
        charts: () => [equity, ...charts],
      },
    },
    commands: [...today.commands!, line],
  };
}

async function walk(
  command: Trading,
  prices: PriceTable,
  today: Findings,
  { signal, show }: Watched<Request>,
): Promise<Backtest> {
  const { values, workspace } = command;
  let shownAt = -Infinity;
  const onProgress = (done: number, total: number): void => {
    if (performance.now() - shownAt < INTERVAL) return;
    shownAt = performance.now();
    show({ ...today, report: undefined, progress: `Backtest: ${done} of ${total} dates` });
  };
  const model = await tradingOptions(workspace, values, prices, { isUndated: true });
  return backtest(prices, { model, ...given(values, runFlags), signal, onProgress });
}

export const trade = viewTask('plan', FLAGS, async (command, watched) => {
  const prices = await command.prices({ keepPartial: true });
  const found = await planned(command, prices, watched.signal);
  if (!found.report) return found;
  const today = { ...found, lacking: 'The plan and its orders were finished, but the backtest was not.' };
  try {
    const history = command.values.orders ? ['--orders', 'backtest-orders.csv'] : [];
    return withBacktest(
      today,
      await walk(command, prices, today, watched),
      command.line('backtest', without(FLAGS, 'orders'), undefined, ...history),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      ...today,
      cautions: [...today.cautions!, `There is no backtest, as ${error.fault.cause}. ${error.fault.fix}.`],
    };
  }
});
