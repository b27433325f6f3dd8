import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { draw } from '../../src/circuit/draw.js';
import { evaluate } from '../../src/web/sandbox/evaluate.js';
import { replay } from '../../src/web/sandbox/recording.js';

const context = { qubits: 2, depth: 1, periods: [], feasible: [], assets: [] };
const run = (code) => evaluate({ code, file: 'mine.mjs', context });

test('a recording gives the circuit that the code builds, with its angles and their derivatives', () => {
  const ansatz = (circuit) => {
    const [a, b] = [circuit.parameter({ name: 'a', start: 0.5 }), circuit.parameter()];
    circuit
      .h(0)
      .ry(0, a.times(2).plus(1).plus(b.times(-3)))
      .rz(1, 0.25)
      .givens(0, 1, b)
      .cost(a);
  };
  const [direct, replayed] = [ansatz, replay(structuredClone(run(`export default ${ansatz}`)))].map((build) => {
    const circuit = new Circuit(2);
    build(circuit, context);
    const angles = circuit.gates.map(({ angle }) => [angle?.value([0.5, 4]), angle?.derivatives([0.5, 4])]);
    return { drawing: draw(circuit), parameters: circuit.parameters, angles };
  });
  expect(replayed).toEqual(direct);
});

test.for([
  'export default function mine(c) { c.h(0); }\n[1].map(() => mine)',
  'export const gate = "h";\nexport default (c) => c[gate](0)',
  'const mine = (c) => c.h(0);\nexport { mine as default, mine };',
])('the default export of %j is found', (code) => {
  expect(run(code).gates).toEqual([{ name: 'h', qubits: [0] }]);
});

test.for([
  ['export default (c) => {\n  c.h(0;\n}', /^mine.mjs:2: Unexpected token/],
  ['export default (c) => {\n\n  c.hadamard(0);\n}', /^mine.mjs:3: c.hadamard is not a function/],
  ['export default (c) => {\n  c.cx(0, 5);\n}', /^mine.mjs:2: cx has 5 for a qubit/],
  ['\nimport x from "y";\nexport default x', /^mine.mjs:2: code in the page cannot import/],
  ['let a;\nlet a;', /^mine.mjs:2: Identifier 'a' has already been declared/],
  ['export default () => {\n  typo = 1;\n}', /^mine.mjs:2: typo is not defined/],
  ['const a = 1;', /^mine.mjs:1: the default export must be a function/],
  ['\nexport default async () => {}', /^mine.mjs:2: the ansatz returns a promise/],
  ['export default () => { throw null; }', /^mine.mjs:1: null/],
])('a fault in %j is an input error with its line', ([code, message]) => {
  expect(() => run(code)).toThrow(message);
});
