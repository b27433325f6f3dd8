import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { isSemidefinite } from '../../../src/market/covariance.js';
import { readCovariance } from '../../../src/market/read/covariance.js';
import { inputFile } from '../../../src/node/files.js';
import { scratchFile } from '../../support/scratch.js';
import { lines } from '../fixtures.js';

test('an asymmetric file is refused by the names of its assets', () =>
  expect(readCovariance(inputFile(scratchFile('c.csv', lines(',A,B', 'A,4,1', 'B,2,5'))))).rejects.toThrow(
    'c.csv: the row of B has 2 for A, but that of A has 1 for B',
  ));

test.each([
  [lines(',A,B', 'A,1,0.5', 'B,0.5,1'), [/correlations/]],
  [lines(',A,B', 'A,4,9', 'B,9,5'), [/negative variance/]],
  [lines(',A,B', 'A,4,4', 'B,4,4'), []],
])('%j gives the warnings %s', async (content, expected) => {
  const warnings = [];
  await readCovariance(inputFile(scratchFile('c.csv', content)), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test('a matrix is semidefinite when its least eigenvalue is within the allowance', () => {
  const correlation = fc.integer({ min: -99, max: 99 }).map((percent) => percent / 100);
  fc.assert(
    fc.property(correlation, correlation, correlation, (a, b, c) => {
      const rows = [
        [1, a, b],
        [a, 1, c],
        [b, c, 1],
      ];
      const least = Math.min(...new EigenvalueDecomposition(new Matrix(rows)).realEigenvalues);
      expect(isSemidefinite(Float64Array.from(rows.flat()))).toBe(least > -1e-3);
    }),
  );
});
