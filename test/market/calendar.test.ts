import { describe, expect, test } from 'vitest';
import { mean, range, variance } from '../../src/core/arrays.js';
import { backtest, planToday, prepare, score, syntheticMarket } from '../../src/index.js';
import { calendarOf, periodsPerYear } from '../../src/market/calendar.js';
import { yearlyMoments } from '../../src/market/estimators.js';
import { simpleReturns } from '../../src/market/returns.js';
import { selectWindow, sliceDays } from '../../src/market/window.js';
import { dayNumber, dayOfWeek, isoDate, isWeekday } from '../../src/table/day-numbers.js';
import { walk } from './fixtures.js';

const MONDAY = dayNumber(2024, 1, 1);
const everyDay = (count: number) => range(count).map((day) => MONDAY + day);
const months = (count: number, step = 1) => range(count).map((k) => Date.UTC(2015, step * k + 1, 0) / 86_400_000);

/** A table as a user might build it, which states no calendar. */
const tableOn = (days: number[], count = 3) => ({
  dates: days.map(isoDate),
  assets: range(count).map((n) => `A${n}`),
  prices: range(count).map((n) => Float64Array.from(walk(days.length, n + 1))),
  source: 'test',
  synthetic: true,
});

test.each<[string, number[], string, number]>([
  ['weekdays', everyDay(90).filter(isWeekday), '5-day', 252],
  ['Friday and Tuesday', [MONDAY + 4, MONDAY + 8], '5-day', 252],
  ['Sunday to Thursday', everyDay(90).filter((day) => dayOfWeek(day) < 5), '5-day', 252],
  ['a special Saturday', everyDay(90).filter((day) => isWeekday(day) || day === MONDAY + 5), '5-day', 252],
  ['a closure', everyDay(40).filter((day) => isWeekday(day) && Math.abs(day - MONDAY - 20) > 6), '5-day', 252],
  ['every day', everyDay(9), '7-day', 365],
  ['Sunday to Friday', everyDay(701).filter((day) => dayOfWeek(day) < 6), 'irregular', 313],
  ['Fridays, and a Thursday', range(20).map((k) => MONDAY + 4 + 7 * k - Number(k === 9)), 'weekly', 52],
  ['fortnights', range(20).map((k) => MONDAY + 14 * k), 'irregular', 26.1],
  ['month ends', months(5), 'monthly', 12],
  ['quarters', months(9, 3), 'quarterly', 4],
  ['years', months(4, 12), 'yearly', 1],
  ['nine years monthly, then one daily', [...months(108), ...everyDay(366).filter(isWeekday)], 'irregular', 37.2],
])('the calendar of %s', (_, days, frequency, periodsPerYear) => {
  expect(calendarOf(days)).toEqual({ frequency, periodsPerYear });
});

test('a slice keeps the calendar of the whole, and daily share prices state none', () => {
  expect(periodsPerYear(sliceDays(tableOn(everyDay(30)), 0, 4))).toBe(365);
  expect(selectWindow(tableOn(everyDay(30)), { to: '2024-01-04' }).periodsPerYear).toBe(365);
  expect(selectWindow(syntheticMarket(), { from: '2020' })).not.toHaveProperty('periodsPerYear');
  expect(periodsPerYear(selectWindow(tableOn(months(9)), { periodsPerYear: 252 }))).toBe(252);
  expect(() => prepare({ ...tableOn(months(9)), periodsPerYear: 0 })).toThrow('periodsPerYear');
});

test('shares beside assets that trade at weekends have the yearly figures of their own days', () => {
  const days = everyDay(362);
  const open = days.filter((day) => isWeekday(day) && day % 40 !== 7);
  const [share, table] = [tableOn(open, 1), tableOn(days, 2)];
  table.prices[0] = Float64Array.from(days, (day) => share.prices[0][open.findLastIndex((each) => each <= day)]);
  const [own, coin] = [simpleReturns(share)[0], simpleReturns(table)[1]];
  const { returns, covariance } = yearlyMoments(table, { estimator: 'sample' });
  expect([...returns]).toEqual([252 * mean(own), 365 * mean(coin)].map((value) => expect.closeTo(value, 12)));
  expect(covariance[0] / (252 * variance(own))).toBeCloseTo(1, 2);
  expect(covariance[3]).toBeCloseTo(365 * variance(coin), 12);
  const given = yearlyMoments(table, { estimator: 'sample', expectedReturns: { A0: 0.05, A1: 0.2 } });
  expect([...given.returns]).toEqual([expect.closeTo(0.05, 12), expect.closeTo(0.2, 12)]);
});

describe('on monthly prices', () => {
  const table = tableOn(months(37));

  test('a backtest looks back a year, trades every month, and annualises by 12', async () => {
    const { dates, portfolios } = await backtest(table, { model: { size: '3x1x2x3', fee: 0 } });
    expect(dates).toEqual(table.dates.slice(12, 36));
    const wealth = range(25).map((k) => mean(table.prices.map((prices) => prices[12 + k] / prices[12])));
    const returns = range(24).map((k) => wealth[k + 1] / wealth[k] - 1);
    expect(portfolios.find(({ name }) => name === 'buy and hold')).toMatchObject({
      return: expect.closeTo(Math.sqrt(wealth[24]) - 1, 10),
      volatility: expect.closeTo(Math.sqrt(12 * variance(returns)), 10),
    });
  });

  test("a plan's periods are months, each with a twelfth of a yearly return", async () => {
    const model = { clusters: 'all', expectedReturns: { A0: 0.12, A1: 0.24, A2: 0 } };
    const { spec } = (await planToday(table, { model, bound: false })).problem;
    expect(spec.periods).toEqual([table.dates[36], '+1 month', '+2 months']);
    expect(spec.returns[0]).toEqual([0.01, 0.02, 0].map((value) => expect.closeTo(value, 12)));
    expect(prepare(table, { size: '3x2x2x3' }).periods).toEqual(table.dates.slice(12, 14));
    expect(() => prepare(table, { size: '3x30x2x3' })).toThrow('needs 43 months of prices');
  });

  test("the frictions model's rates and Sharpe ratio are a month's", async () => {
    const options = { model: 'frictions', risk: 0, maxUnits: 2, periods: 2 } as const;
    const problem = prepare(table, options);
    expect(problem.spec).toMatchObject({ periodsPerYear: 12, cashRate: expect.closeTo(0.0021, 12) });
    const daily = prepare({ ...table, periodsPerYear: 252 }, { ...options, window: 12, cashRate: 0.0021, loanRate: 0 });
    const plan = { holdings: range(2).map(() => [1, 0, 0]) };
    const [a, b] = await Promise.all([problem, daily].map((each) => score(each, plan, { bound: false })));
    expect(a.metrics.sharpe / b.metrics.sharpe).toBeCloseTo(Math.sqrt(12 / 252), 10);
  });
});
