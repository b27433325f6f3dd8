import { expect, test } from 'vitest';
import { parsePlan } from '../../src/formats/plan-text.js';
import { writeSolution } from '../../src/formats/qoblib-solution.js';
import { objective } from '../../src/model/score.js';
import { encodeAsQoblib } from '../../src/problems/frictions/qoblib-layout.js';
import { parseProblem } from '../../src/problems/parse.js';
import { energy } from '../../src/qubo/qubo.js';
import { toCsv } from '../../src/report/forms/csv.js';
import { resultDocument } from '../../src/report/documents/result.js';
import { score } from '../../src/catalogue/score.js';
import { solve } from '../../src/catalogue/solve.js';
import { workbook } from '../market/fixtures.js';
import { bruteForce, dynamic, frictions, randomQubo } from '../support/problems.js';

const problem = frictions({ form: 'qoblib', assets: 2, periods: 3 });
const holdings = [
  [1, -2],
  [0, 3],
  [0, 0],
];
const units = Int32Array.from(holdings.flat());
const scoreText = async (text, on = problem) =>
  score(on, await parsePlan(Buffer.from(text), 'plan', on), { bound: false });

test.each([
  ['a solution', 'budget 4\n0 A0 1 0 # long\n0 A1 0 2\n1 A1 3 0'],
  ['a solution without a header', '0 A0 1 0\n0 A1 0 2\n1 A1 3 0'],
  ['a bare list', JSON.stringify(holdings)],
  ['JSON with its own order of assets', '{"assets":["A1","A0"],"holdings":[[-2,1],[3,0],[0,0]]}'],
  ['a table in any order', 'period,A1,A0\nP1,3,\nP0,-2,1\nP2,0,0'],
  ['a table by day numbers', 'day;A0;A1\n0;1;-2\n1;0;3\n2;0;0'],
  ['bits', encodeAsQoblib(problem).bitsOf(units).join('')],
  ['bits, one to a line', encodeAsQoblib(problem).bitsOf(units).join('\n')],
])('%s is read and scored', async (_, text) => {
  expect(await scoreText(text)).toMatchObject({ status: 'feasible', holdings, objective: objective(problem, units) });
});

test('a plan stands beside the optimum, and is called optimal if it meets it', async () => {
  const optimum = bruteForce(problem);
  expect(await score(problem, { holdings })).toMatchObject({
    bound: optimum,
    gap: (objective(problem, units) - optimum) / Math.abs(optimum),
    claim: null,
  });
  const result = await solve(problem, { solver: 'exact' });
  expect(await score(problem, result)).toMatchObject({ status: 'optimal', claim: { matches: true } });
  expect((await score(problem, { ...result, objective: optimum - 1 })).claim.matches).toBe(false);
});

test('an asset held both long and short costs what its bits cost in the QUBO, and counts twice', async () => {
  const { qubo, bitsOf } = encodeAsQoblib(problem);
  // Two long and one short of A0 on day 0, with A1 short: the count slack is that of four units, the cash slack that of none.
  const bits = bitsOf(Int32Array.of(2, -2, 0, 3, 0, 0));
  const [shortA0, secondShortA1] = [1 * 3, 9 * 3];
  [bits[shortA0], bits[secondShortA1]] = [1, 0];
  const scored = await scoreText('0 A0 2 1\n0 A1 0 1\n1 A1 3 0');
  expect(scored).toMatchObject({ status: 'feasible', objective: energy(qubo, bits) });
  expect(scored.holdings[0]).toEqual([1, -1]);
  expect((await scoreText('0 A0 3 2')).violations).toMatchObject([{ period: 'P0', limit: 'positions', value: 5 }]);
});

test('bits with wrong slack give their plan, and their energy beside it', async () => {
  const bits = encodeAsQoblib(problem).bitsOf(units);
  bits[bits.length - 7 * 3] ^= 1;
  const scored = await score(problem, { bits }, { bound: false });
  expect(scored.energy).toBe(objective(problem, units) + 1e7);
  expect(scored.objective).toBe(objective(problem, units));
  expect(scored.notes.join()).toContain('penalty');
});

test('our own solution file and holdings table come back, whatever the assets are called', async () => {
  const named = parseProblem({ ...frictions({ assets: 4, maxUnits: 8 }).spec, assets: ['A b#', '=B,"x"', 'data', ''] });
  const result = await solve(named, { solver: 'exact' });
  const table = resultDocument(named, result, true).tables.find(({ id }) => id === 'holdings');
  for (const text of [writeSolution(named.spec, result.holdings, result.objective), toCsv(table, 'made up')])
    expect((await scoreText(text, named)).holdings).toEqual(result.holdings);
});

test('a bare QUBO takes bits only', async () => {
  const bare = randomQubo(3);
  expect((await scoreText('010', bare)).objective).toBe(bare.qubo.offset + bare.qubo.linear[1]);
  await expect(scoreText('[[0,1,0]]', bare)).rejects.toThrow('the plan has no bits');
  await expect(scoreText('budget 4', dynamic())).rejects.toThrow('for frictions problems only');
});

test.each([
  ['budget 4\n3 A0 1 0', 'plan:2: the day 3 is not a whole number from 0 to 2'],
  ['budget 4\n0 A7 1 0', 'plan:2: "A7" is not an asset'],
  ['0 A0 1 0\n0 A0 0 1', 'plan:2: A0 appears twice on day 0'],
  ['budget 4\nlamda 1', 'plan:2: the key "lamda" is unknown. Write "lambda"'],
  ['period,A0,B\nP0,1,1', 'plan:1: the column "B" is not an asset'],
  ['period,A0\nP0,0.5', 'plan:2: A0 has "0.5", not a whole number'],
  ['period,A0\nP0,1\nP0,1', 'plan:3: the period "P0" appears twice'],
  ['period,A0\nP0,1', 'no row for the period "P1"'],
  ['[[1,0],[0,0]]', 'has 2 entries, but there are 3 periods'],
  ['0101', 'has 4 entries, but there are 69 variables'],
  ['period,A0\nP0,#N/A', 'not a whole number'],
  ['{ "holdings": [[1]], "asets": ["A1"] }', 'asets: this key is unknown'],
  ['holdings', 'this is not a plan'],
])('%j is refused', async (text, message) => {
  await expect(scoreText(text)).rejects.toThrow(message);
});

test('a table of holdings may come from a workbook, with its dates rewritten and row numbers before them', async () => {
  const dated = frictions({ periods: 2 });
  dated.periods = ['2024-01-02', '2024-02-01'];
  const book = workbook({
    Plan: [['My plan'], [null, 'period', 'a1'], [0, '1/2/2024', 2], [1, new Date('2024-02-01'), -1]],
  });
  expect((await scoreText(book, dated)).holdings).toEqual([
    [0, 2, 0],
    [0, -1, 0],
  ]);
});
