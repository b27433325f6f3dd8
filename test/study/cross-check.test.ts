import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findSolver } from '../../src/catalogue/solvers.js';
import { compare, pareto, prepare, syntheticMarket, timeToTarget } from '../../src/index.js';
import { cellText } from '../../src/report/document.js';
import { comparisonDocument } from '../../src/report/documents/comparison.js';
import { paretoDocument } from '../../src/report/documents/pareto.js';
import { runSolver } from '../../src/solver/run-solver.js';
import { checkedColumn } from '../../src/study/comparison/columns.js';
import { withStatistics } from '../../src/study/comparison/statistics.js';
import { experiment } from '../node/grids/fixtures.js';

const market = syntheticMarket({ assets: 8, years: 1 });
const problem = prepare(market, { size: 'XS' });
const sound = await compare(market, { sizes: ['XS'], solvers: ['exact'], threads: 1 });
const optimum = sound.columns[0].bound.value;

/** It holds the same two assets throughout, which is not optimal, and claims a bound `above` its own objective. */
const boaster = (above) => ({
  name: 'boaster',
  summary: '',
  async solve(_, run) {
    run.offer(Int32Array.of(1, 0, 1, 1, 0, 1));
    run.prove(run.best.objective + above);
  },
});

/** The report of a comparison of some results, with each solver's entry in the table of gaps. */
function report(results, reference) {
  const given = results.map((result) => ({
    size: 'XS',
    solver: result.solver,
    window: 0,
    seed: 1,
    outcome: 'solved',
    result,
  }));
  const unchecked = { ...sound.columns[0], bound: undefined };
  const { column, cells } = checkedColumn({ column: unchecked, problems: [problem] }, given, [reference]);
  const rows = cells.map(({ solver }) => ({ solver, label: solver }));
  const { summary, tables } = comparisonDocument(withStatistics({ ...sound, columns: [column], rows, cells }));
  const entries = (id) =>
    Object.fromEntries(tables.find((table) => table.id === id).rows.map((row) => row.map(cellText)));
  return { summary, results: cells.map(({ result }) => result), gaps: entries('gap'), sizes: entries('sizes') };
}

const run = (solver) => runSolver(findSolver(solver), problem, {});

test('a claim that nothing tests gives no gap, and is shown as a claim', async () => {
  expect(report([await run(boaster(0))]).gaps.boaster).toBe('-');
  const study = await pareto(problem, { solver: boaster(0), risks: [1], bound: false });
  expect(paretoDocument(problem, study).tables[0].rows[0][1]).toBe('claimed optimal');
});

test("another row's plan exposes a false claim, and a false proof by a built-in solver", async () => {
  const claimed = await run(boaster(0));
  expect(claimed.objective).toBeGreaterThan(optimum);
  const proved = { ...claimed, claimedBound: undefined, boundBy: { solver: 'boaster', optimum: true } };
  for (const wrong of [claimed, proved]) {
    const { summary, results, gaps } = report([wrong, await run('annealing')]);
    expect(results[0]).toMatchObject({ status: 'feasible', bound: null });
    expect(summary[0]).toMatch(/^FAULT at XS: boaster claimed/);
    expect(gaps.boaster).toBe('-');
  }
});

test("a column's optimum that one plan beats is withdrawn from every row", async () => {
  const bound = { value: optimum + 1e-4, solver: 'exact', optimum: true };
  const { summary, gaps, sizes } = report([await run(boaster(-Infinity)), await run('annealing')], { bound });
  expect(summary[0]).toMatch(/^FAULT at XS: exact claimed/);
  expect([sizes.optimum, gaps.boaster, gaps.annealing]).toEqual(['-', '-', '-']);
});

test('sound proofs stand', () => {
  expect(sound.cells[1].result).toMatchObject({ status: 'optimal', gap: 0 });
  expect(JSON.stringify(comparisonDocument(sound))).not.toMatch(/fault|claimed/i);
});

test("a trial's fault reaches the notes of a time to target", async () => {
  const { notes } = await timeToTarget(problem, { solver: boaster(1), trials: 1 });
  expect(notes[0]).toMatch(/^FAULT: boaster claimed/);
});

test("a grid shows no gap for a stored proof that another cell's plan contradicts", async () => {
  const grid = experiment('sizes: XS\nsolvers: [exact, annealing]');
  const before = await grid.run('out', { threads: 1 });
  expect(before.rows.map(({ reasons }) => reasons)).toEqual([[], []]);
  const file = join(grid.folder, 'out/cells', `${before.rows[0].cells[0]}.json`);
  const stored = JSON.parse(readFileSync(file, 'utf8'));
  stored.output.bound = stored.output.objective += 0.01;
  writeFileSync(file, JSON.stringify(stored));
  const { rows, notes } = await grid.run();
  expect(rows[0]).toMatchObject({ figures: { gap: null }, reasons: [expect.stringMatching(/^FAULT: exact claimed/)] });
  expect(rows[1]).toMatchObject({ figures: { gap: { max: 0 } }, reasons: [] });
  expect(notes).toContain(rows[0].reasons[0]);
});
