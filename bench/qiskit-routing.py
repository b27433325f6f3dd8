"""Qiskit's two-qubit gates and their depth at level 3, as the median over three seeds. The cases come as JSON on standard input."""
import json
import sys
from statistics import median

import qiskit
from qiskit import QuantumCircuit, transpile

given = json.load(sys.stdin)
answers = []
for case in given["circuits"]:
    circuit = QuantumCircuit(case["qubits"])
    for name, angles, qubits in case["gates"]:
        getattr(circuit, name)(*angles, *qubits)
    circuit.measure_all()
    settings = {"coupling_map": given["pairs"], "basis_gates": ["cz", "rz", "sx", "x"], "optimization_level": 3}
    routed = [transpile(circuit, seed_transpiler=seed, **settings) for seed in range(3)]
    answers.append(
        {
            "twoQubitGates": median(each.count_ops().get("cz", 0) for each in routed),
            "depth": median(each.depth(lambda step: step.operation.name == "cz") for each in routed),
        }
    )
print(json.dumps({"version": qiskit.__version__, "answers": answers}))
