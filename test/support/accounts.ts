// Random accounts under random limits, and judges of their orders that share no code with the library: a check in whole
// numbers, an enumeration, and a model for HiGHS.
import { Random } from '../../src/core/random.js';
import { solveLp } from './highs.js';

/** Every number here has at most this many decimals. */
const ONE = 10n ** 6n;
const exact = (value: number): bigint => BigInt(Math.round(value * 1e6));
const total = (values: bigint[]): bigint => values.reduce((a, b) => a + b, 0n);
const size = (value: bigint): bigint => (value < 0n ? -value : value);
const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** The options of `planToday`, with the table that they are for, and its last prices and the shares held as lists. */
export interface RandomAccount {
  table: { assets: string[]; prices: Float64Array[] };
  prices: number[];
  shares: number[];
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- any of the model's options
  model: Record<string, any>;
}

/** An account worth from `least` to `most`, on up to `assets` of the market's assets, repriced from 2 to 900. */
export function randomAccount<Table extends RandomAccount['table']>(
  market: Table,
  seed: number,
  { least = 2000, most = 2e6, assets: mostAssets = 20 } = {},
): RandomAccount & { table: Table } {
  const random = new Random(seed);
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const spread = (low: number, high: number): number => low * (high / low) ** random.uniform();
  const sometimes = (chance: number): boolean => random.uniform() < chance;
  const percent = (low: number, high: number): number => rounded(Math.min(1, between(low, high)), 2);

  const chosen = random.shuffle([...market.assets.keys()]).slice(0, 3 + random.below(mostAssets - 2));
  const [count, assets] = [chosen.length, chosen.map((n) => market.assets[n])];
  const prices = chosen.map(() => rounded(spread(sometimes(0.5) ? 2 : 100, 900), 2));
  const series = chosen.map((n, k) => market.prices[n].map((price) => prices[k] * (price / market.prices[n].at(-1)!)));
  const [wealth, lot] = [spread(least, most), sometimes(0.2) ? [5, 10, 100][random.below(3)] : 1];
  const draws = assets.map(() => (seed % 4 > 0 && sometimes(0.6) ? between(0.2, 1) : 0));
  const invested = (wealth * between(0.8, 1.05)) / (draws.reduce((a, b) => a + b) || 1);
  const shares = draws.map((draw, n) => rounded((draw * invested) / prices[n], sometimes(0.1) ? 3 : 0));
  const cash = rounded(wealth - shares.reduce((value, held, n) => value + held * prices[n], 0), 2);

  const maxAssets = sometimes(0.5) ? 2 + random.below(count - 1) : count;
  const sectors = Math.min(maxAssets, 2 + random.below(3));
  const sectorLimit = () => {
    const [centre, width] = [between(0.8, 1.2) / sectors, spread(0.01, 0.3)];
    return {
      min: sometimes(0.6) ? percent(Math.max(0, centre - width), centre) : 0,
      max: percent(centre + 0.01, centre + 2 * width + 0.01),
    };
  };
  const leastCash = sometimes(0.5) ? percent(0, 0.1) : 0;
  const model = {
    ...{ window: 60, periods: 1, cash, lot, fee: [0, 0.001, 0.005][random.below(3)] },
    holdings: Object.fromEntries(assets.map((asset, n) => [asset, shares[n]])),
    expectedReturns: Object.fromEntries(assets.map((asset) => [asset, 0.06 + 0.08 * random.normal()])),
    ...(maxAssets < count && { maxAssets }),
    ...(sometimes(0.2) && { sellFee: 0.002 }),
    ...(sometimes(0.6) && { ceiling: percent(1.05 / maxAssets, 2.5 / maxAssets) }),
    ...(maxAssets === count && sometimes(0.4) && { floor: percent(0.1 / count, 0.8 / count) }),
    ...(sometimes(0.4) && { minWeight: percent(0.2 / maxAssets, 1 / maxAssets) }),
    ...(sometimes(0.5) && { maxTurnover: percent(0.2, 1.2) }),
    ...(sometimes(0.25) && { minOrder: Math.round(wealth * between(0.005, 0.06)) }),
    ...(sometimes(0.25) && {
      cashWeight: { min: leastCash, max: rounded(leastCash + (sometimes(0.7) ? percent(0, 0.1) : 0), 2) },
    }),
    ...(sometimes(0.15) && { keep: [assets[random.below(count)]] }),
    ...(count >= 19 && maxAssets === count && { tenFiveForty: true }),
    ...(sometimes(0.6) && {
      groups: Object.fromEntries(assets.map((asset, n) => [asset, [`S${n % sectors}`]])),
      groupLimit: Object.fromEntries(Array.from({ length: sectors }, (_, k) => [`S${k}`, sectorLimit()])),
    }),
  };
  return { table: { ...market, assets, prices: series }, prices, shares, model };
}

/** The cap on turnover, unless there is nothing to sell, or it would keep the cash from being invested or raised. */
function capOf({ prices, shares, model }: RandomAccount): number | undefined {
  const { maxTurnover, cash, cashWeight = { min: 0, max: 0 }, fee, sellFee = fee } = model;
  const weight = cash / shares.reduce((value, held, n) => value + held * prices[n], cash);
  const needed = Math.max(weight - cashWeight.max, (cashWeight.min - weight) / (1 - sellFee));
  return shares.some(Boolean) && needed <= maxTurnover ? maxTurnover : undefined;
}

const membersOf = ({ table, model }: RandomAccount, group: string): number[] =>
  [...table.assets.keys()].filter((n) => model.groups[table.assets[n]].includes(group));

/** What trading these shares breaks, by the names that a conflict uses. */
export function faultsOf(account: RandomAccount, traded: number[]): string[] {
  const { table, prices, shares, model } = account;
  const {
    fee,
    sellFee = fee,
    cashWeight = { min: 0, max: 0 },
    floor = 0,
    ceiling = 1,
    minWeight = 0,
    minOrder = 0,
  } = model;
  // Money is in units of 10⁻¹⁸.
  const worth = (count: number, n: number): bigint => exact(count) * exact(prices[n]) * ONE;
  const amounts = traded.map(worth);
  const values = shares.map((count, n) => worth(count, n) + amounts[n]);
  const fees = total(amounts.map((amount) => (size(amount) * exact(amount < 0n ? sellFee : fee)) / ONE));
  const cash = exact(model.cash) * ONE * ONE - total(amounts) - fees;
  const wealth = cash + total(values);
  const over = (value: bigint, weight: number): boolean => value * ONE > wealth * exact(weight);
  const under = (value: bigint, weight: number): boolean => value * ONE < wealth * exact(weight);
  const cap = capOf(account);
  const faults = {
    budget: cash < 0n,
    floor: false,
    ceiling: false,
    'cash weight':
      cash >= 0n && (under(cash, cashWeight.min) || (cashWeight.min < cashWeight.max && over(cash, cashWeight.max))),
    'number of assets': values.filter(Boolean).length > (model.maxAssets ?? Infinity),
    'minimum weight': values.some((value) => value > 0n && under(value, minWeight)),
    'minimum order': amounts.some(
      (amount, n) => amount !== 0n && values[n] > 0n && size(amount) < exact(minOrder) * ONE * ONE,
    ),
    turnover: cap !== undefined && total(amounts.map(size)) * ONE > (wealth + fees) * exact(cap),
    'weights over 5%': model.tenFiveForty && over(total(values.filter((value) => over(value, 0.05))), 0.4),
    'whole shares': traded.some((count, n) => values[n] < 0n || (values[n] > 0n && count % model.lot !== 0)),
  };
  table.assets.forEach((asset, n) => {
    faults[`floor of ${asset}`] = under(values[n], floor);
    faults[`ceiling of ${asset}`] = over(values[n], ceiling);
    faults.floor ||= faults[`floor of ${asset}`];
    faults.ceiling ||= faults[`ceiling of ${asset}`];
    faults['weights over 5%'] ||= model.tenFiveForty && over(values[n], 0.1);
    faults[`keep ${asset}`] = model.keep?.includes(asset) && traded[n] !== 0;
  });
  for (const [group, { min, max }] of Object.entries<{ min: number; max: number }>(model.groupLimit ?? {})) {
    const value = total(membersOf(account, group).map((n) => values[n]));
    faults[`group ${group}`] = under(value, min) || over(value, max);
  }
  return Object.keys(faults).filter((name) => faults[name]);
}

/** The shares that a list of orders trades of each asset. */
export const tradesOf = ({ table }: RandomAccount, orders: { asset: string; shares: number }[]): number[] =>
  table.assets.map((asset) => orders.find((order) => order.asset === asset)?.shares ?? 0);

/** Every list of trades whose holdings the wealth could pay for. */
export function* everyTrade({ prices, shares, model }: RandomAccount, n = 0, left?: number): Generator<number[]> {
  left ??= shares.reduce((value, held, k) => value + held * prices[k], model.cash) + 1e-6;
  if (n === shares.length) return yield [];
  const lowest = -Math.floor(shares[n] / model.lot) * model.lot + 0;
  const own = shares[n] + lowest > 0 ? [-shares[n]] : [];
  for (let count = lowest; (shares[n] + count) * prices[n] <= left; count += model.lot) own.push(count);
  for (const count of own)
    for (const rest of everyTrade(
      { prices, shares, model } as RandomAccount,
      n + 1,
      left - (shares[n] + count) * prices[n],
    ))
      yield [count, ...rest];
}

/**
 * Asks HiGHS for trades within the limits: in whole lots with their fees, or with `inFractions` for target weights, which
 * pay none and must invest all that the cash weight asks. Gives the trades, `none`, or `unknown` if time ran out.
 */
async function askHighs(
  account: RandomAccount,
  inFractions = false,
  seconds = 20,
): Promise<number[] | 'none' | 'unknown'> {
  const { table, prices, shares, model } = account;
  const { lot, cashWeight = { min: 0, max: 0 }, floor = 0, minWeight = 0 } = model;
  const [fee, sellFee, minOrder] = [model.fee, model.sellFee ?? model.fee, model.minOrder ?? 0].map((value) =>
    inFractions ? 0 : value,
  );
  const ceiling = Math.min(model.ceiling ?? 1, model.tenFiveForty ? 0.1 : 1);
  const wealth = shares.reduce((value, held, n) => value + held * prices[n], model.cash);
  const [rows, all, big] = [[] as string[], [...shares.keys()], 3 * wealth];
  type Terms = [number, string][];
  const add = (terms: Terms, relation: string, bound: number): number =>
    rows.push(
      `r${rows.length}: ${terms.map(([c, name]) => `${c < 0 ? '-' : '+'} ${Math.abs(c)} ${name}`).join(' ')} ${relation} ${bound}`,
    );
  const valuesOf = (assets: number[]): Terms => assets.map((n) => [1, `v${n}`]);
  // Asset n buys b lots if B, sells s lots if S, or is closed if C. It is then worth v, is held if H, and large if L.
  for (const n of all) {
    const [price, held] = [lot * prices[n], shares[n] * prices[n]];
    add(
      [
        [1, `v${n}`],
        [-price, `b${n}`],
        [price, `s${n}`],
        [held, `C${n}`],
      ],
      '=',
      held,
    );
    add(
      [
        [1, `B${n}`],
        [1, `S${n}`],
        [1, `C${n}`],
      ],
      '<=',
      model.keep?.includes(table.assets[n]) ? 0 : 1,
    );
    for (const [lots, side] of [
      [`b${n}`, `B${n}`],
      [`s${n}`, `S${n}`],
    ]) {
      add(
        [
          [1, lots],
          [-Math.ceil(big / price), side],
        ],
        '<=',
        0,
      );
      add(
        [
          [price, lots],
          [-minOrder, side],
        ],
        '>=',
        0,
      );
    }
    add(
      [
        [1, `v${n}`],
        [-floor, 'w'],
      ],
      '>=',
      0,
    );
    add(
      [
        [1, `v${n}`],
        [-ceiling, 'w'],
      ],
      '<=',
      0,
    );
    add(
      [
        [1, `v${n}`],
        [-wealth, `H${n}`],
      ],
      '<=',
      0,
    );
    add(
      [
        [1, `v${n}`],
        [-minWeight, 'w'],
        [-wealth, `H${n}`],
      ],
      '>=',
      -wealth,
    );
    add(
      [
        [1, `v${n}`],
        [-0.05, 'w'],
        [-wealth, `L${n}`],
      ],
      '<=',
      0,
    );
    add(
      [
        [1, `l${n}`],
        [-1, `v${n}`],
        [-wealth, `L${n}`],
      ],
      '>=',
      -wealth,
    );
  }
  const traded = (buy: number, sell: number): Terms =>
    all.flatMap((n): Terms => [
      [buy * lot * prices[n], `b${n}`],
      [sell * lot * prices[n], `s${n}`],
      [sell * shares[n] * prices[n], `C${n}`],
    ]);
  add([[1, 'w'], ...traded(fee, sellFee)], '=', wealth);
  add([...valuesOf(all), [cashWeight.min - 1, 'w']], '<=', 0);
  if (inFractions || cashWeight.min < cashWeight.max) add([...valuesOf(all), [cashWeight.max - 1, 'w']], '>=', 0);
  add(
    all.map((n) => [1, `H${n}`]),
    '<=',
    model.maxAssets ?? all.length,
  );
  if (model.tenFiveForty) add([...all.map((n): Terms[0] => [1, `l${n}`]), [-0.4, 'w']], '<=', 0);
  if (capOf(account) !== undefined) add(traded(1, 1), '<=', capOf(account)! * wealth);
  else if (inFractions && model.maxTurnover !== undefined && shares.some(Boolean))
    add(
      traded(1, 1),
      '<=',
      Math.max(model.cash - cashWeight.max * wealth, cashWeight.min * wealth - model.cash) + 1e-6,
    );
  for (const [group, { min, max }] of Object.entries<{ min: number; max: number }>(model.groupLimit ?? {})) {
    add([...valuesOf(membersOf(account, group)), [-min, 'w']], '>=', 0);
    add([...valuesOf(membersOf(account, group)), [-max, 'w']], '<=', 0);
  }
  const names = (letters: string): string => [...letters].flatMap((letter) => all.map((n) => letter + n)).join(' ');
  const text = `Minimize\n obj: 0 w\nSubject To\n ${rows.join('\n ')}\n${inFractions ? '' : `Generals\n ${names('bs')}\n`}Binaries\n ${names('BSCHL')}\nEnd\n`;
  const { status, values } = await solveLp(text, seconds);
  if (status !== 'Optimal') return status === 'Infeasible' ? 'none' : 'unknown';
  const whole = inFractions ? Number : Math.round;
  return all.map((n) => (values[`C${n}`] > 0.5 ? -shares[n] : lot * whole(values[`b${n}`] - values[`s${n}`])));
}

interface Plan {
  orders?: { asset: string; shares: number }[];
  conflict?: string[];
  violations?: unknown[];
}

/** What became of an account: its orders `meet` the limits or `break` one, or its refusal is `right`, `wrong` or `unsettled`. */
export async function verdictOn(
  account: RandomAccount,
  plan: Plan,
): Promise<'meet' | 'break' | 'right' | 'wrong' | 'unsettled'> {
  if (plan.orders) return faultsOf(account, tradesOf(account, plan.orders)).length === 0 ? 'meet' : 'break';
  // A plan whose target weights were found was refused for its whole shares.
  const hasTargets = plan.violations?.length === 0;
  const found = await askHighs(account, !hasTargets);
  if (typeof found === 'string') return found === 'none' ? 'right' : 'unsettled';
  return !hasTargets || faultsOf(account, found).length === 0 ? 'wrong' : 'unsettled';
}
