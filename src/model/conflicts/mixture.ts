// Whether some mixture of portfolios meets the limits on average. If none does, no portfolio does.
import { argmin, dot, range, sum } from '../../core/arrays.js';

/** `[asset][choice][row]`: what each choice of an asset's holding uses of each row. */
export type Choices = number[][][];

/** A portfolio, as the index of each asset's choice, with its share of a mixture. */
export interface Part {
  share: number;
  picks: number[];
}

/** Steps of arithmetic that are left, and whether the time is up before those are. */
export interface Allowance {
  steps: number;
  isLate?(): boolean;
}

/** A miss below this share of a row's range may be rounding. */
const TOLERANCE = 1e-10;

/** Scaled misses lie within ±1, so adding this makes every one positive. */
const SHIFT = 2;

/**
 * Finds a mixture whose use of each row is at most its cap. It gives `none` only with a proof: prices on the rows at which
 * even the cheapest portfolio costs more than the caps are worth. Undefined if the allowance runs out first.
 *
 * This is a game in which one side picks a portfolio and the other a row, and the payoff is the miss. With the payoffs
 * M shifted above 0, it is the linear programme max Σy, My ≤ 1, y ≥ 0, solved here by the revised simplex method. The
 * column that enters is the cheapest portfolio at the current prices, in which each asset chooses for itself.
 */
export function mixtureWithin(choices: Choices, caps: number[], allowance: Allowance): Part[] | 'none' | undefined {
  const rows = range(caps.length);
  const scales = rows.map(
    (k) =>
      Math.abs(caps[k]) + sum(choices.map((own) => own.reduce((most, uses) => Math.max(most, Math.abs(uses[k])), 0))) ||
      1,
  );
  const stepsOfPivot = caps.length * (caps.length + sum(choices.map(({ length }) => length + 1)));
  // Row i of the basis holds the portfolio `basis[i]` at `levels[i]`, or else a slack.
  const basis: (number[] | undefined)[] = rows.map(() => undefined);
  const inverse = rows.map((i) => rows.map((k) => Number(i === k)));
  const levels = rows.map(() => 1);

  while ((allowance.steps -= stepsOfPivot) > 0 && !allowance.isLate?.()) {
    const total = sum(rows.map((i) => (basis[i] ? levels[i] : 0)));
    if (1 / total <= SHIFT + TOLERANCE)
      return rows.flatMap((i) => (basis[i] ? [{ share: levels[i] / total, picks: basis[i] }] : []));
    const prices = rows.map((k) => sum(rows.map((i) => (basis[i] ? inverse[i][k] : 0))));
    const lowest = argmin(prices);
    let picks: number[] | undefined;
    let column = rows.map((k) => Number(k === lowest));
    if (prices[lowest] > -TOLERANCE) {
      const worth = prices.map((price) => Math.max(0, price));
      const perUse = worth.map((price, k) => price / scales[k]);
      const cheapest = (picks = choices.map((own) => argmin(own.map((uses) => dot(perUse, uses)))));
      const misses = rows.map((k) => (sum(choices.map((own, n) => own[cheapest[n]][k])) - caps[k]) / scales[k]);
      if (dot(worth, misses) > (TOLERANCE / 2) * sum(worth)) return 'none';
      column = misses.map((miss) => miss + SHIFT);
    }
    const rates = inverse.map((row) => dot(row, column));
    const leaving = argmin(rows.map((i) => (rates[i] > TOLERANCE ? Math.max(0, levels[i]) / rates[i] : Infinity)));
    basis[leaving] = picks;
    levels[leaving] /= rates[leaving];
    inverse[leaving] = inverse[leaving].map((entry) => entry / rates[leaving]);
    for (const i of rows) {
      if (i === leaving) continue;
      levels[i] -= rates[i] * levels[leaving];
      for (const k of rows) inverse[i][k] -= rates[i] * inverse[leaving][k];
    }
  }
  return undefined;
}
