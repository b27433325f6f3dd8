import { expect, test } from 'vitest';
import { HoldingProof } from '../../../src/classical/exact/holding-proof.js';
import { largestMagnitude, range } from '../../../src/core/arrays.js';
import { Run } from '../../../src/solver/run.js';
import { holdingCase, optimumOf } from '../../support/holding-cases.js';
import { dynamic } from '../../support/problems.js';

export const BY_TREE = { solver: 'branch-and-bound', bound: false };

/** Ten assets in basis points, all held at first, of which four may stay. */
export const fine = (rest = {}) =>
  dynamic({
    ...{ assets: 10, periods: 2, bits: 14, budget: 10_000, riskAversion: 200, tradeCost: { linear: 0.004 } },
    ...{ maxAssets: 4, minWeight: 0.1, maxTurnover: 1.4, initial: range(10).map((n) => 1000 + 20.3 * (n - 4.5)) },
    groups: [{ name: 'G', assets: ['A0', 'A1', 'A2'], min: 0.15, max: 0.3 }],
    ...rest,
  });

export function testAgainstEnumeration(seeds) {
  test(`every bound holds, and the proof ends at the optimum or finds no plan, on ${seeds.length} problems`, async () => {
    const [faults, states] = [[], { proven: 0, empty: 0 }];
    for (const seed of seeds) {
      const problem = holdingCase(seed);
      const { constant, linear, tradeLinear, tradeSquare, quadratic } = problem.costs;
      const tie =
        1e-9 * Math.max(...[[constant], linear, tradeLinear, tradeSquare, ...quadratic].map(largestMagnitude));
      const [optimum, run] = [optimumOf(problem), new Run(problem, {})];
      const proof = new HoldingProof(problem, run, 1000);
      // A bound never falls, so the last one stands for all.
      await proof.advance(() => true);
      const isProven = proof.state === 'proven';
      if (run.bound > optimum + tie || (isProven && run.incumbent > optimum + tie))
        faults.push({ seed, optimum, bound: run.bound, incumbent: run.incumbent });
      if (isProven) states[optimum < Infinity ? 'proven' : 'empty']++;
    }
    expect(faults).toEqual([]);
    expect(states.empty).toBeGreaterThan(0.05 * seeds.length);
    expect(states.proven + states.empty).toBeGreaterThanOrEqual(0.85 * seeds.length);
  });
}
