"""OpenQASM to and from Qiskit. `write` prints circuits that Qiskit wrote, and `read` loads programs from standard input.

Either way each comes with its unitary, by columns, as real and imaginary parts.
"""
import json
import re
import sys
import warnings

from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.circuit import Gate
from qiskit.circuit.library import C3SXGate, C3XGate, C4XGate, efficient_su2, get_standard_gate_name_mapping
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator

warnings.simplefilter("ignore")


def columns(circuit):
    return [[[entry.real, entry.imag] for entry in column] for column in Operator(circuit).data.T]


def alone(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, range(gate.num_qubits))
    return circuit.assign_parameters([0.3 + 0.4 * k for k in range(circuit.num_parameters)])


def written():
    standard = [gate for gate in get_standard_gate_name_mapping().values() if isinstance(gate, Gate) and gate.num_qubits]
    randoms = [random_circuit(4, 5, max_operands=3, seed=seed) for seed in range(12)]
    native = [transpile(each, basis_gates=["ecr", "rz", "sx", "x"], optimization_level=0) for each in randoms[:2]]
    for circuit in [alone(gate) for gate in standard + [C3XGate(), C3SXGate(), C4XGate()]] + randoms + native:
        for form in (qasm2, qasm3):
            yield {"qasm": form.dumps(circuit), "angles": {}, "columns": columns(circuit)}
    ansatz = efficient_su2(3, reps=2)
    values = [0.1 + 0.2 * k for k in range(ansatz.num_parameters)]
    text = qasm3.dumps(ansatz)
    names = [line.split()[-1][:-1] for line in text.splitlines() if line.startswith("input")]
    yield {"qasm": text, "angles": dict(zip(names, values)), "columns": columns(ansatz.assign_parameters(values))}
    # Qiskit's own copy of qelib1.inc has gates that its writer never leaves undefined.
    for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS:
        if gate.name != "delay":
            angles = "(" + ",".join(["1", "0.4", "0.9", "0.2"][: gate.num_params]) + ")" if gate.num_params else ""
            qubits = ",".join(f"q[{k}]" for k in range(gate.num_qubits))
            text = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{gate.num_qubits}];\n{gate.name}{angles} {qubits};\n'
            yield {"qasm": text, "angles": {}, "columns": columns(QuantumCircuit.from_qasm_str(text))}


def defined_gate(name, operands, body):
    """Qiskit's built-in reader takes no definitions, so each body is read as a program of its own, with its angle filled in."""
    qubits = len(operands.split(","))

    def build(theta):
        filled = re.sub(r"\((.*)\)", lambda angle: f"({eval(angle[1], {'theta': theta})})", re.sub(r"\bq(\d)", r"q[\1]", body))
        return qasm3.loads_experimental(f'OPENQASM 3.0; include "stdgates.inc"; qubit[{qubits}] q; {filled}').to_gate()

    return qasm3.CustomGate(build, name, 1, qubits)


def read():
    for text in json.load(sys.stdin):
        own = [defined_gate(*found) for found in re.findall(r"gate (\w+)\(theta\) ([^{]*)\{([^}]*)\}", text)]
        circuit = qasm3.loads_experimental(text, custom_gates=[*qasm3.STDGATES_INC_GATES, *own])
        yield {"columns": columns(circuit.remove_final_measurements(inplace=False))}


print(json.dumps(list(written() if sys.argv[1] == "write" else read())))
