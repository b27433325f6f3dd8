import { expect, test, vi } from 'vitest';
import { dot, range, sum } from '../../src/core/arrays.js';
import { host } from '../../src/core/host.js';
import { Random } from '../../src/core/random.js';
import { dmrg, Mpo } from '../../src/tensor.js';
import * as operators from '../support/operators.js';

const { amplitudesOf, bitsAt, denseMatrix, eigenvalues, heisenberg, ising, liesAbove, randomOperator, xyz } = operators;

test.each([undefined, 2])('four Heisenberg sites, whose channels are not symmetric, with %s ones', async (ones) => {
  const { energy, notes } = await dmrg(Mpo.fromTerms(4, heisenberg(4)), { ones });
  expect(energy).toBeCloseTo(-3 / 4 - Math.sqrt(3) / 2, 12);
  expect(notes).toEqual([]);
});

test('closed forms and published values: Ising, free fermions, and XYZ on eight sites', async () => {
  expect((await dmrg(Mpo.fromTerms(40, ising(40)))).energy).toBeCloseTo(operators.isingEnergy(40), 8);
  const hopping = range(19).flatMap((i) => ['XX', 'YY'].map((letters) => [letters, [i, i + 1], -0.5]));
  const { energy, state } = await dmrg(Mpo.fromTerms(20, hopping), { ones: 6 });
  expect(energy).toBeCloseTo(-2 * sum(range(6).map((k) => Math.cos(((k + 1) * Math.PI) / 21))), 8);
  expect(state.sample(20).map(sum)).toEqual(range(20).map(() => 6));
  expect((await dmrg(Mpo.fromTerms(8, xyz(8)))).energy).toBeCloseTo(-8.530733477, 8);
});

test.each(['XYZN', 'ZN', 'X'])('random operators in %s reach their ground energies', async (alphabet) => {
  for (const seed of range(32)) {
    const sites = 1 + (seed % 8);
    const terms = randomOperator(sites, new Random(seed), alphabet);
    const [{ energy, variance }, dense] = [await dmrg(Mpo.fromTerms(sites, terms)), denseMatrix(sites, terms)];
    expect([liesAbove(dense, energy - 1e-8), liesAbove(dense, energy + 1e-8)], `seed ${seed}`).toEqual([true, false]);
    expect(variance).toBeLessThan(1e-8);
  }
});

test.each([1046, 1146])(
  'operator %i, whose two lowest levels are close, does not end on the upper one',
  async (drawn) => {
    const terms = randomOperator(7, new Random(drawn));
    const [ground] = eigenvalues(denseMatrix(7, terms));
    for (const seed of [1, 2, 3]) expect((await dmrg(Mpo.fromTerms(7, terms), { seed })).energy).toBeCloseTo(ground, 8);
  },
);

test('a truncated run reports the energy and the variance of the state that it gives', async () => {
  const { energy, variance, state, bondDimension, discardedWeight } = await dmrg(Mpo.fromTerms(8, xyz(8)), {
    bondDimension: 3,
    sweeps: 5,
    noise: 1e-3,
  });
  const vector = amplitudesOf(state);
  const image = denseMatrix(8, xyz(8)).map((row) => dot(row, vector));
  expect(energy).toBeCloseTo(dot(vector, image), 10);
  expect(variance).toBeCloseTo(dot(image, image) - energy ** 2, 9);
  expect(variance).toBeGreaterThan(0.01);
  expect(bondDimension).toBe(3);
  expect(discardedWeight).toBeGreaterThan(0);
});

test.each([undefined, 5])(
  'cubic objectives of 14 bits, with %s ones, reach the least of all bit strings',
  async (ones) => {
    let optimal = 0;
    for (const seed of range(6)) {
      const random = new Random(seed);
      const terms = range(50).map((k) => [
        'N'.repeat(1 + (k % 3)),
        random.shuffle(range(14)).slice(0, 1 + (k % 3)),
        random.normal(),
      ]);
      const allowed = range(2 ** 14)
        .map((at) => bitsAt(at, 14))
        .filter((bits) => ones === undefined || sum(bits) === ones);
      const least = Math.min(
        ...allowed.map((bits) => sum(terms.map(([, qubits, weight]) => (qubits.every((q) => bits[q]) ? weight : 0)))),
      );
      const { energy } = await dmrg(Mpo.fromTerms(14, terms), { ones, bondDimension: 16 });
      expect(energy).toBeGreaterThan(least - 1e-9);
      optimal += Number(energy < least + 1e-8);
    }
    expect(optimal).toBeGreaterThanOrEqual(5);
  },
);

test('a count of ones gives the lowest state of that sector, and a note if the operator changes it', async () => {
  const warn = vi.spyOn(host(), 'warn').mockImplementation(() => {});
  const sector = range(64).filter((at) => sum(bitsAt(at, 6)) === 2);
  const dense = denseMatrix(6, xyz(6));
  const { energy, notes } = await dmrg(Mpo.fromTerms(6, xyz(6)), { ones: 2 });
  expect(energy).toBeCloseTo(eigenvalues(sector.map((i) => sector.map((j) => dense[i][j])))[0], 9);
  expect(notes).toEqual([expect.stringContaining('changes the count')]);
  warn.mockRestore();
  for (const ones of [0, 6])
    expect((await dmrg(Mpo.fromTerms(6, heisenberg(6)), { ones })).energy).toBeCloseTo(1.25, 12);
});

test('schedules are kept by sweep, the observer sees each, and a seed repeats a run', async () => {
  const [mpo, seen] = [Mpo.fromTerms(20, heisenberg(20)), []];
  const options = { bondDimension: [2, 4, 6], sweeps: 4, seed: 5 };
  const { sweeps } = await dmrg(mpo, { ...options, observer: (_, state) => seen.push(state) });
  expect(sweeps.map(({ bondDimension }) => bondDimension)).toEqual([2, 4, 6, 6]);
  seen.forEach((state, k) => expect(state.expectation(heisenberg(20))).toBeCloseTo(sweeps[k].energy, 9));
  expect((await dmrg(mpo, options)).energy).toBe(sweeps[3].energy);
  expect((await dmrg(mpo, { ...options, seed: 6 })).energy).not.toBe(sweeps[3].energy);
});

test('a driver that is left on shapes the state, but is no part of the energy', async () => {
  const { energy, sweeps } = await dmrg(Mpo.fromTerms(1, [['Z', [0], 3]]), { driver: 4 });
  expect(sweeps.at(-1).energy).toBeCloseTo(-5, 10);
  expect(energy).toBeCloseTo(-9 / 5, 10);
});

test.each([undefined, 8])('a run goes on from a state or from bits, with %s ones', async (ones) => {
  const mpo = Mpo.fromTerms(16, heisenberg(16));
  const first = await dmrg(mpo, { ones, bondDimension: 24 });
  for (const start of [first.state, first.state.truncate({ bondDimension: 12 })])
    expect((await dmrg(mpo, { ones, start, sweeps: 1 })).energy).toBeCloseTo(first.energy, 4);
  const start = range(16).map((k) => k % 2);
  expect((await dmrg(mpo, { ones, start, signal: AbortSignal.abort() })).energy).toBeCloseTo(-15 / 4, 12);
  expect((await dmrg(mpo, { ones, start })).energy).toBeCloseTo(first.energy, 6);
});

test('a stop in the middle of a sweep keeps the last whole state', async () => {
  const stop = new AbortController();
  const observer = ({ sweep }) => sweep === 2 && setTimeout(() => stop.abort(), 15);
  const result = await dmrg(Mpo.fromTerms(200, heisenberg(200)), { observer, signal: stop.signal });
  expect(result).toMatchObject({ stopped: 'aborted', converged: false, notes: [expect.stringContaining('stopped')] });
  expect(result.state.expectation(heisenberg(200))).toBeCloseTo(result.sweeps.at(-1).energy, 8);
});

test.each([
  [{ bondDimensions: 8 }, /bondDimension/],
  [{ bondDimension: 0 }, /bondDimension/],
  [{ ones: 5 }, /ones/],
  [{ start: [1, 0] }, /array of 4/],
  [{ start: [1, 1, 1, 0], ones: 2 }, /exactly 2 ones/],
  [{ start: {} }, /not a matrix product state/],
])('%j is refused', async (options, message) => {
  await expect(dmrg(Mpo.fromTerms(4, heisenberg(4)), options)).rejects.toThrow(message);
});

test('a bond dimension that cannot fit in memory is refused at once', async () => {
  await expect(dmrg(Mpo.fromTerms(2000, ising(2000)), { bondDimension: 512 })).rejects.toThrow(/at most 103/);
});
