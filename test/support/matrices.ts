import { Matrix } from 'ml-matrix';
import { expect } from 'vitest';
import { Random } from '../../src/core/random.js';

/** A random symmetric matrix of the given rank, with no negative eigenvalue. By default it is well conditioned. */
export function gramMatrix(size, rank = 2 * size) {
  const random = new Random(size);
  const factors = Matrix.random(size, rank, { random: () => random.normal() });
  return factors.mmul(factors.transpose());
}

export const near = (values, digits = 9) => [...values].map((value) => expect.closeTo(value, digits));
