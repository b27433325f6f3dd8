import { INTERRUPTED } from '../../core/progress.js';
import { counted } from '../../core/wording.js';
import type { Backtest } from '../../trading/backtest.js';
import { chart, colours, dated, holdingsChart, logarithmic, type Chart } from '../charts/chart.js';
import { fixed, percent, type Document, type Table } from '../document.js';
import { dataLabel } from '../sections/labels.js';
import { orderHistoryTable } from '../sections/orders.js';
import { listLine } from '../sections/plan.js';

const DRAWN_DAYS = 600;

export const withoutHindsight = (portfolios: Backtest['portfolios']): Backtest['portfolios'] =>
  portfolios.filter(({ name }) => !name.startsWith('hindsight'));

function charts({ assets, dates, weights, days, portfolios }: Backtest): Chart[] {
  const drawn = [...days.keys()].filter(
    (day) => day % Math.ceil(days.length / DRAWN_DAYS) === 0 || day === days.length - 1,
  );
  const curves = (id: string, title: string, shown: Backtest['portfolios']): Chart[] => {
    const values = shown.flatMap(({ name, equity }) =>
      drawn.map((day) => ({ series: name, date: days[day], equity: Math.max(1e-6, equity[day]) })),
    );
    const y = { ...logarithmic('equity', 'wealth, from 1'), scale: { type: 'log', nice: false } };
    return chart(id, title, values, {
      mark: { type: 'line', strokeWidth: 1.5 },
      encoding: { x: dated('date'), y, color: colours(values) },
    });
  };
  return [
    ...curves('equity', 'Wealth after fees', withoutHindsight(portfolios)),
    ...curves('equity-with-hindsight', 'Wealth, beside hindsight', portfolios),
    ...holdingsChart('weights', 'Weights after each rebalancing', 'weight', dates, assets, weights),
  ];
}

function sharpeLines({ sharpeDifference: difference }: Backtest): string[] {
  if (!difference) return [];
  const { value, low, high, confidence } = difference;
  const signed = (figure: number): string => `${figure > 0 ? '+' : ''}${figure.toFixed(2)}`;
  const verdict = low <= 0 && high >= 0 ? ', so chance could explain it' : '';
  return [
    `The plan's Sharpe ratio less equal weight's is ${signed(value)}; its ${100 * confidence}% interval by block bootstrap is ${signed(low)} to ${signed(high)}${verdict}.`,
  ];
}

export function backtestDocument(backtest: Backtest, forFile: boolean): Document {
  const { data, solver, seed, assets, dates, weights, days, portfolios, orders, binding, notes } = backtest;
  // Stored backtests of earlier releases have none.
  const { cautions = [] } = backtest;
  const hasBenchmark = portfolios[0].trackingError !== undefined;
  const [share, isCut] = [percent(1), cautions.includes(INTERRUPTED)];
  const performance: Table = {
    id: 'performance',
    title: 'Annualised, after fees',
    ...(isCut && {
      legend: [
        `* It was interrupted, so these figures rest on only ${counted(days.length - 1, 'day')}, and say little of a year.`,
      ],
    }),
    header: [
      'portfolio',
      'return',
      'volatility',
      'Sharpe',
      'drawdown',
      'turnover',
      'fees',
      ...(hasBenchmark ? ['tracking error', 'information ratio'] : []),
    ],
    rows: portfolios.map((each) => [
      isCut ? `${each.name}*` : each.name,
      share(each.return),
      share(each.volatility),
      fixed(2)(each.sharpe),
      share(each.drawdown),
      percent(0)(each.turnover),
      percent(2)(each.fees),
      ...(hasBenchmark ? [share(each.trackingError), fixed(2)(each.informationRatio)] : []),
    ]),
  };
  const held: Table = {
    id: 'weights',
    title: 'Weights after each rebalancing',
    header: ['date', ...assets],
    rows: dates.map((date, k) => [date, ...weights[k].map(share)]),
  };
  return {
    title: `${data.hindsight ? 'Backtest' : 'Walk-forward backtest'} on ${dataLabel(data)}`,
    data: dataLabel(data),
    cautions,
    summary: [
      `${counted(assets.length, 'asset')}, ${days[0]} to ${days.at(-1)}; ${counted(dates.length, 'rebalancing')} by ${solver}, seed ${seed}.`,
      ...notes.filter((note) => !cautions.includes(note)),
      ...listLine(
        'Limits that bind',
        binding.map((each) => `${each.limit} (${each.dates.length} of ${counted(dates.length, 'date')})`),
      ),
    ],
    tables: forFile ? [performance, held, ...(orders ? [orderHistoryTable(orders)] : [])] : [performance],
    notes: [
      ...sharpeLines(backtest),
      'Sharpe is over the rate on cash, which is 0 without --cash-rate. Turnover counts purchases and sales, and like fees is a share of wealth a year.',
    ],
    charts: () => charts(backtest),
  };
}
