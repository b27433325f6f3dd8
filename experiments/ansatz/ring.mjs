// Layers of RY rotations, with a ring of CZ gates between one layer and the next.

/** @type {import('tensorfolio').Ansatz} */
export default function ring(circuit, { qubits, depth }) {
  const links = qubits > 2 ? qubits : qubits - 1;
  for (let layer = 0; layer <= depth; layer++) {
    for (let q = 0; q < qubits; q++) circuit.ry(q, circuit.parameter());
    if (layer < depth) for (let q = 0; q < links; q++) circuit.cz(q, (q + 1) % qubits);
  }
}
