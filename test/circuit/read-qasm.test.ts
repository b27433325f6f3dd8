import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readQasm } from '../../src/circuit/read-qasm.js';
import { toQasm } from '../../src/circuit/write-qasm.js';
import { range } from '../../src/core/arrays.js';
import { InputError } from '../../src/core/errors.js';
import { plainState } from '../support/plain-statevector.js';
import { build, expectSameRay, foreignState, listing, scrambled } from './fixtures.js';

const read = async (text: string, qubits = 3) => build(await readQasm(text, 'a.qasm'), qubits);
const gatesOf = async (text: string, qubits = 3) => listing(await read(text, qubits)).join('; ');

describe('programs', () => {
  test("in the style of Qiskit's exporter", async () => {
    const circuit = await read(`OPENQASM 3.0;
      include "stdgates.inc";
      input float[64] _θ_0_;
      input float[64] _θ_1_;
      gate r(p0, p1) _gate_q_0 { U(p0, -pi/2 + p1, pi/2 - p1) _gate_q_0; }
      gate Layer(_θ_0_) _gate_q_0, _gate_q_1 { r(2.0*_θ_0_, pi/2) _gate_q_0; cx _gate_q_0, _gate_q_1; }
      bit[3] meas;
      qubit[3] q;
      Layer(_θ_1_) q[2], q[0];
      barrier q[0], q[1], q[2];
      meas[0] = measure q[0];`);
    expect(circuit.parameters.map(({ name }) => name)).toEqual(['_θ_0_', '_θ_1_']);
    expect(listing(circuit)).toEqual(['ry 2 2*_θ_1_', 'cx 2,0']);
  });

  test('with aliases: slices, sets, joins, and aliases of aliases and of bits', async () => {
    const text = `qubit[3] _all; bit[3] c;
      let a = _all[1:2]; let b = _all[{0}]; let q = a ++ b; let r = q[2:-1:0]; let old = b || a[-1]; let out = c[0:1];
      h q[0]; cx q[1], q[2]; x r; cz old[0], old[1];
      for int k in [0:1] { let one = a[k]; z one; }
      out = measure a;`;
    expect(await gatesOf(text)).toBe('h 1; cx 2,0; x 0; x 2; x 1; cz 0,2; z 1; z 2');
  });

  test.each([
    ['their own numbers', 'h $2; cx $2, $0; x $1;', 'h 2; cx 2,0; x 1'],
    ['their own numbers, if one is idle', 'h $2; cx $2, $0;', 'h 2; cx 2,0'],
    ['the order of their numbers', 'reset $5; h $40; cx $40, $7; barrier $7, $99; x $12;', 'h 2; cx 2,0; x 1'],
    [
      'the order of the bits that they are measured into',
      'bit[2] c; bit d; h $40; cx $40, $7; x $12; c[0] = measure $40; d = measure $7; measure $12 -> c[1];',
      'h 0; cx 0,2; x 1',
    ],
  ])('with physical qubits, which take %s', async (_, text, gates) => {
    expect(await gatesOf(text)).toBe(gates);
  });

  test.each([
    ['h $0; h $1;', 'a.qasm:1: the file has 2 physical qubits, but the problem needs 3'],
    ['h $0; h $1; h $2;\nh $9;', 'a.qasm:2: with $9 the file uses more physical qubits than the 3'],
    ['h $1.5;', 'expected the number of a physical qubit'],
    ['qubit[3] q; bit c; let a = q ++ c;', '"c" is not a register of qubits'],
    ['qubit[3] q; let a = q[0:1]; x a[2];', 'a[2] is out of range'],
  ])('%j is refused', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  test("in the style of PennyLane's exporter, which writes OpenQASM 2", async () => {
    const text = `OPENQASM 2.0;\r\ninclude "qelib1.inc";\r\nqreg q[3];\r\ncreg c[3];
      rx(2^-1) q[0]; gphase(0.3) ; cx q[0],q[1]; measure q[0] -> c[0];`;
    expect(await gatesOf(text)).toBe('rx 0 0.5; cx 0,1');
  });

  test.each([
    ['qubit a; /* two\nlines */ qubit[2] b; // rest\nreset b; h b; cx a, b;', 'h 1; h 2; cx 0,1; cx 0,2'],
    ['qubit[qubits] q; cx q[0:-2], q[1:]; x q[{2, 0}]; y q[-1];', 'cx 0,1; cx 1,2; x 2; x 0; y 2'],
    ['qubit[3] q; for uint[8] i in [2:-2:0] cz q[i], q[(i - 1) % 3];', 'cz 2,1; cz 0,2'],
    ['qubit[3] q; for i in {1, 2} { const int j = i / 2; rx(i / 2) q[j]; }', 'rx 0 0.5; rx 1 1'],
    ['qubit[3] q; for i in [1:0] x q; rx(float(depth) / 4) q[floor(3 / 2.0)];', 'rx 1 0.5'],
    ['const int depth = 1; input int qubits; qubit[qubits] q; x q[depth]; bit[3] c = measure q;', 'x 1'],
    ['input angle γ; qubit[3] q; cost(γ) q; rz(τ / π) q[0]; id q;', 'cost γ; rz 0 2'],
    ['input array[float[64], depth] w; qubit[3] q; float a = w[-1] + 1; ry(2 * a) q[0];', 'ry 0 2*(w_1 + 1)'],
    ['gate rzz(t) a, b { rz(t) b; } qubit[3] q; rzz(1) q[0], q[1];', 'rz 1 1'],
  ])('%s', async (text, gates) => expect(await gatesOf(text)).toBe(gates));
});

describe('library gates', () => {
  const after = async (statements: string) => plainState(await read(toQasm(scrambled()) + statements), []);

  test.each([
    'u3(0.3, 0.8, -1.7) q[1];',
    'u2(0.8, -1.7) q[1];',
    'u1(0.8) q[1];',
    'ch q[2], q[0];',
    'cu1(0.8) q[2], q[0];',
    'cu3(0.3, 0.8, -1.7) q[2], q[0];',
    'ccx q[2], q[0], q[1];',
    'cswap q[2], q[0], q[1];',
  ])('%s agrees with quantum-circuit', async (statement) => {
    expectSameRay(await after(statement), foreignState(toQasm(scrambled()) + statement));
  });

  test.each([
    ['sxdg q[0]; sx q[0];', ''],
    ['csx q[0], q[1]; csx q[0], q[1];', 'CX q[0], q[1];'],
    ['phase(1) q[0]; cphase(2) q[0], q[1];', 'u(0, 0, 1) q[0]; cp(2) q[0], q[1];'],
    ['cu(1, 2, 3, 4) q[1], q[0];', 'cp(3) q[1], q[0]; cry(1) q[1], q[0]; cp(2) q[1], q[0]; p(4) q[1];'],
  ])('%s equals "%s"', async (left, right) => expectSameRay(await after(left), await after(right)));
});

describe('angles', () => {
  const program = (angle: string) => `input float[64] e; input float[64] i; qubit q;
    gate inner(a, b) r { ry(${angle}) r; } gate outer(u, v) r { inner(u * v, u - v) r; } outer(e, i) q;`;

  test.each<[string, (a: number, b: number) => number]>([
    ['-a ** 2 + 2 ** -b ** 2', (a, b) => -(a ** 2) + 2 ** -(b ** 2)],
    ['(-2) ** 2 * a - -1 / b / 3', (a, b) => 4 * a + 1 / b / 3],
    ['arcsin(a) * arccos(b) - arctan(a / b)', (a, b) => Math.asin(a) * Math.acos(b) - Math.atan(a / b)],
    ['log(a) + exp(b) * sqrt(a) + pow(a, b)', (a, b) => Math.log(a) + Math.exp(b) * Math.sqrt(a) + a ** b],
    ['sin(a) / cos(b) + tan(a * a) + (7 % 4) * 1e-1', (a, b) => Math.sin(a) / Math.cos(b) + Math.tan(a * a) + 0.3],
    ['a * ceiling(1.5) + floor(2.5)', (a) => 2 * a + 2],
  ])('%s has the right value, gradient and text', async (text, formula) => {
    const expected = (u: number, v: number) => formula(u * v, u - v);
    const [u, v, h] = [0.9, 0.4, 1e-6];
    const circuit = await read(program(text), 1);
    for (const { gates } of [circuit, await read(toQasm(circuit), 1)]) {
      const angle = gates[0].angle!;
      const gradient = new Map(angle.derivatives([u, v]));
      expect(angle.value([u, v])).toBeCloseTo(expected(u, v), 12);
      expect(gradient.get(0)).toBeCloseTo((expected(u + h, v) - expected(u - h, v)) / (2 * h), 6);
      expect(gradient.get(1)).toBeCloseTo((expected(u, v + h) - expected(u, v - h)) / (2 * h), 6);
    }
  });

  test('a value outside the domain is reported with its line', async () => {
    const { gates } = await read(program('sqrt(a)'), 1);
    expect(() => gates[0].angle!.value([-1, 1])).toThrow(/^a.qasm:2: the angle sqrt.* came to NaN/);
  });
});

describe('faults', () => {
  const doubling = (first: string, body: (inner: string) => string) =>
    `gate g0(a) r { ${first} } ${range(50)
      .map((k) => `gate g${k + 1}(a) r { ${body(`g${k}`)} }`)
      .join(' ')} g50(t) q[0];`;

  test.each([
    ['h q[0]\nh q[1];', 'expected ";"'],
    ['rzx(t) q[0], q[1];', '"rzx" is not a known gate'],
    ['ry(tt) q[0];', 'Choose from t,'],
    ['h q[3];', 'q[3] is out of range'],
    ['h q[0.5];', 'must be a whole number'],
    ['h q[t];', 'depends on an input'],
    ['h t;', 'not a register of qubits'],
    ['ry q[0];', 'ry takes 1 angle, not 0'],
    ['cost(t) q[0];', 'cost takes 3 qubits, not 1'],
    ['cx q[0], q[0];', 'a qubit twice'],
    ['cx q, q[0:1];', 'sizes 3 and 2'],
    ['ry(t ^ 2) q;', 'Write ** for a power'],
    ['ry(2 t) q;', 'expected ")"'],
    ['ry(evaluate(t)) q;', 'not a known function'],
    ['ry(sin(t, t)) q;', 'cannot be read'],
    ['ry(floor(t)) q;', 'has no gradient'],
    ['ry(1 / 0) q;', 'gives Infinity'],
    ['h q[1 % 0];', 'gives NaN'],
    ['if (true) x q;', '"if" is not supported'],
    ['ctrl @ x q[0], q[1];', 'modifier'],
    ['x $0;', 'both declared and physical qubits'],
    ['include "mine.inc";', 'cannot be included'],
    ['measure q; x q[0];', 'follows a measurement'],
    ['x q; reset q;', 'reset after a gate'],
    ['input float t;', 'cannot name a parameter'],
    ['/* open', 'never closed'],
    ['qubit[1000000000] r; h r;', 'has 1,000,000,003 qubits, but the problem needs 3'],
    ['input array[float, 1e9] w;', 'over the limit'],
    ['gate g r { g r; } g q;', 'calls itself'],
    ['for i in [0:0:1] x q;', 'step of 0'],
    ['for i in [0:1e15] {}', 'steps to unroll'],
    ['for i in [0:99999] x q;', 'limit of 200000 gates'],
  ])('%s', async (statement, message) => {
    const error = await read(`input float t;\nqubit[3] q;\n${statement}`).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^a.qasm:3: /);
    expect(error.message).toContain(message);
  });

  test.each([
    ['brackets', `ry(${'('.repeat(1e4)}`, 'nested more than'],
    ['indices', `h q[${'q['.repeat(1e4)}`, 'nested more than'],
    ['loops', 'for i in [0:1] '.repeat(1e4), 'nested more than'],
    ['signs', `ry(${'-'.repeat(1e4)}t) q;`, 'tokens in one expression'],
    ['angles', doubling('ry(a) r;', (inner) => `${inner}(a + a) r;`), 'characters in one angle'],
    ['calls', doubling('', (inner) => `${inner}(a) r; ${inner}(a) r;`), 'steps to unroll'],
  ])('runaway %s are stopped', async (_name, text, message) => {
    await expect(read(`input float t; qubit[3] q; ${text}`)).rejects.toThrow(message);
  });

  test('too few qubits are reported with both counts', async () => {
    await expect(read('\nqubit[2] q; h q;')).rejects.toThrow(
      'a.qasm:2: the file has 2 qubits, but the problem needs 3',
    );
  });

  test('any text gives a circuit, or an input error with a line', async () => {
    const words = `OPENQASM 3 ; include "stdgates.inc" ; input array [ float [ 64 ] , 3 ] w ; const int n = qubits - 1 ;
      qubit [ 3 ] q ; bit [ 3 ] c ; gate g ( a ) r , s { rzz ( - sin ( a ) ** 2 / pi ) r , s ; }
      for int i in [ 0 : 1 : n ] { g ( w [ i ] * 2 ) q [ i ] , q [ ( i + 1 ) % 3 ] ; } cost ( 1 ) q ; c = measure q ;`.split(
      /\s+/,
    );
    const word = fc.oneof(fc.constantFrom(...words, '', 'constructor', '__proto__', '1e300', '/*'), fc.string());
    const edited = fc
      .array(fc.tuple(fc.nat(words.length - 1), word), { maxLength: 3 })
      .map((edits) => edits.reduce((text, [k, other]) => text.with(k, other), words).join(' '));
    let circuits = 0;
    const property = fc.asyncProperty(fc.oneof(edited, fc.string({ unit: 'binary' })), async (text) => {
      try {
        await read(text);
        circuits++;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect((error as InputError).message).toMatch(/^a.qasm:\d+: /);
      }
    });
    await fc.assert(property, { numRuns: 3000 });
    expect(circuits).toBeGreaterThan(100);
  });
});
