import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { draw } from '../../src/circuit/draw.js';
import { evaluate } from '../../src/web/sandbox/evaluate.js';
import { replay } from '../../src/web/sandbox/recording.js';

const context = { qubits: 2, depth: 1, periods: [], feasible: [], assets: [] };
const run = (code) => evaluate({ code, file: 'mine.mjs', contexts: [context] });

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
  expect(run(code).recordings[0].gates).toEqual([{ name: 'h', qubits: [0] }]);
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
  ['export default (c) => c.ry(0, c.parameter)', /^mine.mjs:1: ry has a function for its angle. Give a number/],
  [
    'export default () => {\n  const all = [];\n  for (;;) all.push({});\n}',
    /^mine.mjs:3: this loop was still running/,
  ],
  ['do\n try { while (1); } catch {}\nwhile (1)', /^mine.mjs:1: this loop was still running/],
  ['export default () => { throw null; }', /^mine.mjs:1: null/],
])('a fault in %j is an input error with its line', ([code, message]) => {
  expect(() => run(code)).toThrow(message);
});

test('guarded loops of every form do what they did', () => {
  const loops = `let n = 0; outer: for (const a of [1, 2]) for (const b in [1, 2]) { if (b > 0) continue outer; n++ }
    while (n < 4) n++
    do n++; while (n < 6)
    for (let k = 0; k < 2; k++) if (k) n++; else n += 2;`;
  expect(run(`${loops} export default (c) => c.ry(0, n)`).recordings[0].gates[0].angle.offset).toBe(9);
});

test('code runs once for each width, where a narrower one may fail, and its use of chance is seen', () => {
  const contexts = [3, 1, 2].map((qubits) => ({ ...context, qubits }));
  const evaluation = evaluate({ code: 'export default (c) => c.ry(1, Math.random())', file: 'a.mjs', contexts });
  expect([evaluation.isRandom, evaluation.recordings.map(({ qubits }) => qubits)]).toEqual([true, [3, 2]]);
  expect(run('export default (c) => c.h(0)').isRandom).toBe(false);
});
