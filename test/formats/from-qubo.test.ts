import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { fromQubo, InputError, score, solve } from '../../src/index.js';

const energyOf = ({ linear = [], quadratic = [], offset = 0 }, bits) =>
  offset +
  [...linear].reduce((total, value, i) => total + value * bits[i], 0) +
  quadratic.reduce((total, [i, j, value]) => total + value * bits[i] * bits[j], 0);

function randomTerms(size, couplings, seed) {
  const random = new Random(seed);
  const [value, bit] = [() => 2 * random.uniform() - 1, () => random.below(size)];
  return {
    linear: Array.from({ length: size }, value),
    quadratic: Array.from({ length: couplings }, () => [bit(), bit(), value()]),
    offset: value(),
  };
}

test.each([1, 2, 3])(
  'the optimum is that of enumeration, with repeated, reversed and diagonal pairs (%i)',
  async (seed) => {
    const terms = randomTerms(7, 40, seed);
    const all = Array.from({ length: 2 ** 7 }, (_, x) => terms.linear.map((_, i) => (x >> i) & 1));
    const { status, objective, bits } = await solve(fromQubo(terms));
    expect(status).toBe('optimal');
    expect(objective).toBeCloseTo(Math.min(...all.map((each) => energyOf(terms, each))), 12);
    expect(energyOf(terms, bits)).toBeCloseTo(objective, 12);
  },
);

test('a large QUBO keeps every term', async () => {
  const terms = randomTerms(50_000, 150_000, 4);
  const bits = terms.linear.map((value) => Number(value < 0));
  const { objective } = await score(fromQubo(terms), { bits }, { bound: false });
  expect(objective).toBeCloseTo(energyOf(terms, bits), 6);
});

test('either list may be left out, and a typed array is copied', async () => {
  expect(await solve(fromQubo({ quadratic: [[0, 1, -2]] }))).toMatchObject({ bits: [1, 1], objective: -2 });
  const linear = Float64Array.of(1, -1);
  const problem = fromQubo({ linear, offset: 5 });
  linear.fill(9);
  expect(await solve(problem)).toMatchObject({ bits: [0, 1], objective: 4 });
});

test.each([
  [undefined, 'undefined is not an object of options'],
  [[[1, 2]], 'a list is not a QUBO'],
  [{}, 'the QUBO has no bits'],
  [{ linear: { a: 1 } }, 'linear: found an object, but expected a list'],
  [{ linear: [1, '2'] }, 'linear[1]: found "2", but expected a number'],
  [{ linear: new Array(2) }, 'linear[0]: found undefined'],
  [{ linear: [1e200] }, 'Scale the terms down'],
  [{ linear: [1], offset: NaN }, 'offset: found NaN'],
  [{ quadratic: { '0,1': 2 } }, 'quadratic: found an object'],
  [{ quadratic: [0, 1, 2] }, 'quadratic[0]: found 0, but expected a list'],
  [{ quadratic: [[0, 1]] }, 'quadratic[0]: this has 2 values, not 3'],
  [{ quadratic: [[0, 0.5, 1]] }, 'quadratic[0][1]: found 0.5'],
  [{ quadratic: [[-1, 0, 1]] }, 'quadratic[0][0]: found -1'],
  [{ linear: [1, 1], quadratic: [[1, 2, 1]] }, 'quadratic[0][1]: found 2, but expected a bit from 0 to 1'],
  [{ quadratic: [[0, 1, Infinity]] }, 'quadratic[0][2]: found Infinity'],
  [{ quadratic: [[0, 1e12, 1]] }, 'variables are over the limit'],
])('%j is refused', (terms, message) => {
  expect(() => fromQubo(terms)).toThrow(InputError);
  expect(() => fromQubo(terms)).toThrow(message);
});
