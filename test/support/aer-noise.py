"""Qiskit Aer on a native program, under a noise model that is built here from IBM's calibration.

The cases come as JSON on standard input. One without `shots` gets the exact chance of each outcome, from a density matrix.
One with `shots` is timed on one core, by the MPS method.
"""
import json
import math
import re
import sys

import numpy as np
import qiskit_aer
from qiskit import QuantumCircuit
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error, pauli_error

UNITS = {"us": 1e-6, "ns": 1e-9}


def figures(entries):
    return {each["name"]: each["value"] * UNITS.get(each["unit"], 1) for each in entries}


def noisy_circuit(qasm, properties):
    """Gives the circuit with its errors, and each bit's matrix of readout chances."""
    qubits = [figures(each) for each in properties["qubits"]]
    gates = {(each["gate"], *each["qubits"]): figures(each["parameters"]) for each in properties["gates"]}
    measured = [int(qubit) for qubit in re.findall(r"measure \$(\d+)", qasm)]
    steps = [
        (name, angle, [int(qubit) for qubit in re.findall(r"\d+", operands)])
        for name, angle, operands in re.findall(r"^(\w+)(?:\((.*)\))? (\$.*);$", qasm, re.M)
    ]
    used = measured + sorted({qubit for step in steps for qubit in step[2]} - set(measured))
    # As late as possible: each gate ends when the next one on any of its qubits begins.
    begins, timed = dict.fromkeys(used, 0.0), []
    for name, angle, own in reversed(steps):
        gate = {} if name == "rz" else gates[("sx" if name == "x" else name, *own)]
        end = min(begins[qubit] for qubit in own)
        timed.append((name, angle, own, gate.get("gate_error", 0), [begins[qubit] - end for qubit in own]))
        begins.update(dict.fromkeys(own, end - gate.get("gate_length", 0)))
    circuit = QuantumCircuit(len(used), len(measured))
    for name, angle, own, error, waits in reversed(timed):
        places, levels = [used.index(qubit) for qubit in own], 2 ** len(own)
        getattr(circuit, name)(*([float(angle)] if angle else []), *places)
        if error > 0:
            circuit.append(depolarizing_error(error * levels / (levels - 1), len(own)), places)
        for qubit, place, wait in zip(own, places, waits):
            if wait > 0:
                t1 = qubits[qubit]["T1"]
                x = (1 - math.exp(-wait / t1)) / 4
                z = max(0, (1 - math.exp(-wait / min(2 * t1, qubits[qubit]["T2"]))) / 2 - x)
                circuit.append(pauli_error([("X", x), ("Y", x), ("Z", z), ("I", 1 - 2 * x - z)]), [place])
    chances = [(qubits[qubit]["prob_meas1_prep0"], qubits[qubit]["prob_meas0_prep1"]) for qubit in measured]
    return circuit, [np.array([[1 - up, up], [down, 1 - down]]) for up, down in chances]


def exact_chances(circuit, readouts):
    bits = len(readouts)
    circuit.save_probabilities(range(bits))
    chances = qiskit_aer.AerSimulator(method="density_matrix").run(circuit, shots=1).result().data()["probabilities"]
    for bit, readout in enumerate(readouts):
        chances = np.einsum("aib,ij->ajb", chances.reshape(-1, 2, 2**bit), readout)
    return chances.ravel().tolist()


def seconds_for(circuit, readouts, shots):
    model = NoiseModel()
    for bit, readout in enumerate(readouts):
        model.add_readout_error(ReadoutError(readout), [bit])
        circuit.measure(bit, bit)
    simulator = qiskit_aer.AerSimulator(method="matrix_product_state", noise_model=model, max_parallel_threads=1)
    return simulator.run(circuit, shots=shots).result().results[0].time_taken


answers = []
for case in json.load(sys.stdin):
    built = noisy_circuit(case["qasm"], case["properties"])
    answers.append(seconds_for(*built, case["shots"]) if "shots" in case else exact_chances(*built))
print(json.dumps({"version": qiskit_aer.__version__, "answers": answers}))
