import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { syntheticMarket } from '../../src/index.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const { dates, prices } = syntheticMarket({ assets: 4, years: 1 });

/** GONE stops on row 150, and NEW starts on row 100. */
function folder() {
  const isBlank = (n, day) => (n === 2 && day > 150) || (n === 3 && day < 100);
  const rows = dates.map((date, day) => [
    date,
    ...prices.map((series, n) => (isBlank(n, day) ? '' : series[day].toFixed(2))),
  ]);
  return scratchFolder({
    'p.csv': ['Date,AAA,=1+1,GONE,NEW', ...rows].join('\n'),
    'held.csv': 'Symbol,Quantity\nAAA,100\nCash,2500\n',
    'views.csv': `date,asset,forecast\n${dates[0]},=1+1,90%\n`,
    'fees.csv': 'asset,fee\nAAA,0.5%\n*,10 bp\n',
  });
}

const run = (line, cwd) => tensorfolio(`${line} --window 60`.split(' '), { cwd });
const ordersIn = (cwd) => parse(readFileSync(join(cwd, 'o.csv')), { columns: true });

test('plan writes the orders that it reports, with names as text', async () => {
  const cwd = folder();
  const line = 'plan p.csv --window 60 --holdings held.csv --forecasts views.csv --fee fees.csv --orders o.csv';
  const { orders, notes } = await tensorfolioJson(line.split(' '), { cwd });
  expect(ordersIn(cwd).slice(0, 2)).toMatchObject([
    { order: 'sell', asset: 'AAA', shares: `${-orders[0].shares}`, fee: `${orders[0].fee}` },
    { order: 'buy', asset: "'=1+1", shares: `${orders[1].shares}` },
  ]);
  expect(orders[0].fee).toBeCloseTo(-0.005 * orders[0].amount, 9);
  expect(notes).toContain('Left out, as their prices have stopped: GONE.');
});

test('backtest keeps the assets that start late or stop, and writes each order with its date', async () => {
  const cwd = folder();
  const { stdout } = await run('backtest p.csv --floor 5% --orders o.csv', cwd);
  expect(stdout).toMatch(/window of prices: NEW[^]*last one: GONE[^]*95% interval by block bootstrap/);
  const orders = ordersIn(cwd);
  expect(orders.findLast(({ asset }) => asset === 'GONE')).toMatchObject({
    date: dates[151],
    order: 'sell',
    price: `${Number(prices[2][150].toFixed(2))}`,
  });
  expect(orders.find(({ asset }) => asset === 'NEW').date).toBe(dates[165]);
});

test.each([
  ['plan p.csv --orders o.csv', 2, 'Give --holdings, --cash or both'],
  ['plan p.csv --holdings held.csv --orders held.csv', 2, 'is an input'],
  ['plan p.csv --holdings held.csv --ceiling 40% --max-assets 2 --orders o.csv', 3, 'o.csv was not written'],
])('%s writes no orders', async (line, status, message) => {
  const cwd = folder();
  expect(await run(line, cwd)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, 'o.csv'))).toBe(false);
});
