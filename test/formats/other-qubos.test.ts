// Other tools' QUBO files. Each objective is written out here by plain arithmetic.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { parseProblemText } from '../../src/formats/problem-text.js';
import { compareAnsatze, convert, readProblem, runExperiment, score, solve, timeToTarget } from '../../src/index.js';
import { readText } from '../../src/node/files.js';
import { hashOf } from '../../src/node/grids/hash.js';
import { resultDocument } from '../../src/report/documents/result.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { dimodModel } from '../support/dimod.js';
import { bitsOf, dynamicSpec } from '../support/problems.js';
import { scratchFolder } from '../support/scratch.js';
import { needSharedData, sharedData } from '../support/shared.js';

const read = (text, options?) => parseProblemText(text, 'q', options);
const written = (problem, format) => [...convert(problem, format)].join('');
const STATES = range(8).map((state) => [...bitsOf(state, 3)]);

const MATRIX = '3 4\n1 1 5\n3 3 -1\n1 2 -4\n2 3 3.5\n';
const matrix = ([x, y, z]) => 5 * x - z - 8 * x * y + 7 * y * z;
const GRAPH = '3 4\n1 2 2\n2 3 -1\n1 3 4\n2 2 9\n';
const cut = ([x, y, z]) => 2 * (x ^ y) - (y ^ z) + 4 * (x ^ z);
const model = ([a, b, t]) => 1.5 + a - 2 * b + 0.25 * t + 0.5 * a * b - 3 * b * t;
const DIMOD = JSON.stringify(dimodModel());
const SPINS = JSON.stringify(dimodModel({ variable_type: 'SPIN' }));
const QBSOLV = 'c one\nc\np  qubo  0 3 2 1\nc nodes\n0 0 -1\n2 2 3\nc couplers\n0 1 -4\n';

describe.each([
  ['qs', 'minimise', MATRIX, {}, matrix],
  ['qs', 'maximise', MATRIX, { maximise: true }, matrix],
  ['coo', 'maximise', '# offset=2\n0 0 1\n1 2 -3', { maximise: true }, ([x, y, z]) => 2 + x - 3 * y * z],
  ['mqlib', 'maximise', `# remark\n${MATRIX}`, { inputFormat: 'mqlib' }, matrix],
  ['gset', 'maximise', GRAPH, { inputFormat: 'gset' }, cut],
  ['or-library', 'maximise', `1\n${MATRIX}`, {}, matrix],
  ['or-library', 'minimise', ` 3\n2 1\n1 2 7\n${MATRIX}1 0\n`, { instance: 2, maximise: false }, matrix],
  ['qbsolv', 'minimise', QBSOLV, {}, ([x, y, z]) => 3 * z - x - 4 * x * y],
  ['dimod', 'minimise', DIMOD, {}, model],
  ['dimod', 'maximise', SPINS, { maximise: true }, (bits) => model(bits.map((bit) => 2 * bit - 1))],
])('%s, to %s', (format, sense, text, options, objective) => {
  const best = (sense === 'maximise' ? Math.max : Math.min)(...STATES.map(objective));

  test('solve finds the best, and names the format and the sense', async () => {
    const result = await solve(read(text, options));
    expect(result).toMatchObject({ input: { format, sense }, objective: best, bound: best, gap: 0 });
    expect([objective(result.bits), result.trace.at(-1).objective]).toEqual([best, best]);
    expect(result.notes[0]).toMatch(new RegExp(`^Read as .*${sense}d`));
  });

  test.each([undefined, 'qs', 'coo'])('every answer is scored in that sense, also after convert to %s', async (via) => {
    const problem = via ? read(written(read(text, options), via)) : read(text, options);
    for (const bits of STATES) {
      const value = objective(bits) + 0;
      expect(await score(problem, { bits, objective: value })).toMatchObject({
        input: { sense },
        objective: value,
        energy: value,
        bound: best,
        gap: expect.closeTo(Math.abs((value - best) / best), 12),
        claim: { matches: true },
      });
    }
  });
});

describe('a maximised file', () => {
  const graph = () => read(GRAPH, { inputFormat: 'gset' });

  test("has a rising trace, an upper bound, and steps in its own sense, with a user's solver too", async () => {
    const seen = [];
    const result = await solve(graph(), {
      bound: false,
      observer: (step, best) => seen.push([step.energy, best]),
      solver: {
        name: 'two tries',
        summary: '',
        async solve(_, run) {
          for (const bits of [STATES[2], STATES[4]]) run.report({ energy: run.offer(bits).objective });
          run.prove(-8);
        },
      },
    });
    expect(result).toMatchObject({ objective: 3, bound: 8, gap: 5 / 8, steps: [{ energy: 1 }, { energy: 3 }] });
    expect([result.trace.map(({ objective }) => objective), seen.flat()]).toEqual([
      [1, 3],
      [1, 1, 3, 3],
    ]);
    expect(resultDocument(graph(), result).summary[0]).toBe('Upper bound 8 (claimed by two tries); gap 62.5%.');
  });

  test("has its circuits' figures in its own sense", async () => {
    const { details } = await solve(graph(), { solver: 'vqe' });
    expect([details.sampling.objective, details.uniform.objective]).toEqual([6, 6]);
    expect(await compareAnsatze(graph(), { ansatze: ['real-amplitudes'], depths: [1], seeds: 1 })).toMatchObject({
      reference: { objective: 6 },
      rows: [{ gap: 0 }],
    });
  });

  test("has DMRG's alternatives in its own sense, with gaps that are not negative", async () => {
    const result = await solve(graph(), { solver: 'mps' });
    const { alternatives } = result.details;
    expect(alternatives.map(({ objective }) => objective)).toEqual(alternatives.map(({ bits }) => cut(bits) + 0));
    const { rows } = resultDocument(graph(), result).tables.find(({ id }) => id === 'alternatives');
    expect(rows.map((row) => row[2].value)).toEqual(alternatives.map(({ objective }) => (6 - objective) / 6));
  });

  test.each([
    [{}, 6, 1],
    [{ distance: 2 }, 4, 1],
    [{ target: 5 }, 5, 1],
    [{ target: 7 }, 7, 0],
  ])('reaches a target from below: %j', async (options, target, success) => {
    const study = await timeToTarget(graph(), { solver: 'exhaustive', trials: 1, ...options });
    expect(study).toMatchObject({ input: { sense: 'maximise' }, target, points: [{ success }] });
    expect(study.bound?.value).toBe(options.target ? undefined : 6);
  });

  test('is written as an LP file to maximise', () => {
    expect(written(read(`1\n${MATRIX}`), 'lp')).toContain(
      'Maximize\n objective: + 0 one + 5 x_0 + 0 x_1 - 1 x_2 + [ - 16 x_0 * x_1 + 14 x_1 * x_2 ] / 2',
    );
  });

  test('keeps its sense in an experiment, and on the command line', async () => {
    const data = '[{ problem: g.txt, inputFormat: gset }, { problem: g.txt }]';
    const cwd = scratchFolder({ 'g.txt': GRAPH, 'e.yaml': `data: ${data}\nsolvers: annealing\n` });
    const { rows, notes } = await runExperiment(join(cwd, 'e.yaml'), { out: join(cwd, 'out'), threads: 1 });
    expect(rows.map(({ figures }) => [figures.objective.median, figures.gap.median])).toEqual([
      [6, 0],
      [0, 0],
    ]);
    expect(notes.filter((note) => note.startsWith('Read as'))).toHaveLength(2);
    expect(await tensorfolioJson(['solve', 'g.txt', '--input-format', 'gset'], { cwd })).toMatchObject({
      objective: 6,
    });
    const { stderr } = await tensorfolio(['convert', 'g.txt', '--maximise', '--format', 'coo'], { cwd });
    expect(stderr).toMatch(/maximised[^]*written negated/);
  });
});

test("dimod's labels are shown, order a plan, and survive convert", async () => {
  const labels = ['vartype=SPIN # a', 7, ['x', 1]];
  const problem = read(JSON.stringify(dimodModel({ variable_labels: labels })));
  for (const each of [problem, read(written(problem, 'coo')), read(written(problem, 'qs'))])
    expect(await solve(each)).toMatchObject({ labels, values: [0, 1, 1], objective: -3.25 });
  expect((await score(problem, { bits: [1, 1, 0], labels: labels.toReversed() })).objective).toBe(-3.25);
  await expect(score(problem, { bits: [1, 1, 0], labels: [7, 7, 7] })).rejects.toThrow('is missing');
  const spins = read(SPINS);
  expect(resultDocument(spins, await solve(spins)).summary).toContain('Variables: a = -1, b = 1, ["x",1] = 1');
});

test('a file that is only taken for .qs says what else it may be', () => {
  const notes = (text, file = 'q', options = {}) => parseProblemText(text, file, options).origin.notes.join();
  expect(notes('3 1\n1 2 1')).toContain('--input-format gset');
  expect(notes(MATRIX)).toContain('--input-format mqlib');
  expect([
    notes(MATRIX, 'q.qs'),
    notes(`# ObjectiveOffset 0\n${MATRIX}`),
    notes(MATRIX, 'q', { inputFormat: 'qs' }),
  ]).toEqual(['', '', '']);
});

test('a plain .qs or COO file hashes as its QUBO alone, and another sense does not', () => {
  for (const text of [MATRIX, '0 1 2'])
    expect(hashOf(read(text))).toBe(hashOf({ kind: 'qubo', qubo: read(text).qubo }));
  expect(hashOf(read('0 1 -2', { maximise: true }))).not.toBe(hashOf(read('0 1 2')));
});

test.each([
  ['p qubo 0 2 1 1\n0 0 1', {}, 'q:2: the file ends after 1 of its 2 entries'],
  ['p qubo 0 2 1 0\n2 2 1', {}, 'q:2: the variable 2 is not a whole number from 0 to 1'],
  ['p qubo 0 2 0 0\n1 1 1', {}, 'q:2: there are more entries than the 0 declared'],
  [MATRIX, { inputFormat: 'qbsolv' }, 'q:1: the line "p qubo'],
  ['# nothing', { inputFormat: 'coo' }, 'the file has no entries'],
  [`1\n${MATRIX}`, { instance: 2 }, 'instance: q holds 1 problem'],
  [MATRIX, { instance: 1 }, 'instance: q holds only one problem'],
  ['2\n0.001 0.04\n0.002 0.03\n', {}, 'q:1: this is not a problem file'],
  [JSON.stringify(dynamicSpec()), { maximise: true }, 'maximise: this is for QUBO files'],
  [JSON.stringify(dimodModel({ linear_biases: [1] })), {}, 'q: linear_biases: this has 1 value, not 3'],
  [JSON.stringify(dimodModel({ quadratic_tail: [1, 3] })), {}, '1 and 3 are not two of the 3 variables'],
  [JSON.stringify(dimodModel({ variable_labels: [1, 2, 1] })), {}, 'variable_labels[2]: the label "1" is repeated'],
  [JSON.stringify(dimodModel({ version: { bqm_schema: '1.0.0' } })), {}, 'only schemas 2 and 3'],
  ['# tensorfolio: label "a"\n0 1 1', {}, '1 labels for 2 variables'],
])('%j with %j is refused', (text, options, message) => {
  expect(() => read(text, options)).toThrow(message);
});

test('the cut of a real Gset graph is counted edge by edge, and is near the best known', async (context) => {
  needSharedData(context);
  const file = sharedData('gset/G14.txt.gz');
  const { objective, bits } = await solve(await readProblem(file, { inputFormat: 'gset' }), { solver: 'annealing' });
  const edges = (await readText(file))
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(' ').map(Number));
  expect(objective).toBe(sum(edges.map(([i, j, weight]) => (bits[i - 1] === bits[j - 1] ? 0 : weight))));
  expect(objective / 3064).toSatisfy((share) => share > 0.98 && share <= 1);
});
