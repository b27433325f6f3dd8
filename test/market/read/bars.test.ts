import { describe, expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { scratchFolder } from '../../support/scratch.js';
import { lines, read, readPaths, refusal, walk, weekdays, wide, workbook } from '../fixtures.js';

/** Daily bars that each open near the last close. */
function bars(count: number, seed = 1) {
  const random = new Random(seed, 9);
  const closes = walk(count + 1, seed);
  return weekdays(count).map((date, day) => {
    const [o, c] = [closes[day] * (1 + 0.002 * random.normal()), closes[day + 1]];
    const [h, l] = [Math.max(o, c) * (1 + 0.005 * random.uniform()), Math.min(o, c) * (1 - 0.005 * random.uniform())];
    return { date, o: o.toFixed(4), h: h.toFixed(4), l: l.toFixed(4), c, p: closes[day], v: 1000 + random.below(9000) };
  });
}

const row = (bar, order: string) => [...order].map((field) => bar[field]).join();
const HEADINGS = { o: 'Avaus', h: 'Ylin', l: 'Alin', c: 'Päätös', p: 'Edellinen', v: 'Vaihto' };

describe.each(['ohlcv', 'cohlv', 'chlopv', 'ochlv', 'lhocv', 'pohlc', 'volhc'])('bars in the order %s', (order) => {
  test.each([10, 300])(
    'give their close over %i rows, under unknown headings or none, newest first or last',
    async (count) => {
      const all = bars(count);
      const rows = all.map((bar) => `${bar.date},${row(bar, order)}`);
      const columns = { X: all.map(({ c }) => c) };
      for (const body of [rows, rows.toReversed()]) {
        expect(await read(lines(`Päivä,${row(HEADINGS, order)}`, ...body), {}, 'X.csv')).toMatchObject({
          columns,
          warnings: expect.stringContaining('took "Päätös" for the close, as it lies between "Alin" and "Ylin"'),
        });
        expect((await read(lines(...body), {}, 'X.csv')).columns).toEqual(columns);
      }
    },
  );
});

test('bars of several assets, sorted by asset, under unknown headings', async () => {
  const rows = ['AAA', 'BBB'].flatMap((name, n) =>
    bars(250, n + 1).map((bar) => `${name},${bar.date},${row(bar, 'ohlcv')}`),
  );
  const { columns } = await read(lines(`Osake,Päivä,${row(HEADINGS, 'ohlcv')}`, ...rows));
  expect(columns).toEqual({ AAA: walk(251, 1).slice(1), BBB: walk(251, 2).slice(1) });
});

test("an exchange's monthly files without a header make one asset", async () => {
  const rows = bars(20).map(
    (bar) => `${Date.parse(bar.date)},${row(bar, 'ohlcv')},${Date.parse(bar.date) + 86_399_999},0`,
  );
  const folder = scratchFolder({
    'XY-1d-2024-01.csv': lines(...rows.slice(0, 13)),
    'XY-1d-2024-02.csv': lines(...rows.slice(13)),
  });
  expect((await readPaths(folder)).columns).toEqual({ 'XY-1d': walk(21, 1).slice(1) });
  expect((await readPaths(folder, { column: 'column 2' })).columns['XY-1d'][0]).toBe(Number(bars(1)[0].o));
});

test('assets at like prices are not taken for a bar', async () => {
  const names = ['Stocks', 'Bonds', 'Gold', 'Property', 'Credit'];
  for (const seed of range(150)) {
    const columns = Object.fromEntries(names.map((name, n) => [name, walk([5, 12, 60][seed % 3], 5 * seed + n)]));
    expect((await read(wide(columns))).assets, `seed ${seed}`).toEqual(names);
  }
  const classes = { 'Class A': 1, 'Class B': 1.02, 'Class C': 0.98, 'Class I': 1.01 };
  const funds = Object.entries(classes).map(([name, scale]) => [name, walk(60, 1).map((price) => price * scale)]);
  expect((await read(wide(Object.fromEntries(funds)))).assets).toEqual(Object.keys(classes));
});

test('--assets insists that the columns are assets', async () => {
  const content = lines(`Date,${row(HEADINGS, 'ohlc')}`, ...bars(30).map((bar) => `${bar.date},${row(bar, 'ohlc')}`));
  expect((await read(content, { assets: ['Ylin', 'Alin'] })).assets).toEqual(['Ylin', 'Alin']);
});

describe("each day's last bar is taken", () => {
  const moments = weekdays(3).flatMap((date, day) =>
    ['09:30', '12:00', '16:00'].map((time, k) => ({
      date,
      time,
      price: 50 + day + k / 4,
      at: Date.parse(`${date}T${time}Z`),
    })),
  );
  const ohlc = (price) => [price - 0.1, price + 1, price - 1, price, 900].join();
  const twelve = { '09:30': '9:30 AM', '12:00': '12:00 PM', '16:00': '4:00 PM' };

  test.each([
    ['a column of times', 'Date,Time,Open,High,Low,Close,Volume', (m) => `${m.date},${m.time}:00,${ohlc(m.price)}`],
    ['times under any heading', 'Klo,Päivä,X', (m) => `${twelve[m.time]},${m.date},${m.price}`],
    ['times with the dates', 'Datetime,X', (m) => `${m.date} ${m.time}:00-05:00,${m.price}`],
    ['times in digits', '<TICKER>,<DATE>,<TIME>,<CLOSE>', (m) => `X,${m.date},${m.time.replace(':', '')}00,${m.price}`],
    ['Unix times', 'ts,close', (m) => `${m.at / 1000},${m.price}`],
    ["a terminal's file", '', (m) => `${m.date.replaceAll('-', '.')},${m.time},${ohlc(m.price)}`],
    ['digits without a header', '', (m) => `${m.date.replaceAll('-', '')},${m.time.replace(':', '')},${ohlc(m.price)}`],
  ])('from %s', async (_, header, write) => {
    for (const order of [moments, moments.toReversed()]) {
      const { dates, columns, warnings } = await read(lines(header, ...order.map(write)), {}, 'X.csv');
      expect({ dates, columns }).toEqual({ dates: weekdays(3), columns: { X: [50.5, 51.5, 52.5] } });
      expect(warnings).toContain("each day's last price");
    }
  });

  test('from a workbook, with the times beside the dates or apart', async () => {
    const clock = ({ time }) => new Date(`1899-12-30T${time}Z`);
    const together = [['Date', 'X'], ...moments.map((m) => [new Date(m.at), m.price])];
    const apart = [['Date', 'Zeit', 'X'], ...moments.map((m) => [new Date(m.date), clock(m), m.price])];
    for (const rows of [together, apart])
      expect((await read(workbook({ Bars: rows }))).columns).toEqual({ X: [50.5, 51.5, 52.5] });
  });

  test('unless it has two prices', async () => {
    const rows = moments.map((m) => `${m.date} ${m.time},${m.price}`);
    expect((await read(lines('Date,X', ...rows, '2024-01-15 09:30,49'))).columns.X[0]).toBe(50.5);
    expect(await refusal(read(lines('Date,X', ...rows, '2024-01-15 16:00,49')))).toMatch(/:11: X has two prices/);
  });
});

describe('under unknown headings', () => {
  // Each day opens far from the last close, so the next open does not show which column is the close.
  const [opens, closes] = [
    [30.5, 30.1, 30.6, 30.0, 30.7, 30.2],
    [30.2, 30.4, 30.1, 30.8, 30.3, 30.9],
  ];
  const extremes = { Ylin: [31, 30.9, 31.1, 31.2, 31, 31.3], Alin: [29.9, 29.7, 29.8, 29.6, 30, 29.9] };
  const changes = (write: (before: number, after: number) => string) =>
    closes.map((close, day) => write(closes[day - 1] ?? 30, close));
  const percent = changes((before, after) => `${(100 * (after / before - 1)).toFixed(2)}%`);
  const amounts = changes((before, after) => (after - before).toFixed(2));

  test.each([
    [{ Viimeisin: closes, Avaus: opens, ...extremes, Muutos: percent }],
    [{ Avaus: opens, Viimeisin: closes, ...extremes, Muutos: percent }],
    [{ Viimeisin: closes, Muutos: amounts, Avaus: opens, ...extremes }],
    [{ Viimeisin: closes, Muutos: amounts }],
  ])('a column of changes shows the close (%#)', async (columns) => {
    expect(await read(wide(columns), {}, 'X.csv')).toMatchObject({
      columns: { X: closes },
      warnings: expect.stringContaining('as "Muutos" gives its changes'),
    });
  });

  test('columns of changes are left out from among assets', async () => {
    const { columns } = await read(wide({ AAA: closes, 'AAA %': percent, BBB: opens }));
    expect(columns).toEqual({ AAA: closes, BBB: opens });
  });

  test('an open and a close that nothing tells apart need --column', async () => {
    const content = wide({
      Eka: closes,
      Toka: [30.5, 30.7, 30.6, 30.0, 30.1, 30.2],
      ...extremes,
      Vaihto: closes.map(() => '1.2M'),
    });
    expect(await refusal(read(content))).toContain('Give --column one of "Eka", "Toka"');
    expect((await read(content, { column: 'Eka' }, 'X.csv')).columns).toEqual({ X: closes });
  });
});
