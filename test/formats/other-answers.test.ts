// QUBOs as LP files and as spins, and the answers of other solvers.
import { describe, expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { parsePlan } from '../../src/formats/plan-text.js';
import { parseProblemText } from '../../src/formats/problem-text.js';
import { convert, score, solve } from '../../src/index.js';
import { energy } from '../../src/qubo/qubo.js';
import { dimodModel } from '../support/dimod.js';
import { bitsOf, dynamic, randomQubo } from '../support/problems.js';

const energies = ({ qubo }) => range(2 ** qubo.size).map((state) => energy(qubo, bitsOf(state, qubo.size)));
const read = (text, options?) => parseProblemText(text, 'model.lp', options);
const planIn = (text, problem) => parsePlan(new TextEncoder().encode(text), 'answer.sol', problem);

describe('a QUBO as an LP file', () => {
  // 3 + 2a − b + 4ab
  test.each([
    'Minimize\n obj: 2 a - b + [ 8 a*b ]/2 + 3\nSubject To\nBinaries\n a b\nEnd',
    '\\* a\n comment *\\\r\nMINIMISE 3 + a-1b+[ 2 a^2\r\n + 8 b * a ] / 2\r\nst\r\nbounds\r\n0<=a<=1\r\nb <= 1\r\ngenerals\r\na\r\nb\r\nend\r\n',
    'min\n cost: 2e0 x[0,1] - 1. x[1] + 3 Constant - [ - 8 x[0,1] * x[1] ] / 2\nSubject To\nBounds\n Constant = 1\nBinary\n x[0,1] x[1]\nEnd',
  ])('is read in each dialect: %#', (text) => expect(energies(read(text))).toEqual([3, 5, 2, 8]));

  test('keeps its sense and its names, and one of ours is read back', async () => {
    const result = await solve(read('Maximize\n 2 a - b + [ 8 a*b ]/2\nBinaries\n a b\nEnd'));
    expect(result).toMatchObject({ objective: 5, labels: ['a', 'b'], input: { format: 'lp', sense: 'maximise' } });
    const problem = randomQubo(5);
    const back = read([...convert(problem, 'lp')].join(''));
    expect(energies(back)).toEqual(energies(problem).map((value) => expect.closeTo(value, 12)));
  });

  test.each([
    ['Minimize\n a\nSubject To\n budget: a + b = 1\nBinaries\n a b\nEnd', 'model.lp:4: it has the constraint "budget"'],
    ['Minimize\n a + y\nBinaries\n a\nEnd', 'the variable "y" is not binary'],
    ['Minimize\n a\nBounds\n a <= 3\nGenerals\n a\nEnd', 'the variable "a" is not binary'],
    ['Minimize\n a + [ a^3 ]/2\nBinaries\n a\nEnd', 'expected the power 2'],
    ['Minimize\n a\nBinaries\n a\nSOS\n s1: S1:: a:1\nEnd', 'a section "SOS"'],
    ['Minimize\n a\nBinaries\n a', 'cut short'],
  ])('that is none is refused by name: %#', (text, words) => expect(() => read(text)).toThrow(words));
});

test('COO text without a header is said to be read as bits, and can be read as spins', async () => {
  const text = '0 0 1\n1 1 -2\n0 1 3\n';
  expect((await solve(read(text))).notes.join()).toContain('--input-format coo-spin');
  expect(energies(read(text, { inputFormat: 'coo-spin' }))).toEqual([4, 0, -6, 2]);
  expect((await solve(read(`# vartype=BINARY\n${text}`))).notes.join()).not.toContain('spins');
  expect(() => read(`# vartype=BINARY\n${text}`, { inputFormat: 'coo-spin' })).toThrow(
    'says that its variables are bits',
  );
});

describe("an LP solver's answer", () => {
  const problem = dynamic({ assets: 2, periods: 2, bits: 2, budget: 3 });
  test.each([
    'solution status: optimal solution found\nobjective value: 1\nu_0_0 3 \t(obj:1)\nu_1_0 0.9999999997 \t(obj:1)\nu_1_1 2 \t(obj:1)\none 1',
    '# Objective value = 1\nu_0_0 3\nu_0_1 -0\nu_1_0 1\nu_1_1 2\nd_1_1 0.5',
    'Model status\nOptimal\n# Columns 4\nu_0_0 3\nu_0_1 0\nu_1_0 1\nu_1_1 2\n# Dual solution values\nu_0_0 0.25',
    'Optimal - objective value 1\n      0 u_0_0   3   0.1\n      2 u_1_0   1   0\n      3 u_1_1   2   0',
    '<CPLEXSolution>\n<variable name="u_0_0" index="0" value="3"/>\n<variable name="u_1_0" value="1"/>\n<variable name="u_1_1" value="2"/>',
  ])('is read in each layout: %#', async (text) => {
    expect(await planIn(text, problem)).toEqual({
      holdings: [
        [3, 0],
        [1, 2],
      ],
    });
  });

  test.each([
    ['objective value: 1\nu_0_0 1.5', 'answer.sol:2: u_0_0 is "1.5", which is not a whole number'],
    ['objective value: 1\nu_7_0 1', 'u_7_0 is no variable of this problem'],
    ['solution status: infeasible\nno solution available', 'it holds no plan'],
  ])('that does not fit is refused: %#', (text, words) => expect(planIn(text, problem)).rejects.toThrow(words));
});

test("of dimod's samples the lowest is scored, whatever the order of the variables", async () => {
  const samples = (labels, data, more?) =>
    JSON.stringify({
      type: 'SampleSet',
      variable_labels: labels,
      sample_data: { data },
      vectors: { energy: { data: [5, -1] } },
      ...more,
    });
  const labelled = read(JSON.stringify(dimodModel()));
  const packed = await planIn(samples(['b', ['x', 1], 'a'], [[4], [3]]), labelled);
  expect(await score(labelled, packed)).toMatchObject({ bits: [0, 1, 1], objective: -3.25 });
  const spins = samples(
    [2, 0, 1],
    [
      [1, 1, 1],
      [1, -1, -1],
    ],
    { sample_packed: false },
  );
  expect(await planIn(spins, randomQubo(3))).toEqual({ bits: [0, 0, 1] });
  await expect(planIn(samples(['p', 'q', 'r'], [[4], [3]]), randomQubo(3))).rejects.toThrow(
    'the problem has no labels',
  );
});
