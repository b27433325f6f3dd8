import { expect, test } from 'vitest';
import { planToday, prepare, syntheticMarket } from '../../src/index.js';
import { sliceDays } from '../../src/market/window.js';

const pricesOf = (assets, rows) => sliceDays(syntheticMarket({ assets, years: 5 }), 0, rows);

/** Each remedy that names a value, as the options that it changes. */
const REMEDIES = {
  size: /smaller size \((\w+) fits\)/,
  clusters: /--clusters (\d+)/,
  periodDays: /--period-days \((\d+) fits\)/,
  window: /--window \(at most (\d+)\)/,
  periods: /--periods \(at most (\d+)\)/,
  start: /(?:--start \(|date from \S+ to )([\d-]+)/,
  holdOut: /--hold-out \(([\d.]+)/,
};

/** Takes each remedy of a refusal, and gives those that there were. */
async function followed(call, options) {
  const { fault } = await (async () => call(options))().catch((error) => error);
  const remedies = Object.entries(REMEDIES).flatMap(([key, pattern]) => {
    const value = pattern.exec(fault.fix)?.[1];
    return value === undefined ? [] : [[key, Number.isNaN(Number(value)) ? value : Number(value)]];
  });
  for (const [key, value] of remedies) await call({ ...options, [key]: value });
  return Object.fromEntries(remedies);
}

const FRICTIONS = { model: 'frictions', risk: 0, maxUnits: 2, window: 30, periods: 10 };

test.each([
  [6, 700, { size: 'XXL' }, { size: 'M' }],
  [8, 700, { size: 'XXL' }, { size: 'XL', periodDays: 12 }],
  [6, 700, { size: 'XXL', clusters: 'all' }, { size: 'XL', periodDays: 12 }],
  [6, 1200, { size: 'XXL' }, { size: 'M', clusters: 6 }],
  // Two assets of three bits cannot hold the budget of 15.
  [2, 1200, { size: 'XXL' }, { size: '2x53x3x14' }],
  [8, 50, { size: 'XS' }, { size: '3x1x1x2', periodDays: 14 }],
  [8, 20, { size: 'XS' }, {}],
  [3, 35, FRICTIONS, { periods: 4, window: 24 }],
  [3, 10, FRICTIONS, {}],
  [3, 50, { ...FRICTIONS, start: '2015-03-05' }, { periods: 4, start: '2015-02-25' }],
  [3, 50, { ...FRICTIONS, start: '2015-01-08' }, { window: 5, start: '2015-02-25' }],
  [3, 50, { model: 'shares', window: 60 }, { window: 49 }],
  [3, 2, { model: 'shares' }, {}],
  [30, 50, { model: 'strategies' }, { holdOut: expect.closeTo(0.2, 1) }],
  [30, 30, { model: 'strategies' }, {}],
])('on %i assets and %i rows, every remedy for %j works', async (assets, rows, options, remedies) => {
  const prices = pricesOf(assets, rows);
  expect(await followed((given) => prepare(prices, given), options)).toEqual(remedies);
});

test("every remedy for a plan's size works", async () => {
  const call = (model) => planToday(pricesOf(6, 300), { model, solver: 'myopic', bound: false });
  expect(await followed(call, { size: 'L' })).toEqual({ size: 'M', clusters: 6 });
});
