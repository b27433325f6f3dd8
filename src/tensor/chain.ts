import { DONE, START, type DiagonalMpo, type SparseEntry } from './diagonal-mpo.js';

/**
 * One site of a chain. Every bond has labels 0, 1, …, which stand for the values of the conserved charges to its
 * left; the two ends of the chain have only label 0. Where a chain repeats itself, its repeats share their sites.
 */
export interface Site {
  levels: number;
  /** [label on the left · levels + level]: the label on the right, or −1 if no allowed state goes that way. */
  links: Int32Array;
  labelsAfter: number;
  /** The sparse MPO at this site. START and DONE pass through without an entry. */
  sparse: SparseEntry[];
}

/** A Hamiltonian on a chain of sites: constant + unit · (diagonal objective + the sites' sparse MPO). */
export interface Chain {
  sites: Site[];
  objective: DiagonalMpo;
  constant: number;
  /** The typical gain from changing one site, in the units of the energy. */
  unit: number;
  /** Whether the sparse MPO is only a driver, which the eigensolver's preconditioner can then leave out. */
  isDriver: boolean;
}

/** A site without labels: every level keeps label 0. */
export const freeSite = (levels: number, sparse: SparseEntry[]): Site => ({
  levels,
  links: new Int32Array(levels),
  labelsAfter: 1,
  sparse,
});

/** A qubit's part of the driver −Σ X. */
export const FLIP: SparseEntry[] = [0, 1].map((ket) => ({
  left: START,
  right: DONE,
  bra: 1 - ket,
  ket,
  value: 1,
  driven: true,
}));

/** A site's links, seen from the right. */
export function reversedLinks({ levels, links, labelsAfter }: Site): Int32Array {
  const reversed = new Int32Array(labelsAfter * levels).fill(-1);
  for (let before = 0, at = 0; at < links.length; before++) {
    for (let s = 0; s < levels; s++, at++) if (links[at] >= 0) reversed[links[at] * levels + s] = before;
  }
  return reversed;
}
