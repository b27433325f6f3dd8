import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Cholesky } from '../../src/core/cholesky.js';
import { gramMatrix, near } from '../support/matrices.js';

test.each([1, 2, 9])('solves a system of %i equations as ml-matrix does', (size) => {
  const [matrix, b, factor] = [gramMatrix(size), range(size).map(Math.cos), new Cholesky()];
  for (const i of range(size)) expect(factor.append((j) => matrix.get(i, j))).toBe(true);
  expect([...factor.solve(b)]).toEqual(near(solve(matrix, Matrix.columnVector(b)).to1DArray()));
});

test('its last rows can be replaced', () => {
  const [matrix, factor, kept] = [gramMatrix(6), new Cholesky(), [0, 1, 5, 3]];
  for (const i of range(4)) factor.append((j) => matrix.get(i, j));
  factor.truncate(2);
  for (const i of kept.slice(2)) factor.append((j) => matrix.get(i, kept[j]));
  const b = [1, -2, 3, 0.5];
  expect([...factor.solve(b)]).toEqual(near(solve(matrix.selection(kept, kept), Matrix.columnVector(b)).to1DArray()));
});

test('it says when a matrix is not positive definite, and a floor keeps the factor usable', () => {
  const factor = new Cholesky();
  factor.append(() => 1);
  // The second pivot's square would be 1 − 2², so a floor of 1 makes this the factor of [[1, 2], [2, 5]].
  expect(factor.append((j) => [2, 1][j], 1)).toBe(false);
  expect([...factor.solve([1, 0])]).toEqual([5, -2]);
});
