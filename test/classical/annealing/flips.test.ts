import { expect, test } from 'vitest';
import { Flips } from '../../../src/classical/annealing/flips.js';
import { range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { toQubo } from '../../../src/problems/problem.js';
import { energy, flatQubo } from '../../../src/qubo/qubo.js';
import { SparseBuilder } from '../../../src/qubo/sparse.js';
import { Clock } from '../../../src/core/clock.js';
import { bitsOf, dynamic, frictions, randomQubo } from '../../support/problems.js';

test("the kernel's running energy is the QUBO's, through every kind of move", async () => {
  for (const { qubo } of [
    toQubo(frictions({ assets: 3, periods: 3 })),
    toQubo(dynamic({ bits: 3, budget: 9 })),
    randomQubo(13),
  ]) {
    const flips = new Flips(qubo, 3, new Random(1));
    const warm = Math.abs(flips.energy(0)) / 10;
    const check = (bits, claimed) => expect(claimed / energy(qubo, bits)).toBeCloseTo(1, 7);
    flips.call.annealDigitally(warm, 300, warm / 10);
    flips.call.anneal(warm, 20);
    flips.call.annealSlices(warm, warm / 3, 20);
    flips.call.scatterParticles();
    for (const ballistic of [0, 1]) flips.call.bifurcate(0.5, 1 / warm, 1, 20, ballistic);
    for (const replica of range(3)) check(flips.bits(replica), flips.energy(replica));
    for (const search of range(5)) {
      const found = await flips.batch(
        new Uint8Array(qubo.size),
        { search, searchFlips: 5, batchFlips: 40 },
        new Clock(),
      );
      check(found.bits, found.energy);
    }
  }
});

test('a stop ends a batch in the middle of its walk, with a string and its true energy', async () => {
  const size = 20_000;
  const qubo = flatQubo(0, new Float64Array(size).fill(1), new SparseBuilder().build(size));
  const plan = { search: 0, searchFlips: 2, batchFlips: 20 };
  const found = await new Flips(qubo, 1, new Random(1)).batch(new Uint8Array(size), plan, new Clock({ cutoff: 0 }));
  expect(found.energy).toBe(energy(qubo, found.bits));
  // The walk from random bits to the target, all zeros, takes some 10,000 flips.
  expect(found.energy).toBeGreaterThan(9000);
});

test('Metropolis sweeps visit states with their Boltzmann weights', async () => {
  const { qubo } = randomQubo(3, 2, 1);
  const flips = new Flips(qubo, 1, new Random(1));
  const weights = range(8).map((state) => Math.exp(-energy(qubo, bitsOf(state, 3))));
  const visits = new Array(8).fill(0);
  for (let draw = 0; draw < 20_000; draw++) {
    flips.call.anneal(1, 7);
    visits[sum([...flips.bits(0)].map((bit, i) => bit << i))]++;
  }
  // Five standard deviations of a share of 20,000 draws are at most 0.018.
  visits.forEach((count, state) =>
    expect(Math.abs(count / 20_000 - weights[state] / sum(weights))).toBeLessThan(0.018),
  );
});

test('undoing the worse parts of a change leaves a string that is better than either', () => {
  const { qubo } = randomQubo(300, 5, 0.008);
  const flips = new Flips(qubo, 1, new Random(1));
  flips.call.anneal(0.05, 10);
  flips.call.keepString();
  const kept = flips.energy(0);
  for (const temperature of [3, 0.05]) flips.call.anneal(temperature, 10);
  const changed = flips.energy(0);
  flips.call.undoWorseParts();
  expect(energy(qubo, flips.bits(0))).toBeLessThan(Math.min(kept, changed) - 1e-6);
});

test.each([0, 1])('uncoupled particles end on their lower sides: ballistic %i', (ballistic) => {
  const { qubo } = randomQubo(50, 1, 0);
  const flips = new Flips(qubo, 1, new Random(1));
  flips.call.scatterParticles();
  flips.call.bifurcate(0, 1, 1, 500, ballistic);
  expect([...flips.bits(0)]).toEqual([...qubo.linear].map((cost) => Number(cost < 0)));
});
