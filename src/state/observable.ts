// What can be measured: a list of terms as users write it, and the form in which the engines take it.
import { InputError } from '../core/errors.js';
import { shown } from '../core/validate.js';
import { counted } from '../core/wording.js';
import { fromQubo, type QuboTerms } from '../formats/from-qubo.js';
import { toQubo, type Problem } from '../problems/problem.js';
import { flatQubo, quboRows, type Qubo } from '../qubo/qubo.js';
import { SparseBuilder } from '../qubo/sparse.js';

/**
 * `[letters, qubits, coefficient]`, as in Qiskit's sparse list: `['ZZ', [0, 1], -1]`. The letters are `X`, `Y`, `Z`, `I`,
 * and `N` for the bit itself. The type is loose, so that a list needs no annotation.
 */
export type Term = readonly (string | number | readonly number[])[];

/** A sum of terms, or a QUBO's energy: that of a problem, of what `toQubo` gives, or of what `fromQubo` takes. */
export type Observable = readonly Term[] | Problem | { qubo: Qubo } | Qubo | QuboTerms;

/** The operators on one qubit. Kernels know each by its place here. */
export const LETTERS = 'IXYZN';

/** A product of operators other than I, on ascending qubits. */
export interface PauliString {
  letters: string;
  qubits: number[];
}

export interface WeightedString extends PauliString {
  weight: number;
}

/** An observable as a QUBO, which the engines measure fastest, and the strings that are no part of one. */
export interface SplitObservable {
  qubo?: Qubo;
  strings: WeightedString[];
}

const EXAMPLE = "['ZZ', [0, 1], -1]";

function checkedTerm(term: unknown, index: number, size: number): WeightedString {
  const refuse = (cause: string, fix: string): never => {
    throw new InputError({ path: `observable[${index}]`, cause, fix });
  };
  const [letters, qubits, weight] = Array.isArray(term) && term.length === 3 ? term : [];
  if (typeof letters !== 'string' || !Array.isArray(qubits))
    refuse('this is not [letters, qubits, coefficient]', `Write each term as in ${EXAMPLE}, inside one list`);
  if (!Number.isFinite(weight)) refuse(`the coefficient is ${shown(weight)}`, 'Give a real number');
  const unknown = [...letters].find((letter) => !LETTERS.includes(letter));
  if (unknown) refuse(`${shown(unknown)} is not an operator`, 'Choose from X, Y, Z, I and N, in capitals');
  if (letters.length !== qubits.length)
    refuse(
      `it has ${counted(letters.length, 'letter')} and ${counted(qubits.length, 'qubit')}`,
      'Give each letter its qubit',
    );
  for (const qubit of qubits) {
    if (!Number.isInteger(qubit) || qubit < 0 || qubit >= size)
      refuse(`it has ${shown(qubit)} for a qubit`, `Give qubits from 0 to ${size - 1}`);
  }
  if (new Set(qubits).size < qubits.length) refuse('it has a qubit twice', 'Give different qubits');
  const order = [...qubits.keys()].filter((k) => letters[k] !== 'I').sort((a, b) => qubits[a] - qubits[b]);
  return { letters: order.map((k) => letters[k]).join(''), qubits: order.map((k) => qubits[k]), weight };
}

function quboOf(observable: Exclude<Observable, readonly Term[]>, size: number): Qubo {
  const has = (...keys: string[]): boolean => keys.some((key) => key in Object(observable));
  if (!has('kind', 'qubo', 'linear', 'quadratic'))
    throw new InputError({
      cause: `${observable instanceof Promise ? 'a promise' : shown(observable)} is not an observable`,
      fix: `Give a problem, a QUBO, or a list of terms such as [${EXAMPLE}]`,
    });
  const { qubo } = has('kind')
    ? toQubo(observable as Problem)
    : has('qubo')
      ? (observable as { qubo: Qubo })
      : has('pairs')
        ? { qubo: observable as Qubo }
        : fromQubo(observable as QuboTerms);
  if (qubo.size <= size) return qubo;
  throw new InputError({
    cause: `the QUBO has ${counted(qubo.size, 'bit')}, but there ${size === 1 ? 'is' : 'are'} only ${counted(size, 'qubit')}`,
    fix: 'Give each bit a qubit',
  });
}

/** A QUBO as strings of N. */
export function quboStrings(qubo: Qubo): WeightedString[] {
  const strings: WeightedString[] = [{ letters: '', qubits: [], weight: qubo.offset }];
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    strings.push({ letters: 'N', qubits: [bit], weight: linear });
    for (const [other, weight] of couplings) strings.push({ letters: 'NN', qubits: [bit, other], weight });
  }
  return strings.filter(({ weight }) => weight !== 0);
}

export const isQuadratic = ({ letters }: PauliString): boolean => /^[ZN]{0,2}$/.test(letters);

/** Strings of at most two letters, each Z or N, as a QUBO. Z is 1 − 2x, and N is x. */
export function quadraticQubo(strings: WeightedString[], size: number): Qubo {
  const [linear, pairs] = [new Float64Array(size), new SparseBuilder()];
  let offset = 0;
  for (const { letters, qubits, weight } of strings) {
    const [[a, b], [c, d]] = [0, 1].map((k) => (!letters[k] ? [1, 0] : letters[k] === 'Z' ? [1, -2] : [0, 1]));
    offset += weight * a * c;
    if (b) linear[qubits[0]] += weight * b * c;
    if (!d) continue;
    linear[qubits[1]] += weight * a * d;
    pairs.add(qubits[0], qubits[1], weight * b * d);
  }
  return flatQubo(offset, linear, pairs.build(size));
}

const isList = (observable: Observable): observable is readonly Term[] => Array.isArray(observable);

/** Checks an observable on `size` qubits, and gives all of it as strings. */
export const stringsOf = (observable: Observable, size: number): WeightedString[] =>
  isList(observable)
    ? Array.from(observable, (term, index) => checkedTerm(term, index, size))
    : quboStrings(quboOf(observable, size));

/** Checks an observable on `size` qubits, and gives as much of it as can be as a QUBO. */
export function splitObservable(observable: Observable, size: number): SplitObservable {
  if (!isList(observable)) return { qubo: quboOf(observable, size), strings: [] };
  const all = stringsOf(observable, size);
  const quadratic = all.filter(isQuadratic);
  return {
    ...(quadratic.length > 0 && { qubo: quadraticQubo(quadratic, size) }),
    strings: all.filter((string) => !isQuadratic(string)),
  };
}
