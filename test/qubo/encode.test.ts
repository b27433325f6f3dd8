import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, range, sum, toRows } from '../../src/core/arrays.js';
import { objective } from '../../src/model/score.js';
import { parseProblem } from '../../src/problems/parse.js';
import { binaryWeights } from '../../src/qubo/builder.js';
import { encode } from '../../src/qubo/encode.js';
import { toIsing } from '../../src/qubo/ising.js';
import { energy, expand } from '../../src/qubo/qubo.js';
import { encodedSize } from '../../src/qubo/size.js';
import { bitsOf, dynamic, isFeasible, smallDynamic } from '../support/problems.js';

test('on every bit string, QUBO = expanded QUBO = Ising = objective + reported penalties', () =>
  fc.assert(
    fc.property(smallDynamic(9), (spec) => {
      const problem = parseProblem(spec);
      const { qubo, decode, penalties } = encode(problem);
      const [flat, ising] = [expand(qubo), toIsing(qubo)];
      expect(qubo.size).toBe(encodedSize(problem));
      const errors = range(2 ** qubo.size).flatMap((index) => {
        const bits = bitsOf(index, qubo.size);
        const spins = bits.map((bit) => 1 - 2 * bit);
        const misses = toRows(decode(bits), spec.assets.length).map((portfolio) => sum(portfolio) - spec.budget);
        const expected =
          objective(problem, decode(bits)) +
          sum(misses.map((v, t) => penalties[t].weight * v * v + penalties[t].centre * v));
        const spinEnergy =
          ising.offset + dot(ising.fields, spins) + sum(ising.couplings.map(([i, j, J]) => J * spins[i] * spins[j]));
        return [energy(qubo, bits), energy(flat, bits), spinEnergy].map((value) => Math.abs(value - expected));
      });
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    }),
  ));

test('with the derived penalties, every infeasible bit string lies above the optimum', () =>
  fc.assert(
    fc.property(smallDynamic(10), (spec) => {
      const problem = parseProblem(spec);
      const { qubo, decode } = encode(problem);
      const lowest = [Infinity, Infinity];
      for (const bits of range(2 ** qubo.size).map((index) => bitsOf(index, qubo.size))) {
        const broken = Number(!isFeasible(problem, decode(bits)));
        lowest[broken] = Math.min(lowest[broken], energy(qubo, bits));
      }
      expect(lowest[1]).toBeGreaterThan(lowest[0]);
    }),
    { numRuns: 400 },
  ));

test('bits run by period, then asset, then weight', () => {
  const { decode } = encode(dynamic({ assets: 2, periods: 2, bits: 2, budget: 3 }));
  expect([...decode([1, 0, 0, 1, 1, 1, 0, 0])]).toEqual([1, 2, 3, 0]);
});

test('binary weights reach their top and no further', () => {
  expect([0, 1, 7, 10].map(binaryWeights)).toEqual([[], [1], [1, 2, 4], [1, 2, 4, 3]]);
});
