import { expect, test } from 'vitest';
import { fromQasm } from '../../src/circuit.js';
import { range } from '../../src/core/arrays.js';
import { columnsOf, likeness } from '../support/unitaries.js';

const [A, B, C] = [0.7, 1.1, 0.4];
const [c, s, R] = [Math.cos(A / 2), Math.sin(A / 2), Math.SQRT1_2];
const phase = (angle, size = 1) => [size * Math.cos(angle), size * Math.sin(angle)];
const QUARTER = Math.PI / 2;
const diagonal = (...entries) => entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
const tilted = [
  [c, phase(-QUARTER - B, s)],
  [phase(B - QUARTER, s), c],
];
const crossed = (outer, inner, corners, middle) => [
  [outer, 0, 0, corners[0]],
  [0, inner, middle[0], 0],
  [0, middle[1], inner, 0],
  [corners[1], 0, 0, outer],
];

// The matrices of the vendors' references, by rows, with the first qubit as the highest bit.
test.each([
  [
    '',
    'cnot',
    [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 0, 1],
      [0, 0, 1, 0],
    ],
  ],
  ['', 'si', diagonal(1, [0, -1])],
  [
    '',
    'vi',
    [
      [
        [0.5, -0.5],
        [0.5, 0.5],
      ],
      [
        [0.5, 0.5],
        [0.5, -0.5],
      ],
    ],
  ],
  ['', `prx(${A}, ${B})`, tilted],
  [
    '',
    `gpi(${A})`,
    [
      [0, phase(-A)],
      [phase(A), 0],
    ],
  ],
  [
    '',
    `gpi2(${A})`,
    [
      [R, phase(-QUARTER - A, R)],
      [phase(A - QUARTER, R), R],
    ],
  ],
  ['', `cphaseshift01(${A})`, diagonal(1, phase(A), 1, 1)],
  ['', `cphaseshift10(${A})`, diagonal(1, 1, phase(A), 1)],
  ['', `zz(${A})`, diagonal(phase(-A / 2), phase(A / 2), phase(A / 2), phase(-A / 2))],
  [
    '',
    `xy(${A})`,
    crossed(
      1,
      c,
      [0, 0],
      [
        [0, s],
        [0, s],
      ],
    ),
  ],
  [
    '',
    'iswap',
    crossed(
      1,
      0,
      [0, 0],
      [
        [0, 1],
        [0, 1],
      ],
    ),
  ],
  ['', `pswap(${A})`, crossed(1, 0, [0, 0], [phase(A), phase(A)])],
  [
    '',
    `ms(${B}, ${C}, ${A})`,
    crossed(
      c,
      c,
      [phase(-QUARTER - B - C, s), phase(B + C - QUARTER, s)],
      [phase(C - B - QUARTER, s), phase(B - C - QUARTER, s)],
    ),
  ],
  [
    'include "stdgates.inc";',
    `xy(${A})`,
    crossed(
      1,
      c,
      [0, 0],
      [
        [0, -s],
        [0, -s],
      ],
    ),
  ],
  ['include "hqslib1.inc";', `U1q(${A}, ${B})`, tilted],
  ['include "hqslib1.inc";', 'ZZ', diagonal(1, [0, 1], [0, 1], 1)],
  ['include "qelib1.inc";', `gphase(${A})`, diagonal(1, 1)],
  ['include "qelib1.inc";', 'c3x', range(16).map((i) => range(16).map((j) => Number(j === (i < 14 ? i : 29 - i))))],
])('%s %s has its published matrix', async (include, call, rows) => {
  const qubits = Math.log2(rows.length);
  const operands = range(qubits).map((k) => `q[${qubits - 1 - k}]`);
  const circuit = await fromQasm(
    `OPENQASM 3.0;\n${include}\nbit[${qubits}] b;\nqubit[${qubits}] q;\n${call} ${operands};`,
  );
  const columns = rows.map((_, j) => rows.map((row) => (Array.isArray(row[j]) ? row[j] : [row[j], 0])));
  expect(likeness(columnsOf(circuit), columns)).toBeCloseTo(1, 12);
});

test.each([
  ['rzx(1) q[0], q[1]', 'Define it first'],
  ['ccz q[0], q[1], q[2]', 'Define it first'],
  ['CNOT q[0], q[1]', 'Write "cnot"'],
  ['entagle q[0], q[1]', 'Write "entangle"'],
])('the hint for %s names another gate only if that does the same', async (call, hint) => {
  await expect(fromQasm(`qubit[3] q; gate entangle a, b { cx a, b; } ${call};`)).rejects.toThrow(hint);
});
