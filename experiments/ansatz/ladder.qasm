// RY layers with a CNOT ladder between them. The problem gives `qubits`, and the run gives `depth`.
OPENQASM 3.0;
include "stdgates.inc";
input array[float[64], qubits * (depth + 1)] theta;
qubit[qubits] q;

for int i in [0:qubits - 1] { ry(theta[i]) q[i]; }
for int layer in [1:depth] {
  for int i in [0:qubits - 2] { cx q[i], q[i + 1]; }
  for int i in [0:qubits - 1] { ry(theta[layer * qubits + i]) q[i]; }
}
