import { range } from '../../core/arrays.js';
import type { Place } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { resize, type Circuit } from '../circuit.js';
import { refuse } from './bounds.js';

/**
 * The physical qubits, such as $12, of a file that was laid out for a device. While the file runs, they are numbered
 * in the order of their first use.
 */
export class PhysicalQubits {
  private readonly used: number[] = [];
  private readonly bits = new Map<number, number>();
  /** Where the file first names one. */
  at: Place | undefined;

  /** A circuit that `grows` gets a qubit for each that the file uses. */
  constructor(
    private readonly circuit: Circuit,
    private readonly grows: boolean,
  ) {}

  has(physical: number): boolean {
    return this.used.includes(physical);
  }

  qubit(physical: number, at: Place): number {
    this.at ??= at;
    if (this.grows && !this.has(physical)) resize(this.circuit, this.used.length + 1, 0);
    const { qubits } = this.circuit;
    if (!this.has(physical) && this.used.push(physical) > qubits) {
      refuse(
        at,
        `with $${physical} the file uses more physical qubits than the ${qubits} that the problem needs`,
        'Export the circuit before layout, or lay it out without spare qubits',
      );
    }
    return this.used.indexOf(physical);
  }

  measure(qubit: number, bit: number): void {
    this.bits.set(qubit, bit);
  }

  /**
   * Gives the circuit's gates their final qubits. If each is measured into a bit of its own, they take the order of
   * those bits, which undoes a layout and its swaps. Otherwise they keep the order of their numbers.
   */
  renumber(): void {
    const { circuit, used, bits } = this;
    const { qubits } = circuit;
    if (used.length < qubits && Math.max(...used) !== qubits - 1) {
      refuse(
        this.at!,
        `the file has ${counted(used.length, 'physical qubit')}, but the problem needs ${qubits}`,
        'Export a circuit of that size',
      );
    }
    const keys = new Set(bits.values()).size === qubits ? range(qubits).map((qubit) => bits.get(qubit)!) : used;
    const ascending = keys.toSorted((a, b) => a - b);
    const final = used.length < qubits ? used : keys.map((key) => ascending.indexOf(key));
    for (const gate of circuit.gates) gate.qubits = gate.qubits.map((qubit) => final[qubit]);
  }
}
