import { join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import * as library from '../../src/index.js';
import { dynamic } from '../support/problems.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const market = library.syntheticMarket({ assets: 4, years: 1 });
const PRICES = 'test/fixtures/0.1.0/prices.csv';
const brief = { window: 200, periodDays: 30, size: '3x2x1x2' };
const once = { ansatze: ['real-amplitudes'], depths: [1], seeds: 1, options: { iterations: 1 } };

function runExperiment(more) {
  const folder = scratchFolder({ 'grid.yaml': 'sizes: XS' });
  return library.runExperiment(join(folder, 'grid.yaml'), { out: folder, signal: AbortSignal.abort(), ...more });
}

/** For each function: a call with more options, a slip with the key that it is meant for, and the result's notes. */
const LENIENT = {
  allocateStrategies: [
    (more) =>
      library.allocateStrategies(library.syntheticMarket({ assets: 12, years: 2 }), { model: { keep: 2 }, ...more }),
    'solvr solver',
    ({ notes }) => notes,
  ],
  ansatzCircuit: [(more) => library.ansatzCircuit(dynamic(), more), 'ansats ansatz'],
  backtest: [(more) => library.backtest(market, { model: brief, ...more }), 'modle model', ({ notes }) => notes],
  compare: [
    (more) => library.compare(market, { sizes: ['XS'], solvers: [], signal: AbortSignal.abort(), ...more }),
    'time_limit timeLimit',
    ({ notes }) => notes,
  ],
  compareAnsatze: [
    (more) => library.compareAnsatze(library.prepare(market, { size: 'XS' }), { ...once, ...more }),
    'depts depths',
    ({ notes }) => notes,
  ],
  fromQubo: [(more) => library.fromQubo({ linear: [1], ...more }), 'ofset offset'],
  inspectPrices: [(more) => library.inspectPrices(PRICES, more), 'colum column', ({ warnings }) => warnings],
  openCloud: [(more) => library.openCloud({ env: {}, home: '', jobsFolder: '', ...more }), 'dryrun dryRun'],
  pareto: [(more) => library.pareto(dynamic(), { risks: [0, 1], ...more }), 'treads threads', ({ notes }) => notes],
  planToday: [(more) => library.planToday(market, { model: brief, ...more }), 'sede seed', ({ plan }) => plan.notes],
  readForecasts: [
    (more) => library.readForecasts(scratchFile('f.csv', 'date,asset,forecast\n2020-01-02,A,0.1\n'), more),
    'dateOder dateOrder',
  ],
  readPrices: [(more) => library.readPrices(PRICES, more), 'asets assets'],
  runExperiment: [runExperiment, 'thread threads', ({ notes }) => notes],
  score: [(more) => library.score(dynamic(), { bits: [1, 1, 0, 1, 1, 0] }, more), 'bond bound', ({ notes }) => notes],
  solve: [(more) => library.solve(dynamic(), more), 'solvr solver', ({ notes }) => notes],
  syntheticMarket: [(more) => library.syntheticMarket({ assets: 2, ...more }), 'year years'],
  toQasm: [(more) => library.toQasm(new library.Circuit(1).h(0), more), 'mesure measure'],
  toQubo: [(more) => library.toQubo(dynamic(), more), 'penaltyscale penaltyScale'],
  timeToTarget: [
    (more) => library.timeToTarget(dynamic(), { trials: 2, ...more }),
    'trails trials',
    ({ notes }) => notes,
  ],
};

/** Options that have always refused any unknown key, with a slip and the key that it is meant for. */
const STRICT = [
  ['frontier', (more) => library.frontier(market, { points: 1, ...more }), 'signl signal'],
  ['prepare', (more) => library.prepare(market, { size: 'XS', ...more }), 'modle model'],
  ['readProblem', (more) => library.readProblem('test/fixtures/0.1.0/dynamic.json', more), 'maximize maximise'],
];

const NESTED = [
  ['allocateStrategies', { model: { holdout: 0.1 } }, 'holdOut'],
  ['backtest', { model: { windw: 20 } }, 'window'],
  ['backtest', { model: { groupLimit: { Tech: { mx: 1 } } } }, 'max'],
  ['planToday', { model: { modle: 'shares' } }, 'model'],
  ['compare', { model: { prest: 'stiff' } }, 'preset'],
  ['compare', { solvers: ['vqe'], common: { ansats: 'staircase' } }, 'ansatz'],
  ['compare', { solvers: ['mps'], options: { mps: { sweps: 2 } } }, 'sweeps'],
  ['compareAnsatze', { options: { iteratons: 2 } }, 'iterations'],
  ['pareto', { solver: 'mps', options: { sweps: 2 } }, 'sweeps'],
  ['timeToTarget', { solver: 'mps', grid: { sweps: [2] } }, 'sweeps'],
];

/** These take no object of options, or only a solver's own, which its schema checks. */
const WITHOUT_OPTIONS = 'Circuit InputError checkSolver convert draw listSolvers parseProblem readOrLibrary toIsing';

let warned;
beforeEach(() => {
  warned = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  onTestFinished(() => warned.mockRestore());
});

test('every public function is accounted for', () => {
  const walked = [...Object.keys(LENIENT), ...STRICT.map(([name]) => name), ...WITHOUT_OPTIONS.split(' ')];
  expect(walked.sort()).toEqual(Object.keys(library).sort());
});

describe.each(Object.entries(LENIENT))('%s', (name, [call, slip, notesOf]) => {
  test('refuses a misspelt key, and names both', async () => {
    const [wrong, right] = slip.split(' ');
    const error = await (async () => call({ [wrong]: 1 }))().catch((error) => error);
    expect(error).toBeInstanceOf(library.InputError);
    expect(error.message).toBe(`${name} has no option "${wrong}". Write "${right}" if that is what you meant.`);
  });

  test('warns once of any other key, and passes over one without a value', async () => {
    const result = await call({ banana: 1, [slip.split(' ')[0]]: undefined });
    const warning = `${name} has no option "banana", and ignores it.`;
    expect(warned.mock.calls.map(([message]) => message)).toEqual([warning]);
    if (notesOf) expect(notesOf(result).filter((note) => note.includes('banana'))).toEqual([warning]);
  });
});

test.each(STRICT)('%s refuses every unknown key that has a value', async (_, call, slip) => {
  const [wrong, right] = slip.split(' ');
  await expect(async () => call({ [wrong]: 1 })).rejects.toThrow(`${wrong}: this key is unknown. Write "${right}"`);
  await expect(async () => call({ banana: 1 })).rejects.toThrow('banana: this key is unknown');
  await call({ [wrong]: undefined });
  expect(warned).not.toHaveBeenCalled();
});

test.each(NESTED)('%s names the key meant in %j', async (name, options, right) => {
  await expect(LENIENT[name][0](options)).rejects.toThrow(`Write "${right}"`);
});

test("a sibling function's key is no misspelling, but its warning names the near one", async () => {
  const { notes } = await LENIENT.compare[0]({ solver: 'mps', model: { size: 'L' } });
  expect(notes.slice(0, 2)).toEqual([
    'compare has no option "solver", and ignores it. It has "solvers".',
    'compare has no option "model.size", and ignores it. It has "sizes".',
  ]);
});

test.each(['allocateStrategies', 'backtest', 'compare', 'compareAnsatze', 'pareto', 'planToday', 'timeToTarget'])(
  '%s checks the settings of a run',
  async (name) => {
    for (const [key, value] of Object.entries({ seed: 1.5, timeLimit: -1, cutoff: 0, threads: 0 }))
      await expect(LENIENT[name][0]({ [key]: value })).rejects.toThrow(`${key}: found ${value}`);
  },
);
