import { expect, test } from 'vitest';
import { parsePlan } from '../../src/formats/plan-text.js';
import { parseProblem } from '../../src/problems/parse.js';
import { lines, refusal } from '../market/fixtures.js';
import { frictions, header } from '../support/problems.js';

const covariance = [
  [0.01, 0],
  [0, 0.01],
];
const problemWith = (budget: number) =>
  parseProblem({
    ...header,
    model: 'dynamic',
    assets: ['A', 'B'],
    periods: ['May', 'June'],
    budget,
    bits: 7,
    returns: [
      [0, 0],
      [0, 0],
    ],
    covariances: [covariance, covariance],
  });
const table = (first: string, second: string) => lines('period,A,B', `May,${first}`, `June,${second}`);
const unitsOf = async (text: string, problem) =>
  (await parsePlan(Buffer.from(text), 'plan.csv', problem)).holdings.flat();

test.each([
  [table('0.75,0.25', '0,1'), 8, [6, 2, 0, 8]],
  [table('75%,25%', '50%,50%'), 8, [6, 2, 4, 4]],
  [table('75,25', '12.5,87.5'), 8, [6, 2, 1, 7]],
  [table('1,0', '0,1'), 8, [8, 0, 0, 8]],
  [table('0.33,0.67', '0.6667,0.3333'), 3, [1, 2, 2, 1]],
  [table('0.5,0.25', '0.5,0.5'), 8, [4, 2, 4, 4]],
  ['{"weights": [[0.75, 0.25], [0, 1]]}', 8, [6, 2, 0, 8]],
  ['[[0.75, 0.25], [0, 1]]', 8, [6, 2, 0, 8]],
  [table('75,25', '0,100'), 100, [75, 25, 0, 100]],
  [table('1,0', '3,2'), 8, [1, 0, 3, 2]],
])('%j with a budget of %i', async (text, budget, units) => {
  expect(await unitsOf(text, problemWith(budget))).toEqual(units);
});

test('weights between two units are refused, and so are weights where a model has none', async () => {
  expect(await refusal(unitsOf(table('0.5,0.5', '0.3,0.7'), problemWith(8)))).toMatch(
    /plan.csv:3: A has the weight 0.3.*1\/8.*0.25/,
  );
  const problem = frictions();
  const text = lines('period,A0', ...problem.periods.map((period) => `${period},0.5`));
  expect(await refusal(unitsOf(text, problem))).toContain('Give units, not weights');
});
