import { z } from 'zod';
import { checkKeys } from '../core/arguments.js';
import { dot, range, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import type { Random } from '../core/random.js';
import { shown, validate } from '../core/validate.js';
import { stringsOf, type Observable, type WeightedString } from '../state/observable.js';
import { checkBits, checkCut, entropyOf, samplingRandom, type State } from '../state/state.js';
import { meanOf } from './expectation.js';
import { inRealForm, isImaginary, numberEntries, QUBIT_LETTERS } from './letters.js';
import { canonical, levelChances, overlapOf, throughLevel, type Canonical, type Tensor } from './mps.js';

/** What each place along the chain stands for: its index in `bits`, and the value of its level 0. */
export interface Placing {
  order: number[];
  least: number[];
}

const truncationSchema = z.object({
  bondDimension: z.int().min(1).optional(),
  cutoff: z.number().min(0).max(1).optional(),
});

/**
 * A matrix product state, with real amplitudes. Its sites are qubits. In the budget form of the solver `mps` they are
 * holdings: `bits` are then units, period by period, and the only letter is `N`, the units of a holding.
 */
export class TensorState implements State {
  readonly sites: number;
  #given: Tensor[] | undefined;
  #form: Canonical | undefined;
  readonly #placing: Placing;
  /** The place along the chain of each index of `bits`. */
  readonly #placeOf: number[] = [];

  /** @internal */
  constructor(tensors: Tensor[], placing?: Placing) {
    this.sites = tensors.length;
    this.#given = tensors;
    this.#placing = placing ?? { order: range(this.sites), least: tensors.map(() => 0) };
    this.#placing.order.forEach((index, place) => (this.#placeOf[index] = place));
  }

  /** @internal It is worked out at first use, since a sweep may be quicker than that. */
  get form(): Canonical {
    this.#form ??= canonical(this.#given!);
    this.#given = undefined;
    return this.#form;
  }

  /** @internal */
  get hasQubits(): boolean {
    return this.form.tensors.every(({ levels }, place) => levels === 2 && this.#placing.least[place] === 0);
  }

  /** The index in `bits` of each site along the chain. It is 0, 1, 2, … unless the solver `mps` chose another order. */
  get order(): number[] {
    return [...this.#placing.order];
  }

  /** The number of states on each bond, along the chain. */
  get bondDimensions(): number[] {
    return this.form.tensors.slice(1).map(({ left }) => left);
  }

  amplitude(bits: ArrayLike<number>): { re: number; im: number } {
    const [{ tensors }, { order, least }] = [this.form, this.#placing];
    checkBits(bits, this.sites, (index) => {
      const place = this.#placeOf[index];
      return [least[place], least[place] + tensors[place].levels - 1];
    });
    let vector: Float64Array = Float64Array.of(1);
    tensors.forEach((tensor, place) => (vector = throughLevel(vector, tensor, bits[order[place]] - least[place])));
    return { re: vector[0], im: 0 };
  }

  probability(bits: ArrayLike<number>): number {
    return this.amplitude(bits).re ** 2;
  }

  expectation(observable: Observable): number {
    const [strings, { hasQubits }] = [stringsOf(observable, this.sites), this];
    if (!hasQubits && (!Array.isArray(observable) || strings.some(({ letters }) => /[^N]/.test(letters))))
      throw new InputError({
        path: 'observable',
        cause: 'the sites of this state are holdings, not qubits',
        fix: "Give terms in N, the units of a holding, or solve with the form 'qubit'",
      });
    const alongChain = ({ letters, qubits, weight }: WeightedString): WeightedString => {
      const places = qubits.map((qubit) => this.#placeOf[qubit]);
      const sorted = range(places.length).sort((a, b) => places[a] - places[b]);
      return { letters: sorted.map((k) => letters[k]).join(''), qubits: sorted.map((k) => places[k]), weight };
    };
    // In a real state, an imaginary string has the mean 0.
    const real = strings.filter((string) => !isImaginary(string)).map((string) => alongChain(inRealForm(string)));
    return meanOf(this.form, real, (letter, place) =>
      hasQubits ? QUBIT_LETTERS[letter] : numberEntries(this.#placing.least[place], this.form.tensors[place].levels),
    );
  }

  /** Each bit's chance of being 1, or each holding's mean units. */
  marginals(): number[] {
    return this.#placeOf.map((place) =>
      sum(levelChances(this.form, place).map((chance, s) => chance * (this.#placing.least[place] + s))),
    );
  }

  /** The chance of each value at one index of `bits`: of 0 and 1, or of each number of units from the holding's least. */
  distribution(index: number): number[] {
    validate(
      z
        .int()
        .min(0)
        .max(this.sites - 1),
      index,
      { path: 'index' },
    );
    return levelChances(this.form, this.#placeOf[index]);
  }

  entropy(cut: number): number {
    if (checkCut(cut, this.sites) === this.sites) return 0;
    if (this.#placeOf.slice(0, cut).every((place) => place < cut)) return entropyOf(this.form.weights[cut]);
    throw new InputError({
      path: 'cut',
      cause: `the chain has another order, so the first ${cut} sites do not lie on one side of any bond`,
      fix: 'Call entropies(), which follows the chain',
    });
  }

  /** The entropy across each bond, along the chain, in nats. */
  entropies(): number[] {
    return this.form.weights.slice(1).map(entropyOf);
  }

  sample(shots: number, options?: { seed?: number }): number[][] {
    const random = samplingRandom(shots, this.sites, options);
    return range(shots).map(() => this.#draw(random));
  }

  #draw(random: Random): number[] {
    const [bits, { order, least }] = [new Array<number>(this.sites).fill(0), this.#placing];
    let vector: Float64Array = Float64Array.of(1);
    this.form.tensors.forEach((tensor, place) => {
      const [before, wanted] = [vector, random.uniform()];
      for (let s = 0, total = 0; s < tensor.levels && total <= wanted; s++) {
        const next = throughLevel(before, tensor, s);
        const chance = dot(next, next);
        if (chance === 0) continue;
        total += chance;
        vector = next.map((value) => value / Math.sqrt(chance));
        bits[order[place]] = least[place] + s;
      }
    });
    return bits;
  }

  /** ⟨this|other⟩. Its square is the fidelity. */
  overlap(other: TensorState): number {
    const shapeOf = (state: TensorState): string =>
      JSON.stringify([state.#placing, state.form.tensors.map(({ levels }) => levels)]);
    if (shapeOf(checkState(other)) === shapeOf(this)) return overlapOf(this.form.tensors, other.form.tensors);
    throw new InputError({
      cause: 'the two states do not have the same sites in the same order',
      fix: 'Give a state of the same chain',
    });
  }

  /** A new state of norm 1, with at most `bondDimension` states on a bond, less the lightest within a weight of `cutoff`. */
  truncate(options: { bondDimension?: number; cutoff?: number }): TensorState {
    const { known } = checkKeys(options, ['bondDimension', 'cutoff'], 'truncate');
    const { bondDimension, cutoff } = validate(truncationSchema, known);
    return new TensorState(canonical(this.form.tensors, bondDimension, cutoff).tensors, this.#placing);
  }

  /** @internal A result that holds a state is written without it. */
  toJSON(): undefined {
    return undefined;
  }
}

export function checkState(state: unknown): TensorState {
  if (state instanceof TensorState) return state;
  throw new InputError({
    cause: `${state instanceof Promise ? 'a promise' : shown(state)} is not a matrix product state`,
    fix: 'Give the state from `await dmrg(mpo)`, or details.state from the solver mps with the option state',
  });
}
