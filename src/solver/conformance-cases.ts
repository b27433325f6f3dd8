import { range } from '../core/arrays.js';
import { Random } from '../core/random.js';
import { parseProblem } from '../problems/parse.js';
import type { Problem } from '../problems/problem.js';
import { flatQubo } from '../qubo/qubo.js';
import { SparseBuilder } from '../qubo/sparse.js';

export interface Case {
  name: string;
  problem: Problem;
  /** Whether every sound method reaches the optimum here. If not, only its claims are checked. */
  easy: boolean;
}

function qubo(linear: number[], couplings: number[][], scale = 1): Problem {
  const pairs = new SparseBuilder();
  for (const [i, j, value] of couplings) pairs.add(i, j, scale * value);
  return {
    kind: 'qubo',
    qubo: flatQubo(
      scale / 2,
      Float64Array.from(linear, (own) => scale * own),
      pairs.build(linear.length),
    ),
  };
}

function portfolio(
  returns: number[][],
  budget: number,
  bits: number,
  {
    scale = 1,
    fee = 0.001,
    initial = undefined as number[] | undefined,
    floors = undefined as number[] | undefined,
  } = {},
): Problem {
  const assets = range(returns[0].length);
  return parseProblem({
    format: 'tensorfolio.problem',
    version: 1,
    model: 'dynamic',
    assets: assets.map((n) => `asset ${n + 1}`),
    periods: returns.map((_, t) => `period ${t + 1}`),
    budget,
    bits,
    initial,
    ...(floors && { bands: { min: floors } }),
    tradeCost: { quadratic: scale * fee },
    returns: returns.map((row) => row.map((mu) => scale * mu)),
    covariances: returns.map(() => assets.map((n) => assets.map((m) => scale * (n === m ? 2e-4 : 1e-4)))),
  });
}

/** One unit of each asset at most, long or short. `prices` are [day][asset], with one day after the last period. */
function longShort(prices: number[][], limits: { maxUnits: number; capital: number; minNet: number }): Problem {
  const assets = range(prices[0].length);
  const days = range(prices.length - 1);
  return parseProblem({
    format: 'tensorfolio.problem',
    version: 1,
    model: 'frictions',
    assets: assets.map((n) => `asset ${n + 1}`),
    periods: days.map((t) => `day ${t + 1}`),
    riskWeight: 1e-6,
    maxPerAsset: 1,
    ...limits,
    prices,
    covariances: days.map(() => assets.map((n) => assets.map((m) => (n === m ? 2e-4 : 1e-4)))),
  });
}

function shares(prices: number[], returns: number[], cash: number, scale = 1): Problem {
  const covariance = prices.map((_, n) => prices.map((_, m) => scale * (n === m ? 2e-4 : 1e-4)));
  const assets = prices.map((_, n) => `asset ${n + 1}`);
  return parseProblem({
    format: 'tensorfolio.problem',
    version: 1,
    model: 'shares',
    assets,
    prices,
    cash,
    returns: returns.map((mu) => scale * mu),
    covariance,
  });
}

/** The lopsided cases have no symmetry: reversing their bits, assets or periods changes the answer. */
const lopsidedQubo = (scale: number): Problem =>
  qubo(
    [-3, -1, 2, 1, -2],
    [
      [0, 1, -1],
      [0, 2, -4],
      [1, 3, 3],
      [2, 4, 5],
      [0, 4, 1],
    ],
    scale,
  );
const LOPSIDED = [
  [0.09, 0.04, -0.03],
  [0.02, -0.05, 0.08],
];

export function smallCases(): Case[] {
  const cases: [string, Problem][] = [
    ['QUBO: bit order', lopsidedQubo(1)],
    ['QUBO: one variable, set', qubo([-1], [])],
    ['QUBO: one variable, clear', qubo([1], [])],
    ['QUBO: ties', qubo([-1, -1, 0], [[0, 1, 2]])],
    ['QUBO: all zero', qubo([0, 0], [])],
    ['QUBO: scaled by 1e-6', lopsidedQubo(1e-6)],
    ['QUBO: scaled by 1e6', lopsidedQubo(1e6)],
    ['portfolio: asset and period order', portfolio(LOPSIDED, 2, 1)],
    ['portfolio: bit order', portfolio([[0.09, 0.01]], 4, 2)],
    ['portfolio: one variable', portfolio([[0.01]], 1, 1)],
    [
      'portfolio: ties',
      portfolio(
        [
          [0.01, 0.01, 0.01],
          [0, 0, 0],
        ],
        1,
        1,
        { fee: 0 },
      ),
    ],
    ['portfolio: scaled by 1e-6', portfolio(LOPSIDED, 2, 1, { scale: 1e-6 })],
    ['portfolio: scaled by 1e6', portfolio(LOPSIDED, 2, 1, { scale: 1e6 })],
    ['portfolio: lower bounds above zero', portfolio([LOPSIDED[0]], 4, 2, { floors: [0, 0.25, 0.25] })],
    ['portfolio: a holding fixed by its bounds', portfolio(LOPSIDED, 2, 1, { floors: [0, 0.5, 0] })],
    [
      'shorts: one long and one short',
      longShort(
        [
          [100, 100],
          [106, 95],
        ],
        { maxUnits: 2, capital: 1, minNet: 0 },
      ),
    ],
    [
      'shorts: the net position at its lower end',
      longShort(
        [
          [100, 100],
          [97, 92],
        ],
        { maxUnits: 2, capital: 0, minNet: -1 },
      ),
    ],
    ['shares: asset order', shares([10, 20, 25], LOPSIDED[0], 100)],
    ['shares: one variable', shares([10], [0.05], 100)],
    ['shares: ties', shares([10, 10], [0.05, 0.05], 10)],
    ['shares: scaled by 1e-6', shares([10, 20, 25], LOPSIDED[1], 100, 1e-6)],
    ['shares: scaled by 1e6', shares([10, 20, 25], LOPSIDED[1], 100, 1e6)],
  ];
  return [
    ...cases.map(([name, problem]) => ({ name, problem, easy: true })),
    {
      name: 'portfolio: dear trades from initial holdings',
      problem: portfolio(LOPSIDED, 2, 1, { fee: 0.1, initial: [0, 1, 1] }),
      easy: false,
    },
  ];
}

/** Random problems that take some work, largest first. */
export function busyProblems(): Problem[] {
  const random = new Random(1);
  const sizes = [
    [6, 12, 6, 2],
    [4, 9, 2, 1],
    [3, 3, 2, 1],
  ];
  const portfolios = sizes.map(([assets, periods, budget, bits]) => {
    const returns = range(periods).map(() => range(assets).map(() => 0.03 * random.normal()));
    return portfolio(returns, budget, bits, { fee: 0.05 });
  });
  return [
    ...portfolios,
    shares(
      range(12).map(() => 20 + 100 * random.uniform()),
      range(12).map(() => 0.002 * random.normal()),
      5000,
    ),
  ];
}
