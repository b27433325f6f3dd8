import { expect, test } from 'vitest';
import { logReturns, simpleReturns } from '../../src/market/returns.js';
import { tableOf } from './fixtures.js';

test('entry d is the return from day d to day d + 1', () => {
  const table = tableOf({ AAA: [4, 8, 4, 4] });
  expect(simpleReturns(table)).toEqual([Float64Array.of(1, -0.5, 0)]);
  expect(logReturns(table)).toEqual([Float64Array.of(Math.LN2, -Math.LN2, 0)]);
});
