import { range, sum } from '../core/arrays.js';

export function bitsOfState(state: number, qubits: number): number[] {
  const [low, high] = [state % 2 ** 30, Math.floor(state / 2 ** 30)];
  return range(qubits).map((qubit) => (qubit < 30 ? low >> qubit : high >> (qubit - 30)) & 1);
}

export const stateOfBits = (bits: ArrayLike<number>): number => sum(Array.from(bits, (bit, qubit) => bit * 2 ** qubit));
