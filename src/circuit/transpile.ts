import type { BoundCircuit } from './backend.js';
import { decompose } from './decompose.js';
import { DeviceGraph, type Coupler } from './device-graph.js';
import { actionMatrix, GATES, type GateName } from './gates.js';
import { adjoint, IDENTITY, multiply, type Matrix2 } from './matrix.js';
import { route } from './routing.js';

/** A device whose native gates are rz, sx, x and one entangler. `ecr` works only in a coupler's own direction. */
export interface Device {
  entangler: 'cz' | 'ecr';
  couplers: Coupler[];
  /** The chance that a measurement of each physical qubit is wrong. */
  readoutErrors?: number[];
}

interface NativeProgram {
  /** OpenQASM 3 on physical qubits, which measures logical qubit q into c[q]. */
  qasm: string;
  twoQubitGates: number;
  /** The most two-qubit gates that must run one after another. */
  depth: number;
}

const matrixOf = (name: GateName, theta = 0): Matrix2 => actionMatrix(GATES[name].actions[0], theta);
const [H, X, S_DAGGER, SX_DAGGER] = [matrixOf('h'), matrixOf('x'), matrixOf('sdg'), adjoint(matrixOf('sx'))];
const TINY = 1e-12;

/** A one-qubit unitary as Rz(φ) Ry(θ) Rz(λ), up to phase, in rz, sx and x. */
function nativeGates(m: Matrix2): string[] {
  const phase = (entry: number): number => Math.atan2(m[2 * entry + 1], m[2 * entry]);
  const [cos, sin] = [Math.hypot(m[0], m[1]), Math.hypot(m[4], m[5])];
  const rz = (angle: number): string[] => {
    const wrapped = Math.atan2(Math.sin(angle), Math.cos(angle));
    return Math.abs(wrapped) < TINY ? [] : [`rz(${wrapped.toFixed(15)})`];
  };
  if (sin < TINY) return rz(phase(3) - phase(0));
  if (cos < TINY) return ['x', ...rz(phase(2) - phase(1))];
  const [phi, lambda] = [phase(2) - phase(0), phase(1) + Math.PI - phase(0)];
  if (Math.abs(cos - sin) < TINY) return [...rz(lambda - Math.PI / 2), 'sx', ...rz(phi + Math.PI / 2)];
  return [...rz(lambda), 'sx', ...rz(2 * Math.atan2(sin, cos) + Math.PI), 'sx', ...rz(phi + Math.PI)];
}

/** Lays a circuit out, routes it, and writes it in the device's own gates with its angles filled in. */
export function transpile({ circuit, parameters, cost }: BoundCircuit, device: Device): NativeProgram {
  const { entangler, couplers, readoutErrors } = device;
  const { gates, final } = route(
    decompose(circuit, cost).gates,
    circuit.qubits,
    new DeviceGraph(couplers, readoutErrors),
  );
  const directed = new Set(couplers.map(({ from, to }) => `${from} ${to}`));
  const lines: string[] = [];
  let twoQubitGates = 0;
  const depths = new Map<number, number>();

  // Each qubit's one-qubit gates are multiplied into one matrix, written out before an entangler or a measurement.
  const pending = new Map<number, Matrix2>();
  const accumulate = (matrix: Matrix2, ...qubits: number[]): void =>
    qubits.forEach((qubit) => pending.set(qubit, multiply(matrix, pending.get(qubit) ?? IDENTITY)));
  const flush = (qubit: number): void => {
    lines.push(...nativeGates(pending.get(qubit) ?? IDENTITY).map((gate) => `${gate} $${qubit};`));
    pending.delete(qubit);
  };
  const cx = (control: number, target: number): void => {
    if (!directed.has(`${control} ${target}`)) {
      accumulate(H, control, target);
      cx(target, control);
      return accumulate(H, control, target);
    }
    if (entangler === 'ecr') accumulate(S_DAGGER, control);
    accumulate(entangler === 'ecr' ? SX_DAGGER : H, target);
    [control, target].forEach(flush);
    lines.push(`${entangler} $${control}, $${target};`);
    twoQubitGates++;
    const depth = 1 + Math.max(depths.get(control) ?? 0, depths.get(target) ?? 0);
    depths.set(control, depth).set(target, depth);
    if (entangler === 'ecr') accumulate(X, control);
    else accumulate(H, target);
  };

  for (const { name, qubits, angle } of gates) {
    const [a, b] = qubits;
    if (name === 'cx') cx(a, b);
    else accumulate(matrixOf(name as GateName, angle?.value(parameters)), a);
  }
  final.forEach(flush);
  const header = [
    'OPENQASM 3.0;',
    'include "stdgates.inc";',
    ...(entangler === 'ecr' ? ['gate ecr a, b { s a; sx b; cx a, b; x a; }'] : []),
    `bit[${circuit.qubits}] c;`,
  ];
  return {
    qasm: `${[...header, ...lines, ...final.map((qubit, q) => `c[${q}] = measure $${qubit};`)].join('\n')}\n`,
    twoQubitGates,
    depth: Math.max(0, ...depths.values()),
  };
}
