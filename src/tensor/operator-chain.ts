// An `Mpo` as a chain for the sweep, with its driver and its count of ones, and the state that the sweep starts from.
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { checkBits } from '../state/state.js';
import { FLIP, freeSite, type Chain, type Site } from './chain.js';
import { FIRST_BONDS, SHORT_CHAIN } from './defaults.js';
import { DONE, START, type SparseEntry } from './diagonal-mpo.js';
import type { DmrgOptions } from './dmrg-options.js';
import { QUBIT_LETTERS } from './letters.js';
import { elementOf } from './moments.js';
import type { Mpo } from './mpo.js';
import { canonical, type Tensor } from './mps.js';
import { startingFrom, startingState, type StartingSite } from './starting-state.js';
import { checkState } from './tensor-state.js';

/** A bond's labels are the counts of ones to its left from which `ones` can be reached, less the least of them. */
function countingSite(site: number, sites: number, ones: number, sparse: SparseEntry[]): Site {
  const [[least, most], [leastAfter, mostAfter]] = [site, site + 1].map((bond) => [
    Math.max(0, ones - sites + bond),
    Math.min(ones, bond),
  ]);
  const links = Int32Array.from(range(2 * (most - least + 1)), (at) => {
    const count = least + (at >> 1) + (at & 1);
    return count < leastAfter || count > mostAfter ? -1 : count - leastAfter;
  });
  return { levels: 2, links, labelsAfter: mostAfter - leastAfter + 1, sparse };
}

/** −Σ_{i<j} X_i X_j in one more channel, scaled to act about as strongly as −Σ X. The labels keep what conserves the ones. */
function hops(site: number, sites: number, channel: number): SparseEntry[] {
  const place = (left: number, right: number, letter: string, scale = 1): SparseEntry[] =>
    QUBIT_LETTERS[letter].map(([bra, ket]) => ({ left, right, bra, ket, value: scale, driven: right === DONE }));
  return [
    ...(site + 1 < sites ? place(START, channel, 'X') : []),
    ...(site > 0 && site + 1 < sites ? place(channel, channel, 'I') : []),
    ...(site > 0 ? place(channel, DONE, 'X', 4 / sites) : []),
  ];
}

export function operatorChain(mpo: Mpo, ones: number | undefined, isDriven: boolean): Chain {
  const { constant, unit, diagonal, sparse } = mpo.parts;
  const channel = mpo.bondDimension - diagonal.channels + DONE + 1;
  const sites = sparse.map((entries, site) =>
    ones === undefined
      ? freeSite(2, isDriven ? [...entries, ...FLIP] : entries)
      : countingSite(site, mpo.sites, ones, isDriven ? [...entries, ...hops(site, mpo.sites, channel)] : entries),
  );
  return { sites, objective: diagonal, constant, unit, isDriver: sparse.every(({ length }) => length === 0) };
}

const qubit = (zero: number, one: number): Tensor => ({
  left: 1,
  levels: 2,
  right: 1,
  values: Float64Array.of(zero, one),
});

/** H keeps the count N of ones only if ⟨φ|H|χ⟩ = ⟨φ| 2^N H 2^−N |χ⟩. Random product states with ⟨φ|χ⟩ = 1 test that. */
export function conservesOnes(mpo: Mpo): boolean {
  const random = new Random(1);
  const draws = range(mpo.sites).map(() => [0.3 + 0.4 * random.uniform(), 0.5 + random.uniform()]);
  const [plain, scaled] = [1, 2].map((factor) =>
    elementOf(
      mpo,
      draws.map(([share, ratio]) => qubit(1 - share, share * ratio * factor)),
      draws.map(([, ratio]) => qubit(1, 1 / (ratio * factor))),
    ),
  );
  return Math.abs(plain - scaled) <= 1e-9 * (mpo.parts.unit + Math.abs(plain));
}

/** Random amplitudes on the allowed links, with up to `each` states for each label. */
function randomState(sites: Site[], each: number, random: Random): Tensor[] {
  return sites.map(({ levels, links, labelsAfter }, i) => {
    const [before, after] = [i === 0 ? 1 : each, i + 1 === sites.length ? 1 : each];
    const [left, right] = [(before * links.length) / levels, after * labelsAfter];
    const values = new Float64Array(left * levels * right).map((_, at) => {
      const [l, s] = [Math.floor(at / right / levels), Math.floor(at / right) % levels];
      return links[Math.floor(l / before) * levels + s] === Math.floor((at % right) / after) ? random.normal() : 0;
    });
    return { left, levels, right, values };
  });
}

function givenState(start: NonNullable<DmrgOptions['start']>, sites: number): Tensor[] {
  if ('length' in Object(start)) {
    checkBits(start as ArrayLike<number>, sites);
    return Array.from(start as ArrayLike<number>, (bit) => qubit(1 - bit, bit));
  }
  const state = checkState(start);
  if (state.sites === sites && state.hasQubits && state.order.every((index, place) => index === place))
    return state.form.tensors;
  throw new InputError({
    path: 'start',
    cause: `its sites are not the operator's ${sites} qubits, in their order`,
    fix: 'Give a state of the same chain, or bits',
  });
}

/** The start, with at most `most` states on a bond. */
export function firstState(
  { sites }: Chain,
  { start, ones, seed = 1 }: DmrgOptions,
  most: number,
): Iterable<StartingSite> {
  const random = new Random(seed);
  if (!start && sites.length > SHORT_CHAIN && ones !== undefined)
    return startingState(sites, Math.min(most, FIRST_BONDS[0]), random);
  const each =
    sites.length > SHORT_CHAIN ? 2 : ones === undefined ? 2 ** (sites.length >> 1) : 2 ** (sites.length >> 1) / 2 + 1;
  const tensors = start ? givenState(start, sites.length) : randomState(sites, Math.ceil(each), random);
  const labelled = startingFrom(
    sites,
    tensors.some(({ right }) => right > most) || !start ? canonical(tensors, most).tensors : tensors,
  );
  if (labelled) return labelled;
  throw new InputError({
    path: 'start',
    cause: `it is not a state with exactly ${ones} ones`,
    fix: 'Give bits with that many, or a state from a run with the same count',
  });
}
