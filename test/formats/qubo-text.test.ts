import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { InputError } from '../../src/core/errors.js';
import { convert } from '../../src/formats/convert.js';
import { parseQubo } from '../../src/formats/qubo-text.js';
import { objective } from '../../src/model/score.js';
import { readText } from '../../src/node/files.js';
import { readProblem } from '../../src/node/read-problem.js';
import { encodeAsQoblib } from '../../src/problems/frictions/qoblib-layout.js';
import { encode } from '../../src/qubo/encode.js';
import { energy, expand } from '../../src/qubo/qubo.js';
import { bitsOf, dynamic, frictions, isFeasible, randomQubo } from '../support/problems.js';
import { needSharedData, sharedData } from '../support/shared.js';

const quboIn = (text, file) => parseQubo(text, file).qubo;
const written = (problem, format) => [...convert(problem, format)].join('');
const energies = (qubo) => range(2 ** qubo.size).map((index) => energy(qubo, bitsOf(index, qubo.size)));
const energiesOf = (text) => energies(quboIn(text, 'q'));

test('in .qs an off-diagonal value counts twice, and the offset is added', () => {
  expect(energiesOf('# ObjectiveOffset 10\r\n2 3\r\n1 1 1\r\n1 2 -4 # a remark\r\n2 2 2.5')).toEqual([
    10, 11, 12.5, 5.5,
  ]);
});

test('in COO a value counts once, repeats add up, and spin +1 is bit 1', () => {
  const lines = '0 0 1\n0 1 -3\n1 0 -1\n1 1 2.5\n';
  expect(energiesOf(lines)).toEqual([0, 1, 2.5, -0.5]);
  const ising = (s, t) => 7 + s - 4 * s * t + 2.5 * t;
  expect(energiesOf(`# vartype=SPIN\n# offset=7\n${lines}`)).toEqual([
    ising(-1, -1),
    ising(1, -1),
    ising(-1, 1),
    ising(1, 1),
  ]);
});

test.each(['qs', 'coo'])('%s gives back every coefficient exactly', (format) => {
  const bare = randomQubo(9);
  expect(quboIn(written(bare, format), 'q')).toEqual(bare.qubo);
  for (const problem of [dynamic({ bits: 2 }), frictions()])
    expect(quboIn(written(problem, format), 'q')).toEqual(expand(encode(problem).qubo));
});

test('COO has no exponents, and keeps a last variable that nothing touches', () => {
  fc.assert(
    fc.property(fc.double({ min: -1e100, max: 1e100, noNaN: true }).filter(Boolean), (value) => {
      const qubo = quboIn(`2 1\n1 1 ${value}`, 'q');
      const text = written({ kind: 'qubo', qubo }, 'coo');
      expect(text).toMatch(/^# vartype=BINARY\n# offset=0\n0 0 -?\d+(\.\d+)?\n1 1 0\n$/);
      expect([...quboIn(text, 'q').linear]).toEqual([value, 0]);
    }),
  );
});

test.each([
  ['2 1\n1 3 5', 'q:2: the variable 3 is not a whole number from 1 to 2'],
  ['2 1\n\n1 2', 'q:3: the line does not have the 3 fields'],
  ['2 2\n1 2 5\n', 'q:2: the file ends after 1 of its 2 entries'],
  ['2 1\n1 2 5\n2 2 1', 'q:3: there are more entries than the 1 declared'],
  ['# ObjectiveOffset lots\n2 0', 'q:1: the offset "lots" is not a number'],
  ['999999999999 1\n1 1 1', 'q:1: 999,999,999,999 variables are over the limit'],
  ['0 0 1\n0 4000000000 1', 'q:2: 4,000,000,001 variables are over the limit'],
  ['0 0 1\n0 1 0x10', 'q:2: the bias "0x10" is not a number'],
  ['0 0 1\n0 1 1e999', 'q:2: the bias "1e999" is not a number'],
  ['# vartype=INTEGER\n0 0 1', 'q:1: the vartype "INTEGER" is unknown'],
])('%j is refused with its line', (text, message) => {
  expect(() => quboIn(text, 'q')).toThrow(message);
});

test.each(['qs', 'coo'])('a damaged %s file gives finite energies or an input error', (format) => {
  const text = written(randomQubo(4), format);
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(4), fc.string({ maxLength: 3 }), (at, removed, inserted) => {
      let qubo;
      try {
        qubo = quboIn(text.slice(0, at) + inserted + text.slice(at + removed), 'q');
      } catch (error) {
        return error instanceof InputError;
      }
      return Number.isFinite(energy(qubo, new Uint8Array(qubo.size).fill(1)));
    }),
    { numRuns: 1000 },
  );
});

test("QOBLIB's own QUBO file is reproduced line by line, and its bits are worth the optimum", async (context) => {
  needSharedData(context);
  const stem = sharedData('qoblib/uqo_a010_t10_orig_b004_l0.0001');
  const problem = await readProblem(sharedData('qoblib/po_a010_t10_orig'), { risk: 1e-4 });
  const shipped = await readText(`${stem}.qs.gz`);
  const { qubo, decode } = encodeAsQoblib(problem);
  expect(expand(qubo)).toEqual(quboIn(shipped, 'q'));
  expect(written(problem, 'qs').replace(/^# tensorfolio: encoding .*\n/m, '')).toBe(shipped);

  const bits = Array.from(readFileSync(`${stem}.bits`, 'utf8').trim(), Number);
  expect(energy(quboIn(shipped, 'q'), bits)).toBe(-69482);
  expect(objective(problem, decode(bits))).toBe(-69482);
  expect(isFeasible(problem, decode(bits))).toBe(true);
});
