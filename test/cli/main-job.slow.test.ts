import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseProblem } from '../../src/problems/parse.js';
import { MAIN, tensorfolio, tensorfolioJson } from '../support/cli.js';
import { bruteForce, dynamicSpec } from '../support/problems.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const problemFile = (shape?) => scratchFile('p.json', JSON.stringify(dynamicSpec(shape)));

test('compare prints four tables, gives reasons for dashes, and labels every file synthetic', async () => {
  const out = scratchFolder();
  const { status, stdout } = await tensorfolio([
    'compare',
    '--sizes',
    'XS,5x20x1x2',
    '--solvers',
    'exhaustive,mps',
    '--set',
    'mps.sweeps=10',
    '--out',
    out,
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Sharpe ratio[^]*Profit[^]*Run time[^]*Gap to the proven optimum\n.*\n {2}myopic.*\n {2}exhaustive +0 +-\n {2}mps \(sweeps=10\) +0/,
  );
  expect(stdout).toContain('exhaustive at 5x20x1x2 declined: 1.0e+20 feasible trajectories');
  expect(readdirSync(out)).toEqual(
    expect.arrayContaining(['comparison.json', 'comparison.md', 'gap.csv', 'profit.csv', 'seconds.csv', 'sharpe.csv']),
  );
  for (const file of readdirSync(out)) expect(readFileSync(join(out, file), 'utf8'), file).toMatch(/synthetic/i);
});

test('compare leaves a reason where the prices are too short for a default size', async () => {
  const { columns, cells } = await tensorfolioJson(['compare', '--to', '2015-05-01', '--solvers', 'exact']);
  expect(columns.map(({ reason }) => reason === undefined)).toEqual([true, false, false, false, false, false]);
  expect(cells[1].result.status).toBe('optimal');
});

test("solve --json has the stable keys, and an unproven answer stands beside exact's optimum", async () => {
  const optimum = bruteForce(parseProblem(dynamicSpec({ fee: 1 })));
  const result = await tensorfolioJson(['solve', problemFile({ fee: 1 }), '--solver', 'myopic', '--seed', '5']);
  expect(result).toMatchObject({
    solver: 'myopic',
    status: 'feasible',
    bound: expect.closeTo(optimum, 12),
    assets: ['A0', 'A1', 'A2'],
    seed: 5,
  });
  expect(result.gap).toBeCloseTo((result.objective - optimum) / Math.abs(optimum), 12);
  expect(result.holdings).toHaveLength(2);
});

test.each([
  [['--solver', 'mps', '--set', 'bondDimenson=4'], 'mps.bondDimenson: this key is unknown. Write "bondDimension"'],
  [['--solver', 'msp'], '"msp" is not a solver'],
  [['--time-limit', '-1'], '--time-limit: found -1'],
  [['--seed', 'x'], 'Give a number'],
  [['--set', 'sweeps'], 'is not KEY=VALUE'],
  [['--nope'], 'unknown option'],
])('bad options exit with 2 and no stack trace: %j', async (args, message) => {
  const { status, stdout, stderr } = await tensorfolio(['solve', problemFile(), ...args]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('a missing file is named', async () => {
  expect(await tensorfolio(['solve', 'absent.json'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('absent.json: cannot be read'),
  });
});

test('solvers lists options with their defaults', async () => {
  expect((await tensorfolio(['solvers', 'mps'])).stdout).toMatch(/samples=\d/);
});

test('Ctrl-C prints the best answer so far', async () => {
  // The child says when its handler is in place, so that the signal cannot come too early.
  const announce = 'data:text/javascript,process.on("newListener",(e)=>e==="SIGTERM"&&console.error("ready"))';
  const file = problemFile({ assets: 8, periods: 30, bits: 3, budget: 15 });
  const child = spawn(process.execPath, [
    '--import',
    announce,
    MAIN,
    'solve',
    file,
    '--solver',
    'mps',
    '--set',
    'sweeps=10000',
    '--json',
  ]);
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.once('data', () => child.kill('SIGINT'));
  expect(await new Promise((resolve) => child.on('close', resolve))).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'feasible', stopped: 'aborted' });
});
