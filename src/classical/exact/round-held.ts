import { range } from '../../core/arrays.js';
import { firstTrade, type HullModel } from '../relaxation/hull/model.js';
import type { Box } from '../relaxation/period-projection.js';
import { HOLDINGS } from './defaults.js';

/**
 * Whole units near some fractional ones, in which the same assets are held. Each period rounds its trades, so that a
 * holding that stays put is not traded. It then steps towards the rows that it misses, one unit or two at a time, by the
 * steps that stray least. The result may still miss a limit.
 */
export function roundHeld(model: HullModel, { lower, upper }: Box, wanted: Float64Array): Int32Array {
  const { assets, periods, least, initial } = model;
  const plan = new Int32Array(wanted.length);
  for (let t = 0, first = 0; t < periods; t++, first += assets) {
    const rows = model.rows.filter(({ period, measure }) => period === t && measure !== 'held');
    const units = plan.subarray(first, first + assets);
    const before = t === 0 ? initial : plan.subarray(first - assets, first);
    const held = range(assets).filter((n) => 2 * wanted[first + n] >= least[n]);
    const allowed = (n: number, value: number): number =>
      Math.min(upper[first + n], Math.max(lower[first + n], least[n], value));
    const drift = (n: number): number => (t === 0 ? 0 : before[n] - wanted[first - assets + n]);
    for (const n of held) units[n] = allowed(n, Math.round(wanted[first + n] + drift(n)));

    const usage = (n: number, value: number): number[] =>
      rows.map(({ measure, weights }) => weights[n] * (measure === 'units' ? value : firstTrade(before[n], value)));
    const totals = rows.map(() => 0);
    units.forEach(
      (value, n) => (value > 0 || before[n] > 0) && usage(n, value).forEach((own, r) => (totals[r] += own)),
    );
    const still = { n: -1, step: 0, stray: 0, change: rows.map(() => 0) };
    const missedAfter = (one: typeof still, other: typeof still): number => {
      let missed = 0;
      for (let r = 0; r < rows.length; r++) {
        const total = totals[r] + one.change[r] + other.change[r];
        // The turnover weighs less, so that the budget is met first.
        missed += Math.max(0, rows[r].min - total, total - rows[r].max) * (rows[r].measure === 'traded' ? 0.4 : 1);
      }
      return missed;
    };
    for (let turn = 0, now; (now = missedAfter(still, still)) > 0 && turn < HOLDINGS.repairs; turn++) {
      const moves = held
        .flatMap((n) => [1, -1].map((step) => ({ n, step })))
        .filter(({ n, step }) => allowed(n, units[n] + step) === units[n] + step)
        .map(({ n, step }) => {
          const [from, to] = [usage(n, units[n]), usage(n, units[n] + step)];
          const trades = firstTrade(before[n], units[n] + step) - firstTrade(before[n], units[n]);
          const stray = Math.abs(units[n] + step - wanted[first + n]) + trades + (units[n] === before[n] ? 1 : 0);
          return { n, step, stray, change: to.map((value, r) => value - from[r]) };
        })
        .sort((a, b) => a.stray - b.stray);
      const helps = (one: typeof still, other: typeof still): boolean =>
        one.n !== other.n && missedAfter(one, other) < now - 1e-9;
      const alone = moves.find((move) => helps(move, still));
      const few = moves.slice(0, HOLDINGS.pairedSteps);
      const one = alone ?? few.find((move) => few.some((other) => helps(move, other)));
      if (!one) break;
      for (const { n, step, change } of alone ? [one] : [one, few.find((move) => helps(one, move))!]) {
        units[n] += step;
        change.forEach((value, r) => (totals[r] += value));
      }
    }
  }
  return plan;
}
