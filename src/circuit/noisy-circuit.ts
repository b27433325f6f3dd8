// A circuit with its errors written among its gates.
import type { Turn } from './turn.js';

export type NoisyStep =
  | { kind: 'turn'; qubits: [number]; turn: Turn }
  | { kind: 'cz'; qubits: [number, number] }
  /** X, Y or Z, each with its own chance. */
  | { kind: 'error'; qubits: [number]; chances: [x: number, y: number, z: number] }
  /** With this chance in all, one of the 15 Pauli strings other than the identity. */
  | { kind: 'pair error'; qubits: [number, number]; chance: number };

export interface NoisyCircuit {
  steps: NoisyStep[];
  /** For each bit: the qubit that is measured into it, and the chances that its 0 and its 1 are misread. */
  measured: { qubit: number; misread: [ofZero: number, ofOne: number] }[];
}

/** X, Y and Z alike, with this chance in all. */
export const depolarised = (qubit: number, chance: number): NoisyStep => ({
  kind: 'error',
  qubits: [qubit],
  chances: [chance / 3, chance / 3, chance / 3],
});

export const errorChance = (step: NoisyStep): number =>
  step.kind === 'error' ? step.chances[0] + step.chances[1] + step.chances[2] : 'chance' in step ? step.chance : 0;

/** The chance that a shot has no error at all, with each bit as likely to be 0 as 1. */
export const fidelityOf = ({ steps, measured }: NoisyCircuit): number =>
  steps.reduce((product, step) => product * (1 - errorChance(step)), 1) *
  measured.reduce((product, { misread }) => product * (1 - (misread[0] + misread[1]) / 2), 1);

/**
 * The same noise for a sampler that has no gates: each bit's chance of being flipped by its readout, or by the errors that
 * fall on its qubit. Gates would spread an error to other qubits, so this is the milder.
 */
export function flipChances({ steps, measured }: NoisyCircuit): number[] {
  // Independent flips multiply the mean of 1 − 2 · (whether the bit is flipped).
  const kept = new Map(measured.map(({ qubit, misread }) => [qubit, 1 - misread[0] - misread[1]]));
  for (const step of steps) {
    const flip = step.kind === 'error' ? step.chances[0] + step.chances[1] : (8 / 15) * errorChance(step);
    for (const qubit of step.qubits) kept.set(qubit, kept.get(qubit)! * (1 - 2 * flip));
  }
  return measured.map(({ qubit }) => (1 - kept.get(qubit)!) / 2);
}
