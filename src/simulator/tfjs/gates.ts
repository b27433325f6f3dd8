import type { GateDefinition, TwoLevel } from '../../circuit/gates.js';
import { IDENTITY, isDiagonal, multiply, type Matrix2 } from '../../circuit/matrix.js';

/**
 * A gate as a real matrix that autodiff can follow: row r is cosine[r] · cos(ω_r θ) + sine[r] · sin(ω_r θ).
 * Rows and columns run over [part, pattern], where part is real or imaginary. A fixed gate is `cosine` alone.
 */
export interface RealGate {
  cosine: number[][];
  sine: number[][];
  /** ω, as a column. */
  frequency: number[][];
}

const ZERO: Matrix2 = [0, 0, 0, 0, 0, 0, 0, 0];
const MINUS_I: Matrix2 = [0, -1, 0, 0, 0, 0, 0, -1];

export function realGate({ qubits, actions }: GateDefinition): RealGate {
  const half = 2 ** qubits;
  const diagonal = (value: number): number[][] =>
    Array.from({ length: 2 * half }, (_, row) => new Array<number>(2 * half).fill(0).with(row, value));
  const gate = { cosine: diagonal(1), sine: diagonal(0), frequency: Array.from({ length: 2 * half }, () => [0]) };
  for (const action of actions) {
    const terms = trigonometricTerms(action);
    action.patterns.forEach((row, r) => {
      gate.frequency[row][0] = gate.frequency[half + row][0] = terms.frequency[r];
      action.patterns.forEach((column, c) => {
        for (const term of ['cosine', 'sine'] as const) {
          // a + ib acts on (real, imaginary) as [[a, −b], [b, a]].
          const [a, b] = terms[term].slice(4 * r + 2 * c);
          gate[term][row][column] = gate[term][half + row][half + column] = a;
          gate[term][row][half + column] = -b;
          gate[term][half + row][column] = b;
        }
      });
    });
  }
  return gate;
}

function trigonometricTerms(action: TwoLevel): { cosine: Matrix2; sine: Matrix2; frequency: [number, number] } {
  if ('matrix' in action) return { cosine: action.matrix, sine: ZERO, frequency: [0, 0] };
  const { generator } = action;
  // exp(−i θ G / 2) is cos(G_rr θ/2) − i sin(G_rr θ/2) for a diagonal G, and cos(θ/2) − i G sin(θ/2) where G² = 1.
  return isDiagonal(generator)
    ? { cosine: IDENTITY, sine: MINUS_I, frequency: [generator[0] / 2, generator[6] / 2] }
    : { cosine: IDENTITY, sine: multiply(MINUS_I, generator), frequency: [0.5, 0.5] };
}
