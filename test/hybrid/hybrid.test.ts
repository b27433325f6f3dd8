import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { SPLITS } from '../../src/hybrid/splits.js';
import { clamp, flipCosts } from '../../src/qubo/clamp.js';
import { encode, periodBits } from '../../src/qubo/encode.js';
import { energy } from '../../src/qubo/qubo.js';
import { solve } from '../../src/catalogue/solve.js';
import { bitsOf, dynamic, frictions, randomQubo } from '../support/problems.js';

const problem = frictions({ assets: 4, periods: 5 });
const { qubo } = encode(problem);
const random = new Random(1);
const bits = new Uint8Array(qubo.size).map(() => random.below(2));

test('a clamped QUBO differs from the whole by a constant', () => {
  const free = [40, 0, 1, 4, 26, 33];
  const part = clamp(qubo, bits, free);
  const differences = range(64).map((state) => {
    const whole = bits.map((bit, i) => (free.includes(i) ? bitsOf(state, 6)[free.indexOf(i)] : bit));
    return energy(qubo, whole) - energy(part, bitsOf(state, 6));
  });
  for (const difference of differences) expect(difference / differences[0]).toBeCloseTo(1, 10);
});

test('flip costs are differences of energies', () => {
  flipCosts(qubo, bits).forEach((cost, i) =>
    expect(cost).toBeCloseTo(energy(qubo, bits.with(i, 1 - bits[i])) - energy(qubo, bits), 4),
  );
});

test.each(Object.keys(SPLITS))('splitting by %s covers every bit, within the size', (name) => {
  for (const size of [2, 10, 20, 70]) {
    const parts = SPLITS[name]({ qubo, periods: periodBits(problem, qubo), bits, size, random });
    expect(new Set(parts.flat()).size).toBe(qubo.size);
    expect(parts.filter((part) => part.length > size || new Set(part).size < part.length)).toEqual([]);
  }
});

test.each([
  { solver: 'exhaustive' },
  { solver: 'annealing', bits: 24 },
  { solver: 'mps', bits: 24 },
  { solver: 'vqe', bits: 8, options: { restarts: 1, iterations: 15 } },
])('any solver can take the sub-problems: %j', async (options) => {
  const result = await solve(dynamic({ assets: 4, periods: 6, bits: 2, budget: 5, fee: 0.01 }), {
    solver: 'hybrid',
    options,
  });
  expect(result.gap).toBeLessThan(0.02);
  expect(result.details.largestSubproblem).toBeLessThanOrEqual(options.bits ?? 14);
  expect(result.notes.join()).toContain(
    `Local decomposition, with no cloud service: sub-problems solved by ${options.solver}`,
  );
});

test('a solver that needs a portfolio cannot', async () => {
  await expect(solve(randomQubo(80), { solver: 'hybrid', options: { solver: 'exact' } })).rejects.toThrow(
    'exact declines its sub-problems',
  );
});
