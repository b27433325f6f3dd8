import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { encodingCase, groundStateFaults } from '../support/encoding-cases.js';

test('on 300 problems with limits and fees, the ground state of each encoding is the optimum, at its objective', () => {
  const cases = range(300).map((k) => encodingCase(1000 + k, 22));
  expect(cases.flatMap(groundStateFaults)).toEqual([]);
  const count = (test) => cases.filter(({ problem }) => test(problem)).length;
  const kinds = [
    ({ turnover }) => turnover,
    ({ spec }) => spec.maxAssets,
    ({ costs }) => costs.tradeLinear.some(Boolean),
  ];
  for (const kind of kinds) expect(count(kind)).toBeGreaterThan(5);
});
