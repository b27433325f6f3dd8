import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { syntheticMarket } from '../../src/index.js';
import { MAIN, tensorfolio, tensorfolioJson } from '../support/cli.js';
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
    'pounds.csv': `Symbol,Quantity,Value\nAAA,100,${prices[0].at(-1).toFixed(2)}\n`,
    'mixed.csv': 'Symbol,Quantity\nAAA,100\nNEW,12.345\nPRIVATE,7\nCash,-3000\n',
    'sides.csv': 'asset,buy,sell\n*,0.6%,10 bp\n',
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
  ['plan p.csv --holdings pounds.csv --orders o.csv', 2, 'divide AAA by 100'],
  ['plan p.csv --cash 5% --orders o.csv', 2, '--cash-weight'],
  ['plan p.csv --cash 50.000 --orders o.csv', 2, 'may be 50 or 50000'],
  ['plan p.csv --cash 50k --cash-weight 5% --orders o.csv', 2, 'MIN:MAX'],
  ['plan p.csv --holdings held.csv --orders held.csv', 2, 'is an input'],
  [
    'plan p.csv --holdings held.csv --ceiling 40% --max-assets 2 --orders o.csv',
    3,
    'o.csv was not written, as no orders can meet the limits',
  ],
])('%s writes no orders', async (line, status, message) => {
  const cwd = folder();
  expect(await run(line, cwd)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, 'o.csv'))).toBe(false);
});

test('a debt is raised from what is not kept, at the fee for sales, and the result says so', async () => {
  const cwd = folder();
  const line = 'plan p.csv --window 60 --holdings mixed.csv --keep NEW,PRIVATE --fee sides.csv --out report';
  const { orders, cautions, notes } = await tensorfolioJson(line.split(' '), { cwd });
  expect(-orders.reduce((spent, { amount, fee }) => spent + amount + fee, 0)).toBeGreaterThanOrEqual(3000);
  for (const { asset, amount, fee } of orders) {
    expect(asset).not.toBe('NEW');
    expect(fee).toBeCloseTo(amount < 0 ? -0.001 * amount : 0.006 * amount, 9);
  }
  expect([cautions[0], notes]).toEqual([expect.stringContaining('a debt'), expect.arrayContaining(cautions)]);
  for (const file of ['plan.md', 'report.html'])
    expect(readFileSync(join(cwd, 'report', file), 'utf8')).toContain('a debt');
});

test('amounts and rates may be typed as people write them', async () => {
  const flags = [
    '--cash',
    '$50,000',
    '--fee',
    '10 bp',
    '--cash-weight',
    '20%:30%',
    '--cash-rate',
    '4%',
    '--min-order',
    '1k',
  ];
  const { orders, metrics } = await tensorfolioJson(['plan', 'p.csv', '--window', '60', ...flags], { cwd: folder() });
  expect(orders.reduce((spent, { amount }) => spent + 1.001 * amount, metrics.cash)).toBeCloseTo(50_000, 6);
  expect(Math.abs(metrics.cash / 50_000 - 0.25)).toBeLessThanOrEqual(0.051);
});

test("a backtest's result has the warnings on its files", async () => {
  const { notes } = await tensorfolioJson('backtest p.csv --window 200 --holdings held.csv --cash 1k'.split(' '), {
    cwd: folder(),
  });
  expect(notes).toContainEqual(expect.stringContaining('To add 1,000 to that, give --cash 3500'));
});

test.each(['--holdings pounds.csv', '--cash 50k --ceiling 40% --max-assets 2'])(
  'earlier orders are left alone and called stale: %s',
  async (flags) => {
    const cwd = folder();
    writeFileSync(join(cwd, 'o.csv'), 'old');
    expect((await run(`plan p.csv ${flags} --orders o.csv`, cwd)).stderr).toContain(
      'o.csv is left from an earlier run',
    );
    expect(readFileSync(join(cwd, 'o.csv'), 'utf8')).toBe('old');
  },
);

test.concurrent.each(['plan', 'backtest'])(
  'an interrupted %s writes no orders, not even in its report',
  async (command) => {
    const cwd = scratchFolder({});
    const line = `${command} --cash 1m --size XXL --solver annealing --time-limit ${command === 'plan' ? 40 : 0.5} --threads 1 --orders o.csv --out report`;
    const child = spawn(process.execPath, [MAIN, ...line.split(' ')], { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
    let stderr = '';
    child.stderr.on('data', (text) => {
      // The first line of progress shows that the search is under way.
      if (!stderr) child.kill('SIGINT');
      stderr += text;
    });
    const status = await new Promise((resolve) => child.on('close', resolve));
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`o.csv was not written, as the ${command} was interrupted`),
    ]);
    const written = ['o.csv', 'report/orders.csv', 'report/report.html'].map((file) => existsSync(join(cwd, file)));
    expect(written).toEqual([false, false, true]);
  },
  60_000,
);
