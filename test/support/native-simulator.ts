// Reads and runs a program in a device's own gates, with no code of the product's.
import assert from 'node:assert';

const ECR = 'gate ecr a, b { s a; sx b; cx a, b; x a; }';

/** The probability of each value of the classical register. It throws on anything that the device could not run. */
export function runNative(qasm: string, { basis_gates: basis, coupling_map: couplers, broken = [] }) {
  const lines = qasm.trim().split('\n');
  assert.deepEqual(lines.splice(0, 2), ['OPENQASM 3.0;', 'include "stdgates.inc";']);
  const definesEcr = lines[0] === ECR && lines.shift();
  const bits = Number(/^bit\[(\d+)\] c;$/.exec(lines.shift())[1]);
  const physical = [...new Set([...lines.join().matchAll(/\$(\d+)/g)].map((match) => Number(match[1])))];
  const size = 2 ** physical.length;
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  re[0] = 1;

  // m is [[a, b], [c, d]] as real and imaginary parts; `control` is a mask of bits that must be set.
  const apply = (bit, [ar, ai, br, bi, cr, ci, dr, di], control = 0) => {
    for (let i = 0; i < size; i++) {
      if (i & bit || (i & control) !== control) continue;
      const [xr, xi, yr, yi] = [re[i], im[i], re[i | bit], im[i | bit]];
      re[i] = ar * xr - ai * xi + br * yr - bi * yi;
      im[i] = ar * xi + ai * xr + br * yi + bi * yr;
      re[i | bit] = cr * xr - ci * xi + dr * yr - di * yi;
      im[i | bit] = cr * xi + ci * xr + dr * yi + di * yr;
    }
  };
  const phase = (angle) => [1, 0, 0, 0, 0, 0, Math.cos(angle), Math.sin(angle)];
  const [X, SX] = [
    [0, 0, 1, 0, 1, 0, 0, 0],
    [0.5, 0.5, 0.5, -0.5, 0.5, -0.5, 0.5, 0.5],
  ];

  const measured = new Map();
  for (const line of lines) {
    const measure = /^c\[(\d+)\] = measure \$(\d+);$/.exec(line);
    if (measure) {
      measured.set(Number(measure[1]), physical.indexOf(Number(measure[2])));
      continue;
    }
    const [, name, angle, ...operands] =
      /^(\w+)(?:\((-?\d+\.\d+)\))? \$(\d+)(?:, \$(\d+))?;$/.exec(line) ?? assert.fail(`cannot read ${line}`);
    const qubits = operands.filter(Boolean).map(Number);
    const [a, b] = qubits.map((qubit) => 1 << physical.indexOf(qubit));
    assert.ok(
      basis.includes(name) && name !== 'id' && measured.size === 0,
      `${line} is not supported by the target system`,
    );
    const listed = (pairs) => pairs.some(([from, to]) => from === qubits[0] && to === qubits[1]);
    if (b) assert.ok(listed(couplers) && !listed(broken), `${line} is not on a working coupler`);
    if (name === 'rz') apply(a, phase(Number(angle)));
    else if (name === 'x' || name === 'sx') apply(a, name === 'x' ? X : SX);
    else if (name === 'cz') apply(b, phase(Math.PI), a);
    else {
      assert.ok(definesEcr, 'ecr is not defined');
      apply(a, phase(Math.PI / 2));
      apply(b, SX);
      apply(b, X, a);
      apply(a, X);
    }
  }
  assert.equal(new Set(measured.values()).size, bits);
  const probabilities = new Float64Array(2 ** bits);
  for (let i = 0; i < size; i++)
    probabilities[[...measured].reduce((value, [c, place]) => value + (((i >> place) & 1) << c), 0)] +=
      re[i] ** 2 + im[i] ** 2;
  return probabilities;
}
