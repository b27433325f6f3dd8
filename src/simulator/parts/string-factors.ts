// On a product of states, a string's mean is the product of the means of its parts.
import type { PauliString } from '../../state/observable.js';
import { NANOSECONDS } from '../defaults.js';
import { visiting, type Work } from '../../core/work.js';

export interface StringFactors {
  strings: PauliString[];
  /** For each piece: the distinct strings on its own qubits, which are numbered in its own order. */
  own: PauliString[][];
  /** For each string: its part in each piece that it touches, as a place in that piece's `own`. */
  factors: [piece: number, place: number][][];
}

/** `pieces` has the qubits of each piece. */
export function* factoringStrings(strings: PauliString[], pieces: number[][]): Work<StringFactors> {
  const homes: [piece: number, site: number][] = [];
  pieces.forEach((qubits, piece) => qubits.forEach((qubit, site) => (homes[qubit] = [piece, site])));
  const [own, places] = [pieces.map((): PauliString[] => []), pieces.map(() => new Map<string, number>())];
  const factors: StringFactors['factors'] = [];
  yield* visiting(strings, NANOSECONDS.gate, ({ letters, qubits }) => {
    const parts = new Map<number, PauliString>();
    for (const k of [...qubits.keys()].sort((a, b) => homes[qubits[a]][1] - homes[qubits[b]][1])) {
      const [piece, site] = homes[qubits[k]];
      if (!parts.has(piece)) parts.set(piece, { letters: '', qubits: [] });
      parts.get(piece)!.letters += letters[k];
      parts.get(piece)!.qubits.push(site);
    }
    factors.push(
      [...parts].map(([piece, part]) => {
        const key = part.letters + part.qubits;
        if (!places[piece].has(key)) places[piece].set(key, own[piece].push(part) - 1);
        return [piece, places[piece].get(key)!];
      }),
    );
  });
  return { strings, own, factors };
}

/** Each string's mean, from `means[piece][place]`. */
export const joinedMeans = ({ factors }: StringFactors, means: Float64Array[]): Float64Array =>
  Float64Array.from(factors, (parts) => parts.reduce((product, [piece, place]) => product * means[piece][place], 1));

/** The derivative of Σ weight · (a string's mean) in each of `means[piece][place]`. */
export function factorWeights({ factors }: StringFactors, means: Float64Array[], weights: number[]): Float64Array[] {
  const slopes = means.map(({ length }) => new Float64Array(length));
  factors.forEach((parts, string) =>
    parts.forEach(([piece, place], k) => {
      slopes[piece][place] += parts.reduce(
        (product, [p, at], j) => (j === k ? product : product * means[p][at]),
        weights[string],
      );
    }),
  );
  return slopes;
}
