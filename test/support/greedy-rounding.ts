import { argmin, dot } from '../../src/core/arrays.js';

/** The usual allocation without fees: round down, then keep buying the affordable share that is furthest short in money. */
export function greedyRounding({ spec: { prices, cash } }, continuous: number[]): Int32Array {
  const shares = Int32Array.from(continuous, Math.floor);
  for (let left = cash - dot(shares, prices); ;) {
    const surplus = continuous.map((wanted, n) =>
      prices[n] > left || wanted <= 0 ? Infinity : (shares[n] - wanted) * prices[n],
    );
    const n = argmin(surplus);
    if (surplus[n] === Infinity) return shares;
    shares[n]++;
    left -= prices[n];
  }
}
