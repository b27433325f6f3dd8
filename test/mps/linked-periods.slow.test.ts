// Dear trading and a cap on turnover, which tie the periods together.
import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { prepare, solve, syntheticMarket } from '../../src/index.js';
import { objective } from '../../src/model/score.js';
import { FEW_CHANNELS } from '../../src/mps/defaults.js';
import { shiftChain } from '../../src/mps/shift-chain.js';
import { siteEntries } from '../support/plain-dmrg.js';
import { dynamic } from '../support/problems.js';

const gapOf = ({ objective: found, bound }) => (found - bound) / Math.abs(bound);

test.each([{ fee: 0.1 }, { tradeCost: { linear: 0.05 } }])(
  'a coarse chain has the objective of its plans, with %j',
  (fees) => {
    const problem = dynamic({ assets: 3, periods: 4, bits: 2, budget: 5, initial: [1, 0.5, 2], ...fees });
    const plan = Int32Array.of(2, 2, 1, 1, 2, 2, 2, 1, 2, 2, 2, 1);
    const chain = shiftChain(problem, plan, [[0], [1, 2], [3]], 0.3);
    const entries = range(9).map((site) => siteEntries(chain, site, 0, 1));
    const energyOf = (levels) =>
      entries.reduce(
        (row, own, site) => {
          const next = row.map(() => 0);
          for (const [bra, ket, a, b, value] of own) if (bra === levels[site] && ket === bra) next[b] += row[a] * value;
          return next;
        },
        range(chain.objective.channels + 2).map((a) => Number(a === 0)),
      )[1];
    const unshifted = energyOf(range(9).map(() => 1));
    for (let at = 0; at < 3 ** 9; at += 97) {
      const levels = Int32Array.from(range(9), (site) => Math.floor(at / 3 ** site) % 3);
      const change = objective(problem, chain.decode(levels)) - objective(problem, plan);
      expect(0.3 * (energyOf(levels) - unshifted)).toBeCloseTo(change, 10);
    }
  },
);

test('under dear trading the coarse chains run, and the result says so', async () => {
  const result = await solve(prepare(syntheticMarket(), { size: '6x9x2x5', preset: 'stiff', fee: 0.1 }), {
    solver: 'mps',
  });
  expect(result.details.shifted.anneals).toBeGreaterThan(0);
  expect(gapOf(result)).toBeLessThan(0.003);
});

test('the coarse chains run too where the operator is too large for a second anneal', async () => {
  const settings = { size: '26x3x4x15', clusters: 'all', screen: false, preset: 'stiff', fee: 0.1, linearFees: true };
  const { objective: found, details } = await solve(prepare(syntheticMarket({ assets: 26 }), settings), {
    solver: 'mps',
    bound: false,
  });
  expect(details.channels).toBeGreaterThan(FEW_CHANNELS);
  expect(details.bondDimensions).toHaveLength(1);
  expect(details.shifted.anneals).toBeGreaterThan(0);
  expect(found).toBeLessThan(details.anneals.at(-1).objective);
});

test.each([
  ['mps', 0.02, {}],
  ['vqe', 1, { controls: false }],
])('%s keeps a cap on turnover that binds', async (solver, allowed, options) => {
  const settings = { size: '6x8x2x5', preset: 'stiff' };
  const free = await solve(prepare(syntheticMarket(), settings));
  const result = await solve(prepare(syntheticMarket(), { ...settings, maxTurnover: 0.4 }), { solver, options });
  expect(result.bound).toBeGreaterThan(free.objective + 1e-6);
  expect(result.violations).toEqual([]);
  expect(gapOf(result)).toBeLessThan(allowed);
});

test('mps keeps a cap that counts from the initial holdings, and a cap of nothing', async () => {
  for (const max of [0, 2]) {
    const problem = {
      ...dynamic({ assets: 4, periods: 4, bits: 2, budget: 4, initial: [3, 0, 1, 0] }),
      turnover: { max, first: 0 },
    };
    const result = await solve(problem, { solver: 'mps' });
    expect(result.violations).toEqual([]);
    expect(gapOf(result)).toBeLessThan(0.05);
  }
});
