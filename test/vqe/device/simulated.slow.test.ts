import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../src/core/arrays.js';
import {
  backtest,
  compare,
  openCloud,
  pareto,
  score,
  solve,
  syntheticMarket,
  timeToTarget,
  toQubo,
} from '../../../src/index.js';
import { dynamic, randomQubo } from '../../support/problems.js';
import { scratchFolder } from '../../support/scratch.js';

const SMALL = dynamic({ assets: 4, periods: 3, bits: 2, budget: 6 });
const WIDE = dynamic({ assets: 7, periods: 4, bits: 4, budget: 25 });
const ON_DEVICE = { backend: 'sim:heron', train: 'device', controls: false };
const closed = (settings) => openCloud({ env: {}, home: scratchFolder(), jobsFolder: scratchFolder(), ...settings });

async function counted(problem, options, solver = 'vqe', settings = {}) {
  const circuits = [];
  const result = await solve(problem, { solver, options, onCounts: (each) => circuits.push(each), ...settings });
  return { ...result, circuits, shots: sum(circuits.flatMap(({ counts }) => Object.values(counts))) };
}

test('trained on counts alone, 24 noisy qubits end at the optimum, and every figure follows from the counts', async () => {
  const { details, circuits, shots, notes, gap, bound } = await counted(SMALL, { ...ON_DEVICE, shotBudget: 40_000 });
  expect([gap, details.trained.objective]).toEqual([0, expect.closeTo(bound, 12)]);
  expect(details).toMatchObject({ ansatz: 'lines', depth: 1, training: 'annealed adam on light cones' });
  expect(details.device).toMatchObject({ name: 'heron', simulated: true, shots, circuits: circuits.length, depth: 2 });
  expect(details.device.jobs).toBe(details.iterations + 2);
  expect(circuits.slice(0, 3).map(({ job, calibration }) => [job, calibration])).toEqual([
    [1, 0],
    [1, 1],
    [2, undefined],
  ]);
  expect(details.readoutCorrection).toEqual({ shots: 400, error: expect.closeTo(0.008, 2.2) });
  expect(notes.join()).toMatch(/not real hardware.*generated.*Readout correction/);

  // The tally screens packed shots by their budget. Here each is decoded and added up.
  const { decode } = toQubo(SMALL);
  const isFeasible = (key) => {
    const plan = decode(range(24).map((q) => Number((BigInt(key) >> BigInt(q)) & 1n)));
    return range(3).every((t) => sum(plan.subarray(4 * t, 4 * t + 4)) === 6);
  };
  const feasible = circuits.slice(2).flatMap(({ counts }) => Object.entries(counts).filter(([key]) => isFeasible(key)));
  const share = sum(feasible.map(([, count]) => count)) / (shots - 400);
  expect(details.sampling).toMatchObject({ shots: shots - 400, feasibleShare: share });
  expect(details.drawn).toMatchObject({ count: shots - 400, feasibleShare: share });
});

describe('work of several runs', () => {
  const options = { ...ON_DEVICE, shotBudget: 600 };
  const [settings, prices] = [{ solver: 'vqe', options }, syntheticMarket({ assets: 6, years: 1 })];
  const inner = { solver: 'vqe', bits: 10, rounds: 3, options: { ...ON_DEVICE, iterations: 2 } };
  test.each([
    ['hybrid', (more) => solve(SMALL, { solver: 'hybrid', options: inner, ...more }), /sub-problems in 3 rounds/],
    ['pareto', (more) => pareto(SMALL, { ...settings, risks: [1, 2, 3], ...more }), /3 risk weights/],
    [
      'timeToTarget',
      (more) => timeToTarget(SMALL, { ...settings, trials: 2, distance: 1e9, grid: { depth: [1, 2] }, ...more }),
      /6 trials/,
    ],
    [
      'backtest',
      (more) => backtest(prices, { ...settings, model: { size: 'XS', window: 150, periodDays: 40 }, ...more }),
      /3 dates/,
    ],
  ])('a dry run of %s bills what the whole then takes, and the counts name their runs', async (_, work, words) => {
    const { request, message } = await work({ cloud: closed({ dryRun: true }) }).catch((error) => error);
    const circuits = [];
    await work({ onCounts: (each) => circuits.push(each) });
    expect(message).toMatch(words);
    expect(request.bill).toMatchObject({
      jobs: new Set(circuits.map(({ run, job }) => `${run} ${job}`)).size,
      circuits: circuits.length,
      shots: sum(circuits.flatMap(({ counts }) => Object.values(counts))),
    });
  });

  test('hybrid says what all its sub-problems took', async () => {
    const { notes, shots } = await counted(SMALL, inner, 'hybrid');
    expect(notes.join()).toContain(`${shots.toLocaleString('en-US')} shots and about`);
  });

  test("a dry run of compare adds up its cells' bills", async () => {
    const chosen = { sizes: ['XS', 'S'], solvers: ['vqe'], options: { vqe: options }, threads: 1 };
    const { notes } = await compare(prices, { ...chosen, cloud: closed({ dryRun: true }) });
    const { cells } = await compare(prices, chosen);
    const jobs = sum(cells.map(({ result }) => result.details.device?.jobs ?? 0));
    expect(notes[0]).toMatch(new RegExp(`^Dry run: in all, 2 runs would send ${jobs} jobs`));
  });
});

describe('a budget of shots', () => {
  const greedy = async ({ start, loss }) => {
    for (;;) await loss(start);
  };
  test.each([
    ['vqe', {}],
    ['vqe', { restarts: 2, iterations: 7 }],
    ['vqe', { shots: 50, ansatz: 'staircase' }],
    ['vqe', { optimiser: 'spsa', anneal: true }],
    ['vqe', { optimiser: 'spsa', ansatz: 'lines' }],
    ['vqe', { optimiser: 'differential-evolution', ansatz: 'lines', population: 5 }],
    ['vqe', { optimiser: greedy, ansatz: 'lines' }],
    ['vqe', { optimiser: greedy, ansatz: 'lines', restarts: 1, shots: 400, iterations: 10, deviceShots: 100 }],
    ['vqe', { train: 'simulator', ansatz: 'lines', iterations: 5, shotBudget: 700 }],
    ['vqe-constrained', { rounds: 2 }],
  ])('is kept to and mostly used by %s with %j, and a dry run gives the same bill', async (solver, own) => {
    const options = { ...ON_DEVICE, shotBudget: 9001, ...own };
    const { details, shots, stopped } = await counted(SMALL, options, solver, { cloud: closed({ maxJobs: 0 }) });
    expect([details.device.shots, stopped]).toEqual([shots, 'done']);
    expect(shots).toBeLessThanOrEqual(options.shotBudget);
    expect(shots).toBeGreaterThan(0.85 * options.shotBudget);
    const { request } = await solve(SMALL, { solver, options, cloud: closed({ dryRun: true }) }).catch(
      (error) => error,
    );
    const { jobs, circuits, seconds } = details.device;
    expect(request.bill).toMatchObject({ jobs, circuits, shots, seconds });
  });

  test('without a device it means training on shots, and settings that would pass it are refused', async () => {
    const { details } = await solve(SMALL, { solver: 'vqe', options: { shotBudget: 5000, controls: false } });
    expect([details.loss, details.readoutCorrection]).toEqual(['annealed mean of shots', undefined]);
    expect(details.sampling.shots).toBeLessThanOrEqual(5000);
    const refused = (options) => expect(solve(SMALL, { solver: 'vqe', options })).rejects;
    await refused({ shotBudget: 5000, iterations: 100, shots: 100 }).toThrow(/shotBudget.*take 21,250 shots/);
    await refused({ shotBudget: 5000, expectation: 'exact' }).toThrow('shotBudget');
    await refused({ shotBudget: 3 }).toThrow('Raise it');
  });
});

test("the controls have the device's noise and as many shots, and are no part of the bill", async () => {
  const { details, shots } = await counted(SMALL, { ...ON_DEVICE, controls: true, shotBudget: 20_000 });
  expect(shots).toBeLessThanOrEqual(20_000);
  for (const name of ['unentangled', 'untrained', 'uniform']) expect(details[name].shots).toBe(details.sampling.shots);
  // Its readout alone leaves 0.99 to the 24th of the shots whole.
  expect(details.unentangled.final.feasible).toBeLessThan(0.9);
  expect(details.unentangled.final.feasible).toBeGreaterThan(0.5);
});

test('repair is named, has its own rows, and leaves those of the circuit as they were', async () => {
  const run = (repair) => solve(WIDE, { solver: 'vqe', options: { ...ON_DEVICE, shotBudget: 1000, repair } });
  const [plain, mended] = [await run(false), await run(true)];
  expect([plain.details.repaired, mended.details.sampling]).toEqual([undefined, plain.details.sampling]);
  const { repaired, uniformRepaired } = mended.details;
  for (const row of [repaired, uniformRepaired]) expect(row).toMatchObject({ shots: 250, feasibleShare: 1 });
  expect(await score(WIDE, mended, { bound: false })).toMatchObject({ objective: repaired.objective });
  expect(mended.notes.join()).toContain('Classical help');
  await expect(solve(randomQubo(4), { solver: 'vqe', options: { repair: true } })).rejects.toThrow('fixed budget');
});

test('a deep circuit gets a warning, and a job that only reads back says so, in a dry run too', async () => {
  const options = { backend: 'sim:heron', controls: false, iterations: 200, restarts: 1, deviceShots: 64 };
  const { notes, details } = await solve(WIDE, { solver: 'vqe', options, bound: false });
  expect(details.device).toMatchObject({ jobs: 1, shots: 64, twoQubitGates: 111, depth: 111 });
  expect(notes.join()).toMatch(/^On heron.*mostly noise.*only reads that back/);
  const dry = solve(WIDE, { solver: 'vqe', options, cloud: closed({ dryRun: true }) });
  await expect(dry).rejects.toThrow(/1 job, 1 circuit, 64 shots.*mostly noise.*only reads that back/);
  const shallow = await solve(WIDE, { solver: 'vqe', options: { ...ON_DEVICE, shotBudget: 500 }, bound: false });
  expect(shallow.notes.join()).not.toMatch(/mostly noise|reads that back/);
});

test('a circuit that is too entangled or too wide is refused before any shot', async () => {
  await expect(counted(WIDE, { backend: 'sim:heron' }, 'qaoa')).rejects.toThrow('too entangled');
  await expect(counted(randomQubo(130), { ...ON_DEVICE, backend: 'sim:eagle' })).rejects.toThrow('no 130 connected');
});

test('a stop keeps the best shot so far', async () => {
  const controller = new AbortController();
  const observer = ({ iteration }) => iteration === 3 && controller.abort();
  const { stopped, details } = await counted(SMALL, ON_DEVICE, 'vqe', { signal: controller.signal, observer });
  expect([stopped, details.sampling.objective]).toEqual(['aborted', expect.any(Number)]);
  expect(details.device.jobs).toBeLessThan(8);
});
