import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../src/core/arrays.js';
import { wholeShareTrades } from '../../src/trading/whole-shares.js';

const quotesOf = (prices, fee = 0) => ({ assets: prices.map(String), prices, fee, fixedFee: 0 });

test('cash that buys ten shares exactly buys ten, and a cent less buys nine', () => {
  const bought = (cash, fee) => wholeShareTrades(quotesOf([10.06], fee), { shares: [0], cash }, [1], 1);
  expect([bought(100.6, 0), bought(100.59, 0), bought(101.606, 0.01), bought(101.605, 0.01)]).toEqual([
    [10],
    [9],
    [10],
    [9],
  ]);
});

test('a holding that is dropped goes to the last fraction, and one that is only rounded stays', () => {
  const position = { shares: [1_000_040, 999_957.5, 0], cash: 2.5 };
  expect(wholeShareTrades(quotesOf([1, 1, 1]), position, [0.5, 0, 0.5], 100)).toEqual([0, -999_957.5, 999_900]);
});

test('it ends, and spends the cash, even where one share is lost in the rounding of the count', () => {
  const prices = [3.07, 11.3, 0.9];
  for (let k = 1; k <= 20; k++) {
    const traded = wholeShareTrades(quotesOf(prices, 0.001), { shares: [0, 0, 0], cash: k * 1e20 }, [0.2, 0.3, 0.5], 1);
    const spent = traded.reduce(
      (total, count, n) => total + BigInt(count) * BigInt(Math.round(100 * prices[n])) * 1001n,
      0n,
    );
    expect(Number((spent * 10n ** 15n) / BigInt(k) / 10n ** 25n) / 1e15).toBeCloseTo(1, 11);
  }
});

const asset = fc.record({ cents: fc.integer({ min: 1, max: 90_000 }), held: fc.nat(500), units: fc.nat(20) });

test('orders are whole lots within a lot of their targets, sell only what is held, and never overspend', () =>
  fc.assert(
    fc.property(
      fc.array(asset, { minLength: 1, maxLength: 8 }),
      fc.nat(1e8),
      fc.constantFrom(0, 15),
      fc.constantFrom(1, 25),
      (assets, cashCents, basisPoints, lot) => {
        const units = sum(assets.map((each) => each.units));
        const wealth = cashCents + sum(assets.map(({ cents, held }) => cents * held));
        fc.pre(units > 0 && wealth > 0);
        const traded = wholeShareTrades(
          quotesOf(
            assets.map(({ cents }) => cents / 100),
            Number(`${basisPoints}e-4`),
          ),
          { shares: assets.map(({ held }) => held), cash: cashCents / 100 },
          assets.map((each) => each.units / units),
          lot,
        );
        // In ten-thousandths of a cent every amount is a whole number, and small enough to be exact.
        const spent = sum(assets.map(({ cents }, n) => cents * (1e4 * traded[n] + basisPoints * Math.abs(traded[n]))));
        expect(spent).toBeLessThanOrEqual(1e4 * cashCents);
        const dearest = lot * Math.max(...assets.map(({ cents }) => cents));
        assets.forEach(({ cents, held, units: own }, n) => {
          expect(held + traded[n]).toBeGreaterThanOrEqual(0);
          expect(own === 0 ? held + traded[n] : Math.abs(traded[n] % lot)).toBe(0);
          // Odd shares that cannot be sold must be paid for by other assets.
          const allowed = (lot === 1 ? cents : assets.length * dearest) + 0.004 * wealth;
          expect(Math.abs((held + traded[n]) * cents - (wealth * own) / units)).toBeLessThanOrEqual(allowed);
        });
      },
    ),
    { numRuns: 500 },
  ));
