// A sum of strings as an MPO with few channels. Across a bond the operator is Σ_c left_c ⊗ right_c, where right_c is a
// vector over the strings' remaining parts, their tails. At each site those vectors are split by the site's letter, and
// an orthonormal basis of the pieces makes the next channels. No MPO has fewer, unless the terms mix N with Z.
import { dot, range } from '../core/arrays.js';
import type { WeightedString } from '../state/observable.js';
import { DONE, START, type SparseEntry } from './diagonal-mpo.js';
import { QUBIT_LETTERS } from './letters.js';
import { orthonormalRows, rowsOf, transpose } from './matrices.js';

/** A string from one of its operators on. Equal tails are one object, and the empty tail is undefined. */
interface Tail {
  id: number;
  site: number;
  letter: string;
  rest: Tail | undefined;
}

/** The strings that begin at each site, as the weight of each whole tail. */
function tailsBySite(strings: WeightedString[], sites: number): Map<Tail, number>[] {
  const [known, beginning] = [new Map<string, Tail>(), range(sites).map(() => new Map<Tail, number>())];
  for (const { letters, qubits, weight } of strings) {
    let tail: Tail | undefined;
    for (let k = qubits.length - 1; k >= 0; k--) {
      const key = `${qubits[k]}${letters[k]}${tail?.id}`;
      if (!known.has(key)) known.set(key, { id: known.size, site: qubits[k], letter: letters[k], rest: tail });
      tail = known.get(key)!;
    }
    beginning[qubits[0]].set(tail!, (beginning[qubits[0]].get(tail!) ?? 0) + weight);
  }
  return beginning;
}

/** What follows one letter in one channel: the weight of the strings that end with it, and that of each longer tail. */
interface Piece {
  left: number;
  letter: string;
  finished: number;
  open: [column: number, weight: number][];
}

/** An entry this small beside its channel's largest is rounding. */
const NEGLIGIBLE = 1e-15;

/**
 * Each site's entries, for strings in real form that are not empty. Undefined if a bond would need over `most` channels
 * besides START and DONE.
 */
export function compress(strings: WeightedString[], sites: number, most: number): SparseEntry[][] | undefined {
  const entries: SparseEntry[][] = [];
  let [tails, channels]: [Tail[], Float64Array[]] = [[], []];
  for (const [site, beginning] of tailsBySite(strings, sites).entries()) {
    const [columns, pieces] = [new Map<Tail, number>(), new Map<string, Piece>()];
    const place = (left: number, tail: Tail, weight: number): void => {
      if (weight === 0) return;
      const [letter, rest] = tail.site === site ? [tail.letter, tail.rest] : ['I', tail];
      if (!pieces.has(letter + left)) pieces.set(letter + left, { left, letter, finished: 0, open: [] });
      if (rest && !columns.has(rest)) columns.set(rest, columns.size);
      if (rest) pieces.get(letter + left)!.open.push([columns.get(rest)!, weight]);
      else pieces.get(letter + left)!.finished += weight;
    };
    beginning.forEach((weight, tail) => place(START, tail, weight));
    channels.forEach((weights, c) => weights.forEach((weight, k) => place(DONE + 1 + c, tails[k], weight)));

    const [list, width] = [[...pieces.values()], Math.max(1, columns.size)];
    const matrix = new Float64Array(list.length * width);
    list.forEach(({ open }, row) => open.forEach(([column, weight]) => (matrix[row * width + column] += weight)));
    const { rank, factors, basis } = orthonormalRows(matrix, width, most);
    if (rank > most) return undefined;
    // A channel's size goes to its right side, so that the next site sees which ones matter.
    const shares = rank > 0 ? rowsOf(transpose(factors, rank), list.length) : [];
    const sizes = shares.map((share) => Math.sqrt(dot(share, share)));
    [tails, channels] = [[...columns.keys()], rowsOf(basis, width).map((row, c) => row.map((each) => each * sizes[c]))];
    entries.push(
      list.flatMap(({ left, letter, finished }, row) =>
        [
          finished,
          ...shares.map((share, c) => (Math.abs(share[row]) > NEGLIGIBLE * sizes[c] ? share[row] / sizes[c] : 0)),
        ].flatMap((factor, c) =>
          (factor === 0 ? [] : QUBIT_LETTERS[letter]).map(([bra, ket, value]) => ({
            left,
            right: DONE + c,
            bra,
            ket,
            value: factor * value,
            driven: false,
          })),
        ),
      ),
    );
  }
  return entries;
}
