// Every solver on every model at its largest ordinary size, on synthetic data, under a short and a longer time limit.
// The time includes the bound beside the answer.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { serialize } from 'node:v8';
import { argmin, range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { fromQubo, listSolvers, prepare, syntheticMarket, type Problem } from '../dist/index.js';
import { table, time } from './print.js';
import { env, scratchFile } from './run.js';

const CASE = fileURLToPath(new URL('time-limits-case.mjs', import.meta.url));
const LIMITS = [0.2, 2];
const [MOST_LATE, MOST_GIGABYTES, GIVE_UP_SECONDS] = [1, 2, 30];

/** 50,000 bits with 150,000 couplings of ±1 between random pairs. */
function sparseQubo(): Problem {
  const [bits, random] = [50_000, new Random(1)];
  const quadratic = range(3 * bits).map((): [number, number, number] => {
    const i = random.below(bits);
    return [i, (i + 1 + random.below(bits - 1)) % bits, 2 * random.below(2) - 1];
  });
  return fromQubo({ linear: range(bits).map(() => 0), quadratic });
}

interface Case {
  problem: () => Problem;
  /** Only the solvers that have these options are run. */
  options?: Record<string, number>;
}

function cases(): Record<string, Case> {
  const [usual, wide] = [syntheticMarket(), syntheticMarket({ assets: 400, years: 2 })];
  const sized = (size: string, options = {}) => prepare(usual, { size, ...options });
  const unclustered = (size: string, options = {}) =>
    prepare(wide, { size, clusters: 'all', screen: false, ...options });
  const mandate = { maxAssets: 20, minWeight: 0.02 };
  const noisy = (size: string) => ({
    [`${size}, gate noise`]: { problem: () => sized(size), options: { depolarising: 0.01 } },
    [`${size}, readout noise`]: { problem: () => sized(size), options: { readoutError: 0.02 } },
  });
  return {
    XXL: { problem: () => sized('XXL') },
    'XXL, 10% linear fees, turnover cap': {
      problem: () => sized('XXL', { fee: 0.1, linearFees: true, maxTurnover: 0.3 }),
    },
    '400 assets': { problem: () => unclustered('400x6x3x100') },
    '400 assets, at most 20 of 2% or more': { problem: () => unclustered('400x6x4x100', mandate) },
    '400 assets in basis points': { problem: () => unclustered('400x3x14x10000', { ...mandate, linearFees: true }) },
    'Frictions, 400 assets, 15 days': { problem: () => prepare(wide, { model: 'frictions', risk: 1e-4, periods: 15 }) },
    'Whole shares, 400 assets': { problem: () => prepare(wide, { model: 'shares', cash: 1e6 }) },
    'Strategies, 400 kept': { problem: () => prepare(wide, { model: 'strategies', keep: 400 }) },
    '50,000 bits': { problem: sparseQubo },
    ...noisy('S'),
    ...noisy('XXL'),
  };
}

/** A solver's worst over the limits. One that does not end counts as endlessly late. */
function tried(file: string, solver: string, options: object) {
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [CASE, file, solver, JSON.stringify(options), ...LIMITS.map(String)],
    { encoding: 'utf8', env, timeout: 1000 * GIVE_UP_SECONDS, killSignal: 'SIGKILL' },
  );
  if (error) return { solver, declined: false, late: Infinity, gigabytes: 0 };
  if (status !== 0) throw new Error(`${solver} failed: ${stderr}`);
  const runs = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const most = (key: string): number => Math.max(0, ...runs.map((each) => each[key]));
  return { solver, declined: runs[0].declined as boolean, late: most('late'), gigabytes: most('gigabytes') };
}

export default function run(): void {
  const row = table(['Problem', 'Solvers run', 'Declined', 'Latest', 'Most memory']);
  for (const [name, { problem, options = {} }] of Object.entries(cases())) {
    const file = scratchFile('problem.bin', serialize(problem()));
    const runs = listSolvers()
      .filter((solver) => Object.keys(options).every((key) => solver.options.some((option) => option.name === key)))
      .map((solver) => tried(file, solver.name, options));
    const [latest, largest] = (['late', 'gigabytes'] as const).map(
      (key) => runs[argmin(runs.map((each) => -each[key]))],
    );
    const declined = runs.filter((each) => each.declined).length;
    row(
      name,
      String(runs.length - declined),
      String(declined),
      `\`${latest.solver}\`, by ${time(latest.late)}`,
      `\`${largest.solver}\`, ${largest.gigabytes.toFixed(2)} GB`,
    )
      .noisy(`within ${MOST_LATE} s`, latest.late <= MOST_LATE)
      .target(`under ${MOST_GIGABYTES} GB`, largest.gigabytes < MOST_GIGABYTES);
  }
}
