// The gates that other tools write without defining them: Amazon Braket's, and those of tket's includes.
import type { Angle } from '../angle.js';
import type { Circuit } from '../circuit.js';
import { gate, LIBRARY, nativeGate, type LibraryGate } from './library.js';

/** A turn by θ about the axis that lies at φ from X towards Y. */
const aboutAxis = (circuit: Circuit, qubit: number, theta: Angle | number, phi: Angle): Circuit =>
  circuit.rz(qubit, phi.times(-1)).rx(qubit, theta).rz(qubit, phi);

const tilted = gate(2, 1, (circuit, [qubit], [theta, phi]) => aboutAxis(circuit, qubit, theta, phi));

/** A phase on one pattern of two bits. */
const phaseOn = (pattern: number[]): LibraryGate =>
  gate(1, 2, (circuit, qubits, [angle]) => {
    const zeros = qubits.filter((_, k) => pattern[k] === 0);
    zeros.forEach(circuit.x);
    circuit.cp(qubits[0], qubits[1], angle);
    zeros.forEach(circuit.x);
  });

export const BRAKET = new Map<string, LibraryGate>(
  Object.entries({
    i: LIBRARY.get('id')!,
    si: nativeGate('sdg'),
    ti: nativeGate('tdg'),
    v: nativeGate('sx'),
    vi: LIBRARY.get('sxdg')!,
    phaseshift: nativeGate('p'),
    prx: tilted,
    gpi: gate(1, 1, (circuit, [qubit], [phi]) => aboutAxis(circuit, qubit, Math.PI, phi)),
    gpi2: gate(1, 1, (circuit, [qubit], [phi]) => aboutAxis(circuit, qubit, Math.PI / 2, phi)),
    cnot: nativeGate('cx'),
    cv: LIBRARY.get('csx')!,
    cphaseshift: nativeGate('cp'),
    cphaseshift00: phaseOn([0, 0]),
    cphaseshift01: phaseOn([0, 1]),
    cphaseshift10: phaseOn([1, 0]),
    xx: nativeGate('rxx'),
    yy: nativeGate('ryy'),
    zz: nativeGate('rzz'),
    pswap: gate(1, 2, (circuit, [a, b], [angle]) => circuit.swap(a, b).rzz(a, b, angle)),
    ms: gate(3, 2, (circuit, [a, b], [first, second, theta]) =>
      circuit.rz(a, first.times(-1)).rz(b, second.times(-1)).rxx(a, b, theta).rz(a, first).rz(b, second),
    ),
    ccnot: LIBRARY.get('ccx')!,
  }),
);

/** Braket's `xy` turns the other way from ours. */
export const BRAKET_XY = gate(1, 2, (circuit, [a, b], [angle]) => circuit.xy(a, b, angle.times(-1)));

export const TKET = new Map<string, LibraryGate>(
  Object.entries({
    U1q: tilted,
    Rz: nativeGate('rz'),
    RZZ: nativeGate('rzz'),
    ZZ: gate(0, 2, (circuit, [a, b]) => circuit.rzz(a, b, Math.PI / 2)),
    Rxxyyzz: gate(3, 2, (circuit, [a, b], [x, y, z]) => circuit.rxx(a, b, x).ryy(a, b, y).rzz(a, b, z)),
  }),
);

/** The files that may be included. Their gates are known without them. */
export const INCLUDES = ['stdgates.inc', 'qelib1.inc', 'hqslib1.inc', 'hqslib1_dev.inc', 'oqclib1.inc'];

/** Braket includes nothing. It names its bits `b`, or has a pragma or a gate of its own. */
export const isBraket = (text: string): boolean =>
  !/^\s*include\b/m.test(text) &&
  new RegExp(String.raw`^\s*(bit\[\d+\] b;|#pragma braket|(${[...BRAKET.keys()].join('|')})[ (])`, 'm').test(text);
