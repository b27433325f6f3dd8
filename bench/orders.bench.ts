// Orders for 200 random accounts with random limits, on FTSE prices of 2012. Separate code rechecks them in exact
// decimals, and each refusal goes to HiGHS. The second table has 400 shares, with a count, ten groups and a cap on
// turnover.
import { range } from '../dist/core/arrays.js';
import { planToday, type PriceTable } from '../dist/index.js';
import { faultsOf, randomAccount, tradesOf, verdictOn, type RandomAccount } from '../test/support/accounts.js';
import { prices } from './data.js';
import { percent, table, time } from './print.js';

const [ACCOUNTS, GROUPS, SECONDS] = [200, 10, 10];

/** No default was tuned on these seeds or on these dates. */
const FIRST_SEED = 100_000;
const DATES = { from: '2012-01-01', to: '2012-12-31' };

async function randomAccounts(): Promise<void> {
  const market = await prices('ftse100', DATES);
  const counts = { meet: 0, break: 0, right: 0, wrong: 0, unsettled: 0 };
  let unproven = 0;
  for (const seed of range(ACCOUNTS)) {
    const account = randomAccount(market, FIRST_SEED + seed);
    const { plan } = await planToday(account.table, { model: account.model, bound: false });
    counts[await verdictOn(account, plan)]++;
    if (!plan.orders && !plan.conflict) unproven++;
  }
  table([
    'Accounts',
    'Within every limit',
    'Overspent or broke one',
    'Refused, and HiGHS agrees',
    'Refused, but HiGHS finds one',
    'Refused, and HiGHS cannot tell',
    'Refused without a proof',
  ])(
    `${ACCOUNTS} random, of 2,000 to 2,000,000`,
    ...[counts.meet, counts.break, counts.right, counts.wrong, counts.unsettled, unproven].map(String),
  )
    .target('no order list overspends or breaks a limit', counts.break === 0)
    .target('none refused where HiGHS finds one', counts.wrong === 0);
}

/** Ten invented groups in the order of the columns, and about equal holdings of every tenth share to start from. */
function largeAccount(market: PriceTable, wealth: number): RandomAccount & { table: PriceTable } {
  const { assets } = market;
  const last = market.prices.map((series) => Number(series.at(-1)!.toFixed(2)));
  const shares = last.map((price, n) => (n % 10 === 0 ? Math.floor(wealth / 40 / price) : 0));
  const model = {
    ...{ window: 100, cash: wealth / 100, lot: 1, fee: 0.001, maxAssets: 30, maxTurnover: 0.8, shrinkage: 0.8 },
    holdings: Object.fromEntries(assets.map((asset, n) => [asset, shares[n]])),
    groups: Object.fromEntries(assets.map((asset, n) => [asset, [`G${Math.floor((GROUPS * n) / assets.length)}`]])),
    groupLimit: Object.fromEntries(range(GROUPS).map((k) => [`G${k}`, { min: 0.05, max: 0.15 }])),
  };
  const quoted = market.prices.map((series, n) => series.with(-1, last[n]));
  return { table: { ...market, prices: quoted }, prices: last, shares, model };
}

async function largeAccounts(): Promise<void> {
  const market = await prices('sp500');
  const row = table(['Account', 'Orders', 'Limits broken', 'Furthest weight from its target', 'Time']);
  for (const wealth of [50_000, 2_000_000]) {
    const account = largeAccount(market, wealth);
    const began = performance.now();
    const { orders, today = [] } = (await planToday(account.table, { model: account.model })).plan;
    const seconds = (performance.now() - began) / 1000;
    const faults = orders ? faultsOf(account, tradesOf(account, orders)) : ['no orders'];
    row(
      `${market.assets.length} shares, worth about ${wealth.toLocaleString('en-US')}`,
      String(orders?.length ?? 0),
      faults.join(', ') || 'none',
      percent(Math.max(0, ...today.map(({ target, weight = 0 }) => Math.abs(weight - target)))),
      time(seconds),
    )
      .target('orders within every limit', faults.length === 0)
      .noisy(`${SECONDS} s`, seconds <= SECONDS);
  }
}

export default async function run(): Promise<void> {
  await randomAccounts();
  await largeAccounts();
}
