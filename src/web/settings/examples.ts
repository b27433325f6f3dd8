/** The languages of the editor. Each keeps its own code, which starts as `example`. */
export const LANGUAGES = {
  javascript: {
    label: 'JavaScript',
    file: 'ansatz.mjs',
    example: `// Layers of RY rotations, joined by CZ gates.
export default (circuit, { qubits, depth }) => {
  for (let layer = 0; layer <= depth; layer++) {
    for (let q = 0; q < qubits; q++)
      circuit.ry(q, circuit.parameter());
    if (layer === depth) break;
    for (const first of [0, 1])
      for (let q = first; q + 1 < qubits; q += 2)
        circuit.cz(q, q + 1);
  }
};
`,
  },
  openqasm: {
    label: 'OpenQASM',
    file: 'ansatz.qasm',
    example: `// Layers of RY rotations, joined by a ladder of CNOTs.
OPENQASM 3.0;
include "stdgates.inc";
input array[float[64], qubits * (depth + 1)] theta;
qubit[qubits] q;

for int i in [0:qubits - 1] { ry(theta[i]) q[i]; }
for int layer in [1:depth] {
  for int i in [0:qubits - 2] { cx q[i], q[i + 1]; }
  for int i in [0:qubits - 1] { ry(theta[layer * qubits + i]) q[i]; }
}
`,
  },
};

export type Language = keyof typeof LANGUAGES;

export const isLanguage = (ansatz: string): ansatz is Language => Object.hasOwn(LANGUAGES, ansatz);
