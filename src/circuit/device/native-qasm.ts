import type { Matrix2 } from '../matrix.js';
import type { Probe } from './backend.js';
import type { NativeCircuit } from './transpile.js';

const TINY = 1e-12;

/** A one-qubit unitary as Rz(φ) Ry(θ) Rz(λ), up to phase, in rz, sx and x. */
export function nativeGates(m: Matrix2): string[] {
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

/** OpenQASM 3 on physical qubits, with the angles filled in, which measures logical qubit q into c[q]. */
export function nativeQasm({ device: { entangler }, steps, measured }: NativeCircuit, probe: Probe): string {
  const lines = [
    'OPENQASM 3.0;',
    'include "stdgates.inc";',
    ...(entangler === 'ecr' ? ['gate ecr a, b { s a; sx b; cx a, b; x a; }'] : []),
    `bit[${measured.length}] c;`,
    ...steps.flatMap((step) =>
      'turn' in step
        ? nativeGates(step.turn.matrix((angle) => angle.value(probe as Float64Array))).map(
            (gate) => `${gate} $${step.qubit};`,
          )
        : `${entangler} $${step.from}, $${step.to};`,
    ),
    ...measured.map((qubit, q) => `c[${q}] = measure $${qubit};`),
  ];
  return `${lines.join('\n')}\n`;
}
