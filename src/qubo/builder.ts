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

  /** A new register with one bit for each weight. Unless `bits` says otherwise, they are the next in order. */
  addRegister(weights: readonly number[], bits = weights.map((_, k) => this.size + k)): number {
    const register = this.bits.length;
    this.bits.push(bits);
    this.registerLinear.push(0);
    this.squares.push(0);
    this.size += bits.length;
    bits.forEach((bit, k) => {
      this.linear[bit] = 0;
      this.register[bit] = register;
      this.weight[bit] = weights[k];
    });
    return register;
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
    for (const [r, coefficient] of form.terms) this.registerLinear[r] += factor * coefficient;
  }

  addProduct(a: Affine, b: Affine, factor: number): void {
    if (factor === 0) return;
    this.add(a, factor * b.constant);
    for (const [s, coefficient] of b.terms) this.registerLinear[s] += factor * a.constant * coefficient;
    for (const [r, left] of a.terms)
      for (const [s, right] of b.terms) this.addRegisterPair(r, s, factor * left * right);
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
    if (r === s) this.squares[r] += factor;
    else this.blocks.add(r, s, factor);
  }

  build(): Qubo {
    const { size } = this;
    return {
      size,
      offset: this.offset,
      linear: Float64Array.from(this.linear, (own, i) => own + this.weight[i] * this.registerLinear[this.register[i]]),
      pairs: this.pairs.build(size),
      register: Int32Array.from(this.register),
      weight: Float64Array.from(this.weight),
      squares: Float64Array.from(this.squares),
      blocks: this.blocks.build(this.bits.length),
    };
  }
}
