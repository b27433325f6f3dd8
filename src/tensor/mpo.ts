import { z } from 'zod';
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { grouped } from '../core/wording.js';
import { isQuadratic, quadraticQubo, stringsOf, type Observable, type WeightedString } from '../state/observable.js';
import { compress } from './compress.js';
import { COMPRESSED_QUADRATIC, MOST_CHANNELS, MOST_SITES } from './defaults.js';
import { CUT, DONE, OPENS, START, TERM, type DiagonalMpo, type SparseEntry } from './diagonal-mpo.js';
import { inRealForm, isImaginary } from './letters.js';
import { leastChannels, quboMpo } from './qubo-mpo.js';

/** The root mean square of what the terms on one site add up to, which is about what changing that site can gain. */
function unitOf(strings: WeightedString[], sites: number): number {
  // N is half of Z, and a constant.
  const squares = strings.map(
    ({ letters, weight }) => (letters.length * weight ** 2) / 4 ** (letters.split('N').length - 1),
  );
  return 2 * Math.sqrt(squares.reduce((a, b) => a + b, 0) / sites) || 1;
}

function realStrings(observable: Observable, sites: number): WeightedString[] {
  const strings = stringsOf(observable, sites);
  const imaginary = strings.findIndex((string) => string.weight !== 0 && isImaginary(string));
  if (imaginary < 0) return strings.map(inRealForm);
  throw new InputError({
    path: `observable[${imaginary}]`,
    cause: 'it has an odd number of Y, and DMRG works in real numbers here',
    fix: 'Rename the axes in every term so that Y comes in pairs, if the model allows',
  });
}

/**
 * A Hamiltonian on qubits, as a matrix product operator.
 *
 * @example
 * ```ts
 * const mpo = Mpo.fromTerms(3, [['ZZ', [0, 1], -1], ['XZX', [0, 1, 2], 0.5]]);
 * ```
 */
export class Mpo {
  /** The number of qubits. */
  readonly sites: number;
  /** @internal The operator is constant + unit · (diagonal + sparse). */
  readonly parts: { constant: number; unit: number; diagonal: DiagonalMpo; sparse: SparseEntry[][] };

  private constructor(sites: number, parts: Mpo['parts']) {
    [this.sites, this.parts] = [sites, parts];
  }

  /**
   * The operator of a list of terms, of any length and range, or of a QUBO or a problem. It is compressed without loss.
   * Couplings in `Z` and `N` keep a cheaper channel for each bit, unless compression halves their number. A term with an
   * odd number of `Y` is refused.
   */
  static fromTerms(sites: number, observable: Observable): Mpo {
    validate(z.int().min(1).max(MOST_SITES), sites, { path: 'sites' });
    const all = realStrings(observable, sites);
    const unit = unitOf(all, sites);
    const strings = all.map((string) => ({ ...string, weight: string.weight / unit }));
    const isCoupling = (string: WeightedString): boolean => isQuadratic(string) && string.qubits.length === 2;

    // The diagonal part takes a channel for each bit that is still coupled to a later one, but its channels are cheap.
    const { gain, most, few } = COMPRESSED_QUADRATIC;
    const couplings = strings.filter(isCoupling);
    const open = leastChannels(quadraticQubo(couplings, sites)) - DONE - 1;
    const hasRankUpTo = (rank: number): boolean => compress(couplings, sites, rank) !== undefined;
    const isLowRank = open >= gain && hasRankUpTo(Math.min(most, open / gain));
    const isAllSparse = !strings.every(isQuadratic) && hasRankUpTo(few);
    const isDiagonal = (string: WeightedString): boolean =>
      isAllSparse ? string.qubits.length === 0 : isQuadratic(string) && !(isLowRank && isCoupling(string));
    const qubo = quadraticQubo(strings.filter(isDiagonal), sites);
    const sparse = compress(
      strings.filter((string) => !isDiagonal(string)),
      sites,
      MOST_CHANNELS,
    );
    if (sparse) return new Mpo(sites, { constant: unit * qubo.offset, unit, diagonal: quboMpo(qubo, qubo), sparse });
    throw new InputError({
      path: 'observable',
      cause: `its MPO would have over ${grouped(MOST_CHANNELS)} channels on a bond, even when compressed`,
      fix: 'Number the qubits so that each term joins near neighbours',
    });
  }

  /** The channels of its widest bond, the two that every MPO has included. */
  get bondDimension(): number {
    const widest = this.parts.sparse.flat().reduce((last, { right }) => Math.max(last, right), DONE);
    return this.parts.diagonal.channels + widest - DONE;
  }

  /** @internal All of (operator − constant) / unit at one site. The sparse channels follow the diagonal ones. */
  entriesAt(site: number): SparseEntry[] {
    const { channels, siteStarts, terms, operators, fixed } = this.parts.diagonal;
    const onLevels = (left: number, right: number, valueAt: (s: number) => number): SparseEntry[] =>
      [0, 1].map((s) => ({ left, right, bra: s, ket: s, value: valueAt(s), driven: false }));
    const [passing, records] = [new Set(range(channels)), new DataView(terms.buffer)];
    const placed = range(siteStarts[site + 1] - siteStarts[site]).flatMap((offset) => {
      const k = siteStarts[site] + offset;
      const { role, channel, operator } = TERM.read(records, k);
      if (role === CUT) passing.delete(channel);
      const [left, right] = role === OPENS ? [START, channel] : [channel, DONE];
      return role === CUT ? [] : onLevels(left, right, (s) => fixed[k] * operators[operator + s]);
    });
    const moved = (channel: number): number => (channel <= DONE ? channel : channel - DONE - 1 + channels);
    return [
      ...placed,
      ...[...passing].flatMap((channel) => onLevels(channel, channel, () => 1)),
      ...this.parts.sparse[site].map((entry) => ({ ...entry, left: moved(entry.left), right: moved(entry.right) })),
    ];
  }
}
