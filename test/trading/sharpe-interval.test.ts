import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { sharpeDifference } from '../../src/trading/sharpe-interval.js';

/** Two series with correlation 0.8 and no mean. Each keeps `memory` of its last shock. */
function pair(length, memory = 0) {
  const random = new Random(7);
  let [common, own] = [0, 0];
  const rows = range(length).map(() => {
    [common, own] = [memory * common + random.normal(), memory * own + random.normal()];
    return [common, 0.8 * common + 0.6 * own];
  });
  return [0, 1].map((k) => Float64Array.from(rows, (row) => 0.01 * row[k]));
}

// The variance of the difference is 2 (1 − ρ) / n for independent rows, and (1 + m) / (1 − m) times that with memory m.
// A width from 1,000 samples of 250 blocks has a standard error of about 5%.
test.each([0, 0.5])('with memory %d the interval is as wide as theory says', (memory) => {
  const { low, high, value } = sharpeDifference(...pair(4000, memory), 252, 1);
  const error = Math.sqrt(((252 * 2 * 0.2) / 4000) * ((1 + memory) / (1 - memory)));
  expect(Math.abs((high - low) / (2 * 1.96 * error) - 1)).toBeLessThan(0.15);
  expect(Math.abs((low + high) / 2 - value)).toBeLessThan(0.3 * error);
});

test('the same returns differ by nothing, and a few returns give no interval', () => {
  const [returns] = pair(100);
  expect(sharpeDifference(returns, returns, 252, 1)).toMatchObject({ value: 0, low: 0, high: 0 });
  expect(sharpeDifference(...pair(11), 252, 1)).toBeNull();
});
