"""Reads circuits as JSON lines, and prints Qiskit's amplitudes, mean and gradient for each.

Each gate has its angle, and that angle's slope in each parameter. A gate's matrix has the frequencies 0, 1/2 and 1 in its
angle, so four shifted copies of Qiskit's matrix give its derivative exactly.
"""
import json
import sys

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import RYGate, XXPlusYYGate, get_standard_gate_name_mapping
from qiskit.quantum_info import Operator, SparsePauliOp, Statevector

STANDARD = get_standard_gate_name_mapping()
SHIFTS = [(np.pi / 2, (np.sqrt(2) + 1) / np.sqrt(32)), (3 * np.pi / 2, -(np.sqrt(2) - 1) / np.sqrt(32))]


def givens(angle):
    return XXPlusYYGate(angle, np.pi / 2)


def carry(angle):
    """Qiskit has no such gate. Between CNOTs it is a rotation of the first qubit, under the other two."""
    circuit = QuantumCircuit(3)
    circuit.cx(0, [1, 2])
    circuit.append(RYGate(-angle).control(2, annotated=True), [1, 2, 0])
    circuit.cx(0, [1, 2])
    return circuit


OTHERS = {"xy": XXPlusYYGate, "givens": givens, "carry": carry, "cgivens": lambda a: givens(a).control(1, annotated=True)}


def matrix(name, angle):
    return Operator(STANDARD[name] if angle is None else (OTHERS.get(name) or STANDARD[name].base_class)(angle))


def derivative(name, angle):
    return Operator(sum(w * (matrix(name, angle + s).data - matrix(name, angle - s).data) for s, w in SHIFTS))


def observable(terms, qubits):
    total = SparsePauliOp("I" * qubits, 0)
    for letters, places, coefficient in terms:
        term = SparsePauliOp("I" * qubits, coefficient)
        for letter, place in zip(letters, places):
            parts = [("", [], 0.5), ("Z", [place], -0.5)] if letter == "N" else [(letter, [place], 1)]
            term = term.compose(SparsePauliOp.from_sparse_list(parts, qubits))
        total += term
    return total


for line in sys.stdin:
    case = json.loads(line)
    terms = observable(case["terms"], case["qubits"])
    state = Statevector.from_int(0, 2 ** case["qubits"])
    slopes = [0 * state] * case["parameters"]
    for gate in case["gates"]:
        name, qubits, angle = gate["name"], gate["qubits"], gate.get("angle")
        unitary = matrix(name, angle)
        slopes = [slope.evolve(unitary, qubits) for slope in slopes]
        for parameter, factor in gate.get("slopes", []):
            slopes[parameter] = slopes[parameter] + factor * state.evolve(derivative(name, angle), qubits)
        state = state.evolve(unitary, qubits)
    acted = terms.to_matrix(sparse=True) @ state.data
    gradient = [2 * np.vdot(acted, slope.data).real for slope in slopes]
    mean = state.expectation_value(terms).real
    print(json.dumps({"re": list(state.data.real), "im": list(state.data.imag), "mean": mean, "gradient": gradient}))
