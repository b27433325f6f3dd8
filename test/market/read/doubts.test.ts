import { expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { lines, read, walk, weekdays, wide } from '../fixtures.js';

const random = new Random(1);
const [A, B] = [walk(100, 1), walk(100, 2)];
const splitBy = (ratio: number) => B.map((price, day) => (day < 50 ? price : price / ratio));

function long(columns: Record<string, number[]>): string {
  const rows = Object.entries(columns).flatMap(([name, values]) =>
    values.map((value, day) => `${weekdays(100)[day]},${name},${value}`),
  );
  return lines('date,ticker,close', ...rows);
}

test.each<[RegExp, string, number[]]>([
  [/X is always 1, and so seems free of risk/, 'X', A.map(() => 1)],
  [/X is always 600999, like a code/, 'X', A.map(() => 600_999)],
  [/X changes on only 4 of 100 dates/, 'X', B.map((_, day) => B[day - (day % 21)])],
  [/X stays at [\d.]+ from 2024-02-26 to 2024-03-22/, 'X', B.toSpliced(30, 20, ...range(20).map(() => B[30]))],
  [/X swings like a volume/, 'X', A.map(() => Math.round(1e6 * Math.exp(0.3 * random.normal())))],
  [/X hovers around 1/, 'X', A.map(() => 1 + 0.01 * random.normal())],
  [/X has the prices of AAA/, 'X', A],
  [/named like a date or a time of day: "16:00:00"/, '16:00:00', B],
  ...[2, 3, 1.5, 0.5].map((ratio) => [/X jumps from .* the ratio of a split/, 'X', splitBy(ratio)]),
])('%s, in any layout', async (doubt, name, values) => {
  for (const layout of [wide, long]) {
    const { columns, warnings } = await read(layout({ AAA: A, [name]: values }));
    expect(columns[name]).toEqual(values);
    expect(warnings).toMatch(doubt);
  }
});

test('a crash is not taken for a split', async () => {
  const amid = splitBy(2).map((price, day) =>
    Math.abs(day - 50) < 6 && day !== 49 && day !== 50 ? price * (day % 2 ? 1.1 : 0.9) : price,
  );
  expect((await read(wide({ A: splitBy(1.75), B: amid }))).warnings).toBe('');
});

test('ordinary prices draw no doubt: calm or wild, in cents or whole yen, and with tickers like fields', async () => {
  const { prices } = syntheticMarket({ assets: 30, years: 2 });
  const forms = [
    (p) => p.toFixed(2),
    (p) => Math.round(40 * p),
    (p, first) => (first * (p / first) ** 5).toPrecision(6),
  ];
  const names = ['LOW', 'OPEN', ...range(28).map((n) => `S${n}`)];
  for (const form of forms) {
    const columns = Object.fromEntries(
      prices.map((row, n) => [names[n], Array.from(row, (price) => form(price, row[0]))]),
    );
    expect((await read(wide(columns))).warnings).toBe('');
  }
});
