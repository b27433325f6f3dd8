import { range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { bitsOfState, stateOfBits, type BasisState } from './basis.js';

/** The number of 1s in a 32-bit word. */
function countOnes(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The shots of one circuit, packed by qubit: bit k of `bits[qubit · words + w]` is that qubit in shot 32 w + k. */
export class Shots {
  readonly words: number;
  readonly bits: Int32Array;

  constructor(
    readonly qubits: number,
    readonly count: number,
  ) {
    this.words = Math.ceil(count / 32);
    this.bits = new Int32Array(qubits * this.words);
  }

  static of(states: BasisState[], qubits: number): Shots {
    const shots = new Shots(qubits, states.length);
    states.forEach((state, k) =>
      bitsOfState(state, qubits).forEach((bit, q) => (shots.bits[q * shots.words + (k >> 5)] |= bit << (k & 31))),
    );
    return shots;
  }

  /** Every bit string is equally likely. */
  static uniform(qubits: number, count: number, random: Random): Shots {
    const shots = new Shots(qubits, count);
    for (let k = 0; k < shots.bits.length; k++) shots.bits[k] = random.word();
    return shots.trimmed();
  }

  /** Clears the bits past the last shot, for whoever has filled whole words. */
  trimmed(): this {
    const { bits, words, count } = this;
    if (count % 32 > 0)
      for (let last = words - 1; last < bits.length; last += words) bits[last] &= ~(-1 << (count % 32));
    return this;
  }

  /** The share of the shots in which two qubits are both 1. With one qubit twice, that is its mean. */
  shareOfOnes(first: number, second = first): number {
    const { bits, words } = this;
    let ones = 0;
    for (let w = 0; w < words; w++) ones += countOnes(bits[first * words + w] & bits[second * words + w]);
    return ones / this.count;
  }

  /** Adds `factor` to the total of each shot in which a qubit is 1. */
  addWhereOne(qubit: number, factor: number, totals: Float64Array): void {
    for (let w = 0; w < this.words; w++)
      for (let rest = this.bits[qubit * this.words + w]; rest !== 0; rest &= rest - 1)
        totals[32 * w + 31 - Math.clz32(rest & -rest)] += factor;
  }

  state(shot: number): BasisState {
    const bits = new Array<number>(this.qubits);
    for (let q = 0; q < this.qubits; q++) bits[q] = (this.bits[q * this.words + (shot >> 5)] >>> (shot & 31)) & 1;
    return stateOfBits(bits);
  }

  states(): BasisState[] {
    return range(this.count).map((shot) => this.state(shot));
  }
}
