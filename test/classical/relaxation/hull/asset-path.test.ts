import { expect, test } from 'vitest';
import { AssetPath } from '../../../../src/classical/relaxation/hull/asset-path.js';
import { range, sum } from '../../../../src/core/arrays.js';
import { Random } from '../../../../src/core/random.js';

/** From a fraction, the first trade follows the chord between whole units. */
function traded(t, from, to) {
  const [below, share] = [Math.floor(to), to % 1];
  return t > 0 ? Math.abs(to - from) : (1 - share) * Math.abs(below - from) + share * Math.abs(below + 1 - from);
}

const stepCost = (path, t, from, to) =>
  path.fee[t] * traded(t, from, to) +
  path.tradeSquare[t] * (to - from) ** 2 +
  (to > 0 ? path.square[t] * to * to + path.linear[t] * to + path.fixed[t] : 0);

test('the cheapest path costs what it says, and no path on a fine grid is cheaper', () => {
  const random = new Random(3);
  const any = (...values) => values[random.below(values.length)];
  const paths = range(6).map((k) => new AssetPath(k + 1));
  for (const trial of range(1500)) {
    const path = paths[trial % 6];
    const periods = range(path.units.length);
    const [initial, curved, impact] = [any(0, 0, 1, 2.3, 7.5), any(0, 1), any(0, 0, 1, 1e-12)];
    for (const t of periods) {
      path.optional[t] = any(1, 1, 1, 0);
      path.low[t] = any(1, 2, 3);
      path.high[t] = any(path.low[t], 4, 6, 6, path.optional[t] ? 0 : 5);
      path.square[t] = curved * any(0, random.uniform());
      path.linear[t] = 2 * random.normal() - 1;
      path.fixed[t] = any(0, 3 * random.uniform(), random.normal());
      path.fee[t] = any(0, 1, 3 * random.uniform());
      path.tradeSquare[t] = impact * any(0, random.uniform());
    }
    const allows = (t, units) => (units === 0 ? path.optional[t] === 1 : units >= path.low[t] && units <= path.high[t]);
    let reached = [{ units: initial, cost: 0 }];
    for (const t of periods) {
      const from = reached;
      reached = range(25)
        .map((k) => k / 4)
        .filter((units) => allows(t, units))
        .map((units) => ({ units, cost: Math.min(...from.map((b) => b.cost + stepCost(path, t, b.units, units))) }));
    }

    const least = path.solve(initial);
    const own = sum(periods.map((t) => stepCost(path, t, path.units[t - 1] ?? initial, path.units[t])));
    expect(periods.every((t) => allows(t, path.units[t]))).toBe(true);
    expect(own).toBeCloseTo(least, 11);
    expect(least).toBeLessThanOrEqual(Math.min(...reached.map(({ cost }) => cost)) + 1e-12);
  }
});
