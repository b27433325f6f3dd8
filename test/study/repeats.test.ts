import { parse } from 'csv-parse/sync';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quantile, range } from '../../src/core/arrays.js';
import { compare, prepare, runExperiment, solve, syntheticMarket, timeToTarget, toQubo } from '../../src/index.js';
import { comparisonDocument } from '../../src/report/documents/comparison.js';
import { runDocument } from '../../src/report/documents/run.js';
import { reportFiles } from '../../src/report/forms/files.js';
import { toText } from '../../src/report/forms/text.js';
import { scratchFolder } from '../support/scratch.js';

const market = syntheticMarket({ assets: 8, years: 3 });
const STIFF = { preset: 'stiff' };

/** The best of a few random bit strings, so that its answer varies with the seed. */
const guess = (name) => ({
  name,
  summary: '',
  async solve(problem, run) {
    const { qubo, decode } = toQubo(problem);
    for (let read = 0; read < 30; read++) run.offer(decode(range(qubo.size).map(() => run.random.below(2))));
  },
});

async function filesOf(document) {
  const files = {};
  for await (const [name, text] of reportFiles('report', {}, document)) files[name] = text;
  return files;
}

test('each window is the problem that prepare makes from its start, and the statistics follow from the runs', async () => {
  const settings = { sizes: ['XS'], solvers: ['exact', guess('guess')], model: STIFF, seeds: 3, windows: 7, seed: 4 };
  const { columns, cells, summary, pairs } = await compare(market, settings);
  const { windows } = columns[0];
  expect([windows[0].from, windows[0].to, windows[6].to]).toEqual([
    market.dates[20],
    market.dates[62],
    market.dates.at(-1),
  ]);
  const medians = [];
  for (const [window, { from, bound }] of windows.entries()) {
    const problem = prepare(market, { ...STIFF, size: 'XS', start: from });
    expect((await solve(problem, { solver: 'exhaustive' })).objective).toBeCloseTo(bound.value, 12);
    const own = cells.filter((cell) => cell.window === window && cell.solver === 'guess');
    expect(own.map(({ result }) => result.seed)).toEqual([4, 5, 6]);
    medians.push(own.map(({ result }) => result.gap ?? Infinity).sort((a, b) => a - b)[1]);
  }
  expect(summary[2]).toMatchObject({ solver: 'guess', runs: 21, unit: 'window', units: 7 });
  expect(summary[2].gap).toEqual({
    median: quantile(medians, 0.5),
    low: Math.min(...medians),
    high: Math.max(...medians),
  });
  const wins = medians.filter((gap) => gap > 0).length;
  expect(pairs[2]).toMatchObject({ size: 'XS', solvers: ['exact', 'guess'], wins, ties: 7 - wins, losses: 0 });
});

test('without a clock, the statistics are the same on any number of threads', async () => {
  const settings = { sizes: ['XS', 'S'], solvers: ['annealing'], model: STIFF, seeds: 2, windows: 2, cutoff: Infinity };
  const options = { annealing: { sweeps: 3, reads: 1 } };
  const [one, two] = await Promise.all([1, 2].map((threads) => compare(market, { ...settings, options, threads })));
  const timeless = ({ summary, pairs }) => [summary.map((each) => ({ ...each, seconds: null })), pairs];
  expect(timeless(one)).toEqual(timeless(two));
  expect(one.cutoff).toBeNull();
});

test('an interruption keeps the runs that were finished', async () => {
  const stop = new AbortController();
  const onProgress = (done) => done === 7 && stop.abort();
  const settings = {
    sizes: ['XS'],
    solvers: [guess('guess')],
    windows: 9,
    threads: 1,
    signal: stop.signal,
    onProgress,
  };
  const comparison = await compare(market, settings);
  expect(comparison.summary.map(({ solver, runs }) => solver === 'guess' && runs)).toContain(2);
  expect(toText(comparisonDocument(comparison))).toContain('It was interrupted');
});

test('a cell that the cutoff ended is marked in every form, and each table stands alone', async () => {
  const endless = {
    ...guess('endless'),
    async solve(problem, run) {
      await guess('').solve(problem, run);
      while (!(await run.shouldStop()));
    },
  };
  const comparison = await compare(market, { sizes: ['XS'], solvers: [endless, 'vqe'], model: STIFF, cutoff: 0.3 });
  const files = await filesOf({
    ...comparisonDocument(comparison),
    provenance: ['Command: tensorfolio --out x'],
    charts: undefined,
  });
  const rows = parse(files['seconds.csv'], { columns: true });
  expect(rows[1]).toMatchObject({ solver: 'endless', 'XS mark': 'cut short' });
  for (const text of [rows[0].about, files['gap.tex'], files['report.md'], files['report.html']])
    for (const words of [
      'cutoff of 0.3 s',
      'preset stiff',
      'seed 1',
      market.dates[62],
      'Simulated',
      'Synthetic',
      'Command:',
    ])
      expect(text).toContain(words);
  expect(files['seconds.tex']).toMatch(/endless & [\d.]+\{\*\}/);
  expect(toText(comparisonDocument(comparison, false))).toMatch(/endless +[\d.]+\*/);
});

test('Sharpe after fees falls by the fees over the volatility', async () => {
  const { cells, summary } = await compare(market, { sizes: ['S'], solvers: [], model: { fee: 0.05 } });
  const { metrics, terms } = cells[0].result;
  expect(terms.trading).toBeGreaterThan(0);
  expect(summary[0].sharpeAfterFees.median).toBeCloseTo((-terms.return - terms.trading) / metrics.volatility, 9);
});

test.each(['mps', 'vqe', 'vqe-constrained'])("the time of %s leaves out its controls'", async (solver) => {
  const began = performance.now();
  const { seconds, controlSeconds, trace } = await solve(prepare(market, { size: 'XS' }), { solver, bound: false });
  expect(controlSeconds).toBeGreaterThan(0);
  expect(seconds + controlSeconds).toBeLessThanOrEqual((performance.now() - began) / 1000);
  expect(trace.at(-1).seconds).toBeLessThanOrEqual(seconds);
});

test('time to target is reported on seeds that did not choose the point', async () => {
  const problem = prepare(market, { size: 'XS' });
  const { holdings } = await solve(problem);
  const seen = [];
  // It succeeds on the seeds that choose, and on every second one of the others.
  const lucky = {
    name: 'lucky',
    options: { safeParse: (data) => ({ success: true, data }) },
    async solve(_, run, { k }) {
      seen.push(run.seed);
      if (k === 2 && (run.seed <= 4 || run.seed % 2)) run.offer(holdings.flat());
    },
  };
  const { points, chosen, seconds } = await timeToTarget(problem, { solver: lucky, trials: 4, grid: { k: [1, 2] } });
  expect(points.map(({ success }) => success)).toEqual([0, 1]);
  expect(chosen).toMatchObject({ options: { k: 2 }, success: 0.5, seconds });
  expect(new Set(seen).size).toBe(8);
});

test('a grid has the windows and the statistics of a comparison, and its charts draw without a warning', async () => {
  const grid = `
    data: [{ synthetic: { assets: 8, years: 3 } }, { synthetic: { assets: 8, years: 3, seed: 2 } }]
    sizes: S
    model: { preset: stiff }
    solvers: [myopic, exact]
    windows: 6`;
  const folder = scratchFolder({ 'grid.yaml': grid });
  const run = await runExperiment(join(folder, 'grid.yaml'), { out: join(folder, 'out'), threads: 1 });
  const { summary, pairs } = await compare(market, { sizes: ['S'], solvers: ['exact'], model: STIFF, windows: 6 });
  expect(run.rows[0].figures.gap).toMatchObject(summary[0].gap);
  expect({ ...run.pairs[0], labels: undefined }).toEqual({ ...pairs[0], size: undefined });

  const files = await filesOf(runDocument(run, true));
  expect(files['profile.svg']).toContain('within a gap of 1%');
  const [header] = parse(files['medians.csv']);
  expect(new Set(header).size).toBe(header.length);
  for (const name of ['medians.csv', 'medians.tex', 'report.html']) expect(files[name]).toContain('preset stiff');
});
