import type { Angle } from './angle.js';
import { PAULI_X, PAULI_Y, PAULI_Z, rotation, type Matrix2 } from './matrix.js';

/**
 * A gate's action on two basis patterns of its qubits; it leaves all other patterns alone.
 * Bit k of a pattern is the gate's k-th qubit. The action is a fixed matrix, or exp(−i θ G / 2) for a generator G.
 */
export type TwoLevel = { patterns: [number, number] } & ({ matrix: Matrix2 } | { generator: Matrix2 });

export interface GateDefinition {
  qubits: number;
  actions: TwoLevel[];
}

const R = Math.SQRT1_2;
/** exp(−i θ PHASE / 2) = diag(1, e^{iθ}) */
const PHASE: Matrix2 = [0, 0, 0, 0, 0, 0, -2, 0];

const fixed = (qubits: number, patterns: [number, number], matrix: Matrix2): GateDefinition => ({
  qubits,
  actions: [{ patterns, matrix }],
});
const rotating = (qubits: number, generator: Matrix2, ...pairs: [number, number][]): GateDefinition => ({
  qubits,
  actions: pairs.map((patterns) => ({ patterns, generator })),
});

/** The gates, with the matrices of OpenQASM's stdgates.inc where it has them. A control is the first qubit. */
export const GATES = {
  h: fixed(1, [0, 1], [R, 0, R, 0, R, 0, -R, 0]),
  x: fixed(1, [0, 1], PAULI_X),
  y: fixed(1, [0, 1], PAULI_Y),
  z: fixed(1, [0, 1], PAULI_Z),
  s: fixed(1, [0, 1], [1, 0, 0, 0, 0, 0, 0, 1]),
  sdg: fixed(1, [0, 1], [1, 0, 0, 0, 0, 0, 0, -1]),
  t: fixed(1, [0, 1], [1, 0, 0, 0, 0, 0, R, R]),
  tdg: fixed(1, [0, 1], [1, 0, 0, 0, 0, 0, R, -R]),
  sx: fixed(1, [0, 1], [0.5, 0.5, 0.5, -0.5, 0.5, -0.5, 0.5, 0.5]),
  rx: rotating(1, PAULI_X, [0, 1]),
  ry: rotating(1, PAULI_Y, [0, 1]),
  rz: rotating(1, PAULI_Z, [0, 1]),
  p: rotating(1, PHASE, [0, 1]),
  cx: fixed(2, [0b01, 0b11], PAULI_X),
  cy: fixed(2, [0b01, 0b11], PAULI_Y),
  cz: fixed(2, [0b01, 0b11], PAULI_Z),
  swap: fixed(2, [0b01, 0b10], PAULI_X),
  crx: rotating(2, PAULI_X, [0b01, 0b11]),
  cry: rotating(2, PAULI_Y, [0b01, 0b11]),
  crz: rotating(2, PAULI_Z, [0b01, 0b11]),
  cp: rotating(2, PHASE, [0b01, 0b11]),
  rxx: rotating(2, PAULI_X, [0b00, 0b11], [0b01, 0b10]),
  ryy: {
    qubits: 2,
    actions: [
      { patterns: [0b00, 0b11], generator: PAULI_X.map((entry) => -entry) },
      { patterns: [0b01, 0b10], generator: PAULI_X },
    ],
  },
  rzz: rotating(2, PAULI_Z, [0b00, 0b01], [0b11, 0b10]),
  /** exp(−i θ (XX + YY) / 4) */
  xy: rotating(2, PAULI_X, [0b01, 0b10]),
  /** A real rotation that moves a 1 from the first qubit to the second, with amplitude sin(θ/2). */
  givens: rotating(2, PAULI_Y, [0b01, 0b10]),
  /** A real rotation that moves a 1 from the first qubit to both others: one bit worth 2 becomes two bits worth 1. */
  carry: rotating(3, PAULI_Y, [0b001, 0b110]),
  cgivens: rotating(3, PAULI_Y, [0b011, 0b101]),
} satisfies Record<string, GateDefinition>;

export type GateName = keyof typeof GATES;

/** `cost` is the layer exp(−i · angle · E), where E is the problem's energy, scaled. It lists no qubits. */
export interface Gate {
  name: GateName | 'cost';
  qubits: number[];
  angle?: Angle;
}

export function takesAngle(name: GateName): boolean {
  return 'generator' in GATES[name].actions[0];
}

export function actionMatrix(action: TwoLevel, theta: number): Matrix2 {
  return 'matrix' in action ? action.matrix : rotation(action.generator, theta);
}
