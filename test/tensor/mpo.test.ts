import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { fromQubo } from '../../src/index.js';
import { Mpo } from '../../src/tensor.js';
import {
  contracted,
  denseMatrix,
  heisenberg,
  ising,
  largestDifference,
  randomOperator,
  xyz,
} from '../support/operators.js';

const pairs = (sites) => range(sites).flatMap((j) => range(j).map((i) => [i, j]));

test('random operators multiply out to their dense matrices', () => {
  for (const seed of range(120)) {
    const sites = 1 + (seed % 7);
    const terms = randomOperator(sites, new Random(seed), 'XYZNI');
    expect(largestDifference(contracted(Mpo.fromTerms(sites, terms)), denseMatrix(sites, terms))).toBeLessThan(1e-13);
  }
});

test.each([
  ['Ising', ising(40), 3],
  ['Heisenberg', heisenberg(40), 5],
  ['XYZ of range 3', xyz(40), 11],
  ['XX that decays exponentially', pairs(40).map(([i, j]) => ['XX', [i, j], 0.7 ** (j - i)]), 3],
  ['the square of a count', pairs(40).map((pair) => ['NN', pair, 2]), 3],
  ['the cube of a count', pairs(40).flatMap(([j, k]) => range(j).map((i) => ['NNN', [i, j, k], 6])), 4],
  ['terms that cancel', [1, -1].map((weight) => ['XYY', [0, 9, 39], weight]), 2],
])('%s has the fewest channels that it can', (_, terms, channels) => {
  expect(Mpo.fromTerms(40, terms).bondDimension).toBe(channels);
});

test('couplings that are compressed, and weights of very different sizes, stay exact', () => {
  const terms = [
    ...pairs(8).map((pair) => ['NN', pair, 3]),
    ['XZX', [0, 3, 7], 1e-9],
    ['XZY', [0, 3, 7], 0],
    ['XX', [1, 6], 1e3],
  ];
  expect(largestDifference(contracted(Mpo.fromTerms(8, terms)), denseMatrix(8, terms))).toBeLessThan(1e-12);
});

test('a problem is its QUBO', () => {
  const problem = fromQubo({ linear: [1, -2, 0.5], quadratic: [[0, 2, 4]], offset: 3 });
  expect(contracted(Mpo.fromTerms(3, problem)).map((row, k) => +row[k].toFixed(12))).toEqual([
    3, 4, 1, 2, 3.5, 8.5, 1.5, 6.5,
  ]);
});

test('what cannot be built is refused, with its place', () => {
  expect(() =>
    Mpo.fromTerms(3, [
      ['Z', [0], 1],
      ['XY', [0, 1], 1],
    ]),
  ).toThrow(/observable\[1\].*odd number of Y/s);
  expect(() => Mpo.fromTerms(3, [['Z', [3], 1]])).toThrow(/from 0 to 2/);
  expect(() => Mpo.fromTerms(0, [])).toThrow(/sites/);
});
