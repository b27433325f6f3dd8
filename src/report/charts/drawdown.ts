import type { Backtest } from '../../trading/backtest.js';
import { chart, colours, dated, quantity, type Chart } from './chart.js';

const DRAWN_DAYS = 400;

/** How far each portfolio stood below its highest value so far. A point is the lowest of the days that it stands for. */
export function drawdownChart({ days, portfolios }: Pick<Backtest, 'days' | 'portfolios'>): Chart[] {
  const stride = Math.ceil(days.length / DRAWN_DAYS);
  const values = portfolios.flatMap(({ name, equity }) => {
    let peak = 0;
    const falls = equity.map((wealth) => wealth / (peak = Math.max(peak, wealth)) - 1);
    return days.flatMap((date, day) =>
      day % stride === 0 ? [{ series: name, date, fall: Math.min(...falls.slice(day, day + stride)) }] : [],
    );
  });
  return chart('drawdown', 'Drawdown', values, {
    mark: { type: 'line', strokeWidth: 1.5 },
    encoding: {
      x: dated('date'),
      y: quantity('fall', 'below the peak', { axis: { format: '~%' } }),
      color: colours(values),
    },
  });
}
