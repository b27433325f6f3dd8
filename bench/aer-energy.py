"""Times Qiskit Aer's mean energy of RY, a line of CZ and RY, on one core. The case comes as JSON on standard input."""
import json
import sys
import time

import qiskit_aer
from qiskit import QuantumCircuit
from qiskit.quantum_info import SparsePauliOp

case = json.load(sys.stdin)
qubits, angles = case["qubits"], case["angles"]
circuit = QuantumCircuit(qubits)
for q in range(qubits):
    circuit.ry(angles[q], q)
for q in range(qubits - 1):
    circuit.cz(q, q + 1)
for q in range(qubits):
    circuit.ry(angles[qubits + q], q)
circuit.save_expectation_value(SparsePauliOp.from_sparse_list(case["terms"], qubits), range(qubits))
simulator = qiskit_aer.AerSimulator(method=case["method"], max_parallel_threads=1)
times = []
for _ in range(3):
    began = time.perf_counter()
    energy = simulator.run(circuit, shots=1).result().data()["expectation_value"]
    times.append(time.perf_counter() - began)
print(json.dumps({"version": qiskit_aer.__version__, "energy": energy, "seconds": min(times)}))
