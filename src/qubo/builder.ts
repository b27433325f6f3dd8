import type { Work } from '../core/work.js';
import type { Qubo } from './qubo.js';
import { SparseBuilder } from './sparse.js';

/** constant + Σ coefficient · y_register */
export interface Affine {
  constant: number;
  terms: [register: number, coefficient: number][];
}

export const constant = (value: number): Affine => ({ constant: value, terms: [] });
export const variable = (register: number): Affine => ({ constant: 0, terms: [[register, 1]] });

/** Σ factor · form */
export function combine(...parts: [factor: number, form: Affine][]): Affine {
  return {
    constant: parts.reduce((total, [factor, form]) => total + factor * form.constant, 0),
    terms: parts.flatMap(([factor, form]) => form.terms.map(([r, c]): [number, number] => [r, factor * c])),
  };
}

/** Weights 1, 2, 4, … whose subsets add up to each of 0 … top and to nothing larger. */
export function binaryWeights(top: number): number[] {
  const weights = [];
  for (let weight = 1, left = top; left > 0; left -= weight, weight *= 2) weights.push(Math.min(weight, left));
  return weights;
}

/** The bits that add up to a value, under binary or unary weights. Of equal weights, the first are set. */
export function digits(value: number, weights: readonly number[]): number[] {
  const bits = weights.map(() => 0);
  for (const k of [...weights.keys()].sort((a, b) => weights[b] - weights[a])) {
    if (weights[k] <= value) [bits[k], value] = [1, value - weights[k]];
  }
  return bits;
}

/** Builds a QUBO from sums and products of registers. */
export class QuboBuilder {
  /** The bits of each register. */
  readonly bits: number[][] = [];
  private size = 0;
  private offset = 0;
  private readonly linear: number[] = [];
  private readonly register: number[] = [];
  private readonly weight: number[] = [];
  private readonly registerLinear: number[] = [];
  private readonly squares: number[] = [];
  private readonly pairs = new SparseBuilder();
  private readonly blocks = new SparseBuilder();
  /** The gathered registers, each one's place among them, and the sums for places j < i at i (i − 1) / 2 + j. */
  private gathered: number[] = [];
  private readonly place: number[] = [];
  private sums = new Float64Array();

  /** A new register with one bit for each weight. Unless `bits` says otherwise, they are the next in order. */
  addRegister(weights: readonly number[], bits = weights.map((_, k) => this.size + k)): number {
    const register = this.bits.length;
    this.bits.push(bits);
    this.registerLinear.push(0);
    this.squares.push(0);
    this.place.push(-1);
    this.size += bits.length;
    bits.forEach((bit, k) => {
      this.linear[bit] = 0;
      this.register[bit] = register;
      this.weight[bit] = weights[k];
    });
    return register;
  }

  /**
   * Until the next call, couplings among these registers are added up in a table. Risk and each limit couple every two
   * registers of a period, so that stores each pair once, where it would be stored many times.
   */
  gather(registers: readonly number[]): void {
    const { gathered, sums } = this;
    for (let i = 0, at = 0; i < gathered.length; i++) {
      this.place[gathered[i]] = -1;
      for (let j = 0; j < i; j++) this.blocks.add(gathered[i], gathered[j], sums[at++]);
    }
    this.gathered = registers.filter((r) => this.bits[r].length > 0);
    this.gathered.forEach((r, i) => (this.place[r] = i));
    this.sums = new Float64Array((this.gathered.length * (this.gathered.length - 1)) / 2);
  }

  addConstant(value: number): void {
    this.offset += value;
  }

  addBit(bit: number, factor: number): void {
    this.linear[bit] += factor;
  }

  addBitPair(i: number, j: number, factor: number): void {
    this.pairs.add(i, j, factor);
  }

  add(form: Affine, factor: number): void {
    this.offset += factor * form.constant;
    for (const term of form.terms) this.registerLinear[term[0]] += factor * term[1];
  }

  addProduct(a: Affine, b: Affine, factor: number): void {
    if (factor === 0) return;
    this.add(a, factor * b.constant);
    for (const term of b.terms) this.registerLinear[term[0]] += factor * a.constant * term[1];
    for (const left of a.terms)
      for (const right of b.terms) this.addRegisterPair(left[0], right[0], factor * left[1] * right[1]);
  }

  addSquare(form: Affine, factor: number): void {
    if (factor === 0) return;
    const { constant, terms } = form;
    this.add({ constant: constant / 2, terms }, 2 * factor * constant);
    terms.forEach(([r, left], k) => {
      this.squares[r] += factor * left * left;
      for (let j = 0; j < k; j++) this.addRegisterPair(r, terms[j][0], 2 * factor * left * terms[j][1]);
    });
  }

  private addRegisterPair(r: number, s: number, factor: number): void {
    const i = Math.max(this.place[r], this.place[s]);
    const j = Math.min(this.place[r], this.place[s]);
    if (r === s) this.squares[r] += factor;
    else if (j >= 0) this.sums[(i * (i - 1)) / 2 + j] += factor;
    else this.blocks.add(r, s, factor);
  }

  *building(): Work<Qubo> {
    const { size } = this;
    this.gather([]);
    return {
      size,
      offset: this.offset,
      linear: Float64Array.from(this.linear, (own, i) => own + this.weight[i] * this.registerLinear[this.register[i]]),
      pairs: yield* this.pairs.building(size),
      register: Int32Array.from(this.register),
      weight: Float64Array.from(this.weight),
      squares: Float64Array.from(this.squares),
      blocks: yield* this.blocks.building(this.bits.length),
    };
  }
}
