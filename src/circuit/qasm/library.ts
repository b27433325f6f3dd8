import { Angle } from '../angle.js';
import type { Circuit } from '../circuit.js';
import { GATES, takesAngle, type GateName } from '../gates.js';

export interface LibraryGate {
  angles: number;
  qubits: number;
  /** Adds the gate, up to a global phase. */
  add(circuit: Circuit, qubits: number[], angles: Angle[]): unknown;
}

export const gate = (angles: number, qubits: number, add: LibraryGate['add']): LibraryGate => ({ angles, qubits, add });

export const nativeGate = (name: GateName): LibraryGate =>
  gate(Number(takesAngle(name)), GATES[name].qubits, (circuit, qubits, [angle]) => circuit.add(name, qubits, angle));

/** U(θ, φ, λ) = rz(φ) ry(θ) rz(λ). Rotations by 0 are left out, so that a real circuit stays real. */
const u = gate(3, 1, (circuit, [qubit], [theta, phi, lambda]) => {
  if (lambda.text !== '0') circuit.rz(qubit, lambda);
  if (theta.text !== '0') circuit.ry(qubit, theta);
  if (phi.text !== '0') circuit.rz(qubit, phi);
});

/** Controlled U as A · cx · B · cx · C with ABC = 1, and a phase gate on the control for U's global phase. */
const cu3 = gate(3, 2, (circuit, [control, target], [theta, phi, lambda]) => {
  const mean = phi.plus(lambda).times(0.5);
  circuit.p(control, mean).rz(target, lambda.plus(phi.times(-1)).times(0.5));
  circuit.cx(control, target).rz(target, mean.times(-1)).ry(target, theta.times(-0.5));
  circuit.cx(control, target).ry(target, theta.times(0.5)).rz(target, phi);
});

const ccx = gate(0, 3, (circuit, [a, b, c]) => {
  circuit.h(c).cx(b, c).tdg(c).cx(a, c).t(c).cx(b, c).tdg(c).cx(a, c).t(c).h(c);
  circuit.t(b).cx(a, b).t(a).tdg(b).cx(a, b);
});

/** X to the power `turns` on the last qubit, if all the others are 1. The product of n bits is a signed sum of their parities. */
const manyControls = (count: number, turns: number): LibraryGate =>
  gate(0, count, (circuit, qubits) => {
    circuit.h(qubits.at(-1)!);
    for (let subset = 1; subset < 2 ** count; subset++) {
      const [holder, ...others] = qubits.filter((_, k) => (subset >> k) & 1);
      for (const other of others) circuit.cx(other, holder);
      circuit.p(holder, ((-1) ** others.length * turns * Math.PI) / 2 ** (count - 1));
      for (const other of others) circuit.cx(other, holder);
    }
    circuit.h(qubits.at(-1)!);
  });

/** The gates that a file may use without defining them: ours, and those of stdgates.inc and of Qiskit's qelib1.inc. */
export const LIBRARY = new Map<string, LibraryGate>([
  ...(Object.keys(GATES) as GateName[]).map((name) => [name, nativeGate(name)] as const),
  ...Object.entries({
    U: u,
    u,
    u3: u,
    u2: gate(2, 1, (circuit, qubits, angles) => u.add(circuit, qubits, [Angle.constant(Math.PI / 2), ...angles])),
    u1: nativeGate('p'),
    phase: nativeGate('p'),
    cu1: nativeGate('cp'),
    cphase: nativeGate('cp'),
    CX: nativeGate('cx'),
    id: gate(0, 1, () => undefined),
    u0: gate(1, 1, () => undefined),
    gphase: gate(1, 0, () => undefined),
    sxdg: gate(0, 1, (circuit, [qubit]) => circuit.rx(qubit, -Math.PI / 2)),
    ch: gate(0, 2, (circuit, [a, b]) =>
      circuit
        .ry(b, Math.PI / 4)
        .cx(a, b)
        .ry(b, -Math.PI / 4),
    ),
    csx: gate(0, 2, (circuit, [a, b]) => circuit.t(a).crx(a, b, Math.PI / 2)),
    cu3,
    cu: gate(4, 2, (circuit, qubits, angles) => cu3.add(circuit.p(qubits[0], angles[3]), qubits, angles)),
    iswap: gate(0, 2, (circuit, [a, b]) => circuit.xy(a, b, -Math.PI)),
    ecr: gate(0, 2, (circuit, [a, b]) => circuit.s(a).sx(b).cx(a, b).x(a)),
    ccx,
    // These two are Toffoli gates only up to a phase on each basis state, which makes them shorter.
    rccx: gate(0, 3, (circuit, [a, b, c]) => circuit.h(c).t(c).cx(b, c).tdg(c).cx(a, c).t(c).cx(b, c).tdg(c).h(c)),
    rc3x: gate(0, 4, (circuit, [a, b, c, d]) => {
      circuit.h(d).t(d).cx(c, d).tdg(d).h(d);
      circuit.cx(a, d).t(d).cx(b, d).tdg(d).cx(a, d).t(d).cx(b, d).tdg(d);
      circuit.h(d).t(d).cx(c, d).tdg(d).h(d);
    }),
    c3x: manyControls(4, 1),
    c3sqrtx: manyControls(4, 0.5),
    c4x: manyControls(5, 1),
    cswap: gate(0, 3, (circuit, [a, b, c]) => {
      ccx.add(circuit.cx(c, b), [a, b, c], []);
      circuit.cx(c, b);
    }),
  }),
]);
