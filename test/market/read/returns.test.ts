import { expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { lines, read, refusal, walk, weekdays, wide } from '../fixtures.js';

const [A, B] = [walk(61, 1), walk(61, 2)];
const growth = (prices: number[]) => prices.slice(1).map((price, day) => price / prices[day]);
const rebased = (prices: number[], first = 100) => prices.map((price) => (first * price) / prices[0]);
const near = (prices: number[]) => prices.map((price) => expect.closeTo(price, 8));

test.each([
  ['net', 'net', (g) => g - 1],
  ['percent', 'percent', (g) => 100 * (g - 1)],
  ['percent', 'percent', (g) => `${100 * (g - 1)}%`],
  ['gross', 'gross', (g) => g],
  ['gross-percent', 'gross-percent', (g) => 100 * g],
  ['log', 'net', Math.log],
])('%s returns are refused with --returns %s named, and compounded on request', async (returns, named, write) => {
  const content = wide({ A: growth(A).map(write), B: growth(B).map(write) });
  expect(await refusal(read(content))).toContain(`Give --returns ${named} if`);
  const { dates, columns, warnings } = await read(content, { returns });
  expect({ dates, columns, warnings }).toEqual({
    dates: ['2024-01-12', ...weekdays(60)],
    columns: { A: near(rebased(A)), B: near(rebased(B)) },
    warnings: '',
  });
});

test('a few gross returns are recognised, and --returns none overrules that', async () => {
  const content = wide({ A: [1.02, 0.99, 1.01, 0.97, 1.01], B: [0.98, 1.01, 1.0, 1.02, 0.99] });
  expect(await refusal(read(content))).toContain('--returns gross');
  expect((await read(content, { returns: 'none' })).columns.A[0]).toBe(1.02);
});

test('prices near 1 are not taken for gross returns', async () => {
  const pegged = range(60).map((day) => 1 + (day % 2 ? 0.0003 : -0.0002));
  const files = [{ A: rebased(A, 1).slice(0, 5) }, { A: rebased(A, 1), B: rebased(B, 1.003) }, { USDT: pegged }];
  for (const columns of files) expect(await read(wide(columns))).toMatchObject({ columns, warnings: '' });
});

test('the first table of a file of monthly returns in per cent, with its marks for gaps', async () => {
  const header = ',Small,Big';
  const content = lines(
    'This file was made for a test.',
    'Missing data are indicated by -99.99 or -999.',
    '',
    '  Average Value Weighted Returns -- Monthly',
    header,
    ...['192607,  10.00, -99.99', '192608, -10.00,   2.00', '192609,  -5.00,  -1.00', '192610,   2.00,  -3.00'],
    '',
    '  Average Equal Weighted Returns -- Monthly',
    header,
    '192607,   1.00,   1.00',
    '  Annual',
    header,
    '  1927,  30.00,  20.00',
  );
  expect(await refusal(read(content))).toContain('--returns percent');
  expect(await read(content, { returns: 'percent', assets: ['Small'] })).toMatchObject({
    dates: ['1926-06-01', '1926-07-01', '1926-08-01', '1926-09-01', '1926-10-01'],
    columns: { Small: near([100, 110, 99, 94.05, 95.931]) },
    periodsPerYear: 12,
    warnings: expect.stringContaining(':12: another table begins here'),
  });
  expect((await read(content, { returns: 'percent' })).columns.Big).toEqual(near([100, 102, 100.98, 97.9506]));
});

test('a column of returns is preferred to the prices beside it', async () => {
  const rows = ['C', 0.5, -0.1].map((value, day) => `AAA,${weekdays(3)[day]},7,${value}`);
  expect((await read(lines('TICKER,date,PRC,RET', ...rows), { returns: 'net' })).columns).toEqual({
    AAA: [100, 150, 135],
  });
});

test('per cent read as fractions is an error that names the other kind', async () => {
  expect(await refusal(read(wide({ A: [0.5, -2.5] }), { returns: 'net' }))).toMatch(
    /:3: A has the return -2.5.*--returns percent/,
  );
});
