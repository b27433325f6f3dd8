// Reads and runs a program in a device's own gates, with no code of the product's.
import assert from 'node:assert';

const ECR = 'gate ecr a, b { s a; sx b; cx a, b; x a; }';

/** `matrix` is [[a, b], [c, d]] as real and imaginary parts. It acts on the first qubit where the second, if any, is 1. */
interface Operation {
  matrix: number[];
  qubits: number[];
}

const phase = (angle) => [1, 0, 0, 0, 0, 0, Math.cos(angle), Math.sin(angle)];
const [X, SX] = [
  [0, 0, 1, 0, 1, 0, 0, 0],
  [0.5, 0.5, 0.5, -0.5, 0.5, -0.5, 0.5, 0.5],
];

/** Qubits are numbered by their first use, and measured[c] is the qubit of bit c. */
function readNative(qasm: string, { basis_gates: basis, coupling_map: couplers, broken = [] }) {
  const lines = qasm.trim().split('\n');
  assert.deepEqual(lines.splice(0, 2), ['OPENQASM 3.0;', 'include "stdgates.inc";']);
  const definesEcr = lines[0] === ECR && lines.shift();
  const bits = Number(/^bit\[(\d+)\] c;$/.exec(lines.shift())[1]);
  const physical = [...new Set([...lines.join().matchAll(/\$(\d+)/g)].map((match) => Number(match[1])))];
  const [operations, measured] = [[] as Operation[], [] as number[]];
  const add = (matrix, ...qubits) => operations.push({ matrix, qubits });
  for (const line of lines) {
    const measure = /^c\[(\d+)\] = measure \$(\d+);$/.exec(line);
    if (measure) {
      measured[Number(measure[1])] = physical.indexOf(Number(measure[2]));
      continue;
    }
    const [, name, angle, ...operands] =
      /^(\w+)(?:\((-?\d+\.\d+)\))? \$(\d+)(?:, \$(\d+))?;$/.exec(line) ?? assert.fail(`cannot read ${line}`);
    const qubits = operands.filter(Boolean).map(Number);
    const [a, b] = qubits.map((qubit) => physical.indexOf(qubit));
    assert.ok(
      basis.includes(name) && name !== 'id' && measured.length === 0,
      `${line} is not supported by the target system`,
    );
    const listed = (pairs) => pairs.some(([from, to]) => from === qubits[0] && to === qubits[1]);
    if (b !== undefined) assert.ok(listed(couplers) && !listed(broken), `${line} is not on a working coupler`);
    if (name === 'rz') add(phase(Number(angle)), a);
    else if (name === 'x' || name === 'sx') add(name === 'x' ? X : SX, a);
    else if (name === 'cz') add(phase(Math.PI), b, a);
    else {
      assert.ok(definesEcr, 'ecr is not defined');
      add(phase(Math.PI / 2), a);
      add(SX, b);
      add(X, b, a);
      add(X, a);
    }
  }
  assert.deepEqual([measured.length, new Set(Object.values(measured)).size], [bits, bits]);
  return { qubits: physical.length, operations, measured };
}

function apply(re: Float64Array, im: Float64Array, { matrix, qubits }: Operation): void {
  const [ar, ai, br, bi, cr, ci, dr, di] = matrix;
  const [bit, control] = [1 << qubits[0], qubits.length > 1 ? 1 << qubits[1] : 0];
  for (let i = 0; i < re.length; i++) {
    if (i & bit || (i & control) !== control) continue;
    const [xr, xi, yr, yi] = [re[i], im[i], re[i | bit], im[i | bit]];
    re[i] = ar * xr - ai * xi + br * yr - bi * yi;
    im[i] = ar * xi + ai * xr + br * yi + bi * yr;
    re[i | bit] = cr * xr - ci * xi + dr * yr - di * yi;
    im[i | bit] = cr * xi + ci * xr + dr * yi + di * yr;
  }
}

const allZeros = (qubits: number) => [new Float64Array(2 ** qubits).fill(1, 0, 1), new Float64Array(2 ** qubits)];

/** The probability of each value of the classical register. It throws on anything that the device could not run. */
export function runNative(qasm: string, device) {
  const { qubits, operations, measured } = readNative(qasm, device);
  const [re, im] = allZeros(qubits);
  for (const operation of operations) apply(re, im, operation);
  const probabilities = new Float64Array(2 ** measured.length);
  for (let i = 0; i < re.length; i++)
    probabilities[measured.reduce((value, place, c) => value + (((i >> place) & 1) << c), 0)] +=
      re[i] ** 2 + im[i] ** 2;
  return probabilities;
}

/** The operations that must run before a qubit is measured, and the qubits that they touch. */
function lightCone(operations: Operation[], qubit: number) {
  const [touched, cone] = [new Set([qubit]), [] as Operation[]];
  for (const operation of operations.toReversed()) {
    if (!operation.qubits.some((other) => touched.has(other))) continue;
    for (const other of operation.qubits) touched.add(other);
    cone.push(operation);
  }
  return { qubit, touched, cone: cone.reverse() };
}

/**
 * Orders a program so that each qubit is measured as early as it can be. Its slot in a small statevector then goes to
 * another qubit, so a shallow program needs only a few slots however wide it is.
 */
function inStages(qubits: number, operations: Operation[]) {
  const slots: (number | null)[] = [];
  const stages = [];
  for (let waiting = [...Array(qubits).keys()]; waiting.length > 0;) {
    const fresh = ({ touched }) => [...touched].filter((other) => !slots.includes(other));
    const next = waiting
      .map((qubit) => lightCone(operations, qubit))
      .reduce((best, other) => (fresh(other).length < fresh(best).length ? other : best));
    for (const qubit of fresh(next)) slots[slots.includes(null) ? slots.indexOf(null) : slots.length] = qubit;
    const gates = next.cone.map(({ matrix, qubits }) => ({ matrix, qubits: qubits.map((q) => slots.indexOf(q)) }));
    stages.push({ gates, qubit: next.qubit, bit: 1 << slots.indexOf(next.qubit) });
    slots[slots.indexOf(next.qubit)] = null;
    operations = operations.filter((operation) => !next.cone.includes(operation));
    waiting = waiting.filter((qubit) => qubit !== next.qubit);
  }
  return { stages, width: slots.length };
}

/** Exact shots of a shallow program on any number of qubits. `uniform` gives numbers from 0 to 1. */
export function sampleWide(qasm: string, device, shots: number, uniform: () => number): bigint[] {
  const { qubits, operations, measured } = readNative(qasm, device);
  const { stages, width } = inStages(qubits, operations);
  assert.ok(width <= 14, `the stand-in cannot hold ${width} of ${qubits} qubits at once`);
  return Array.from({ length: shots }, () => {
    const [re, im] = allZeros(width);
    const outcomes = [];
    for (const { gates, qubit, bit } of stages) {
      for (const gate of gates) apply(re, im, gate);
      const one = re.reduce((total, x, i) => (i & bit ? total + x ** 2 + im[i] ** 2 : total), 0);
      outcomes[qubit] = Number(uniform() < one);
      const [kept, norm] = outcomes[qubit] ? [bit, Math.sqrt(one)] : [0, Math.sqrt(1 - one)];
      for (const part of [re, im])
        for (let i = 0; i < part.length; i++) if (!(i & bit)) [part[i], part[i | bit]] = [part[i | kept] / norm, 0];
    }
    return BigInt(
      `0b${measured
        .map((qubit) => outcomes[qubit])
        .reverse()
        .join('')}`,
    );
  });
}
