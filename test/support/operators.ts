// Operators as lists of terms, and as dense matrices written from the Pauli matrices themselves.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

const upTo = (count) => Array.from({ length: count }, (_, k) => k);

export const ising = (sites) => [
  ...upTo(sites - 1).map((i) => ['ZZ', [i, i + 1], -1]),
  ...upTo(sites).map((i) => ['X', [i], -1]),
];

export const isingEnergy = (sites) => 1 - 1 / Math.sin(Math.PI / (4 * sites + 2));

export const heisenberg = (sites) =>
  upTo(sites - 1).flatMap((i) => ['XX', 'YY', 'ZZ'].map((letters) => [letters, [i, i + 1], 0.25]));

export const xyz = (sites) => [
  ...[1, 2, 3].flatMap((d) =>
    upTo(sites - d).flatMap((i) =>
      Object.entries({ XX: 1, YY: 0.6, ZZ: 0.3 }).map(([letters, value]) => [letters, [i, i + d], value / d ** 3]),
    ),
  ),
  ...upTo(sites).flatMap((i) => [
    ['X', [i], 0.2],
    ['Z', [i], 0.4],
  ]),
];

/** Up to three terms for each site, on one to four sites anywhere, with Y in pairs. A term in four has YY at least. */
export function randomOperator(sites, random, alphabet = 'XYZN') {
  return upTo(1 + random.below(3 * sites)).map(() => {
    const qubits = random.shuffle(upTo(sites)).slice(0, 1 + random.below(Math.min(4, sites)));
    const letters = qubits.map(() => alphabet[random.below(alphabet.length)]);
    if (alphabet.includes('Y') && qubits.length > 1 && random.below(4) === 0) letters.splice(0, 2, 'Y', 'Y');
    if (letters.filter((letter) => letter === 'Y').length % 2) letters[letters.lastIndexOf('Y')] = 'X';
    return [letters.join(''), qubits, random.normal()];
  });
}

/** The real part of the operator's matrix, as rows. Qubit q is bit q of an index. */
export function denseMatrix(sites, terms) {
  const rows = upTo(2 ** sites).map(() => new Float64Array(2 ** sites));
  for (const [letters, qubits, weight] of terms) {
    for (let ket = 0; ket < 2 ** sites; ket++) {
      let [bra, re, im] = [ket, weight, 0];
      qubits.forEach((qubit, k) => {
        const bit = (ket >> qubit) & 1;
        const factor = { I: 1, X: 1, Y: 1 - 2 * bit, Z: 1 - 2 * bit, N: bit }[letters[k]];
        if ('XY'.includes(letters[k])) bra ^= 1 << qubit;
        [re, im] = letters[k] === 'Y' ? [-im * factor, re * factor] : [re * factor, im * factor];
      });
      rows[bra][ket] += re;
    }
  }
  return rows;
}

/** The matrix of an `Mpo`, by multiplying out its entries. */
export function contracted(mpo) {
  let paths = [new Map([[0, 1]])];
  const size = 2 ** mpo.sites;
  for (let site = 0; site < mpo.sites; site++) {
    const next = upTo(mpo.bondDimension).map(() => new Map());
    for (const { left, right, bra, ket, value } of mpo.entriesAt(site)) {
      for (const [at, amount] of paths[left] ?? []) {
        const to = at + (bra * size + ket) * 2 ** site;
        next[right].set(to, (next[right].get(to) ?? 0) + amount * value);
      }
    }
    paths = next;
  }
  const { constant, unit } = mpo.parts;
  return upTo(size).map((bra) =>
    Float64Array.from(upTo(size), (ket) => unit * (paths[1].get(bra * size + ket) ?? 0) + (bra === ket ? constant : 0)),
  );
}

export const largestDifference = (a, b) =>
  a.reduce((most, row, i) => row.reduce((own, value, j) => Math.max(own, Math.abs(value - b[i][j])), most), 0);

export const eigenvalues = (rows) =>
  new EigenvalueDecomposition(new Matrix(rows.map((row) => [...row])), { assumeSymmetric: true }).realEigenvalues;

/** Whether a symmetric matrix has no eigenvalue at or below `level`: only then has matrix − level a Cholesky factor. */
export function liesAbove(rows, level) {
  const factor = rows.map((row) => row.slice());
  return factor.every((row, i) => {
    row[i] -= level;
    for (let j = 0; j <= i; j++) {
      const other = factor[j];
      let value = row[j];
      for (let k = 0; k < j; k++) value -= row[k] * other[k];
      row[j] = j < i ? value / other[j] : Math.sqrt(value);
    }
    return row[i] > 0;
  });
}

export const bitsAt = (index, sites) => upTo(sites).map((q) => (index >> q) & 1);

export const amplitudesOf = (state) => upTo(2 ** state.sites).map((at) => state.amplitude(bitsAt(at, state.sites)).re);
