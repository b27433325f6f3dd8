import { z } from 'zod';
import { checkKeys } from '../core/arguments.js';
import { InputError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { checkLimit } from '../core/size-limits.js';
import { shown, validate } from '../core/validate.js';
import type { Observable } from './observable.js';

/**
 * A quantum state, made by a circuit or by DMRG. It is a snapshot: nothing done later changes it, and it needs no closing.
 * `bits` is an array of 0 and 1, with qubit q at index q.
 */
export interface State {
  /** The number of qubits, or of holdings for the state of the solver `mps`. */
  readonly sites: number;
  /** The amplitude of a basis state. */
  amplitude(bits: ArrayLike<number>): { re: number; im: number };
  /** The chance of measuring a basis state. */
  probability(bits: ArrayLike<number>): number;
  /** The mean of an observable. */
  expectation(observable: Observable): number;
  /** Each bit's chance of being 1. */
  marginals(): number[];
  /** The entanglement entropy between the first `cut` qubits and the rest, in nats. */
  entropy(cut: number): number;
  /** Measures the state so many times, and gives the `bits` of each shot. The default seed is 1. */
  sample(shots: number, options?: { seed?: number }): number[][];
}

/** The most bits of one call's shots, which as arrays take 8 bytes each. */
const MOST_SAMPLED_BITS = 200_000_000;

/** Checks the arguments of `amplitude`. `rangeOf` gives a site's least and greatest value. */
export function checkBits(
  bits: ArrayLike<number>,
  sites: number,
  rangeOf: (site: number) => number[] = () => [0, 1],
): void {
  if (typeof bits !== 'object' || bits?.length !== sites)
    throw new InputError({
      path: 'bits',
      cause: typeof bits === 'object' && bits?.length >= 0 ? `there are ${bits.length}` : `found ${shown(bits)}`,
      fix: `Give an array of ${sites} numbers, with qubit q at index q`,
    });
  for (let site = 0; site < sites; site++) {
    const [bit, [least, most]] = [bits[site], rangeOf(site)];
    if (!Number.isInteger(bit) || bit < least || bit > most)
      throw new InputError({
        path: `bits[${site}]`,
        cause: `found ${shown(bit)}`,
        fix: `Give a whole number from ${least} to ${most}`,
      });
  }
}

export const checkCut = (cut: number, sites: number): number =>
  validate(z.int().min(0).max(sites), cut, { path: 'cut' });

/** Checks the arguments of `sample`, and gives its random numbers. */
export function samplingRandom(shots: number, sites: number, options: { seed?: number } = {}): Random {
  validate(z.int().min(0), shots, { path: 'shots' });
  checkLimit(shots * sites, MOST_SAMPLED_BITS, 'bits of shots', 'Take them in several calls, each with its own seed');
  const { seed = 1 } = checkKeys(options, ['seed'], 'sample').known;
  return new Random(validate(z.int().min(0), seed, { path: 'seed' }));
}

/** −Σ p ln p, for weights that are in proportion to the p. */
export function entropyOf(weights: ArrayLike<number>): number {
  const positive = Array.from(weights).filter((weight) => weight > 0);
  const total = positive.reduce((a, b) => a + b, 0);
  return positive.reduce((entropy, weight) => entropy + (weight / total) * Math.log(total / weight), 0);
}
