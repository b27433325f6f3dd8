import { quboRows, type Qubo } from './qubo.js';

/** E(s) = offset + Σ_i fields_i s_i + Σ couplings J s_i s_j, with s = 1 − 2x: bit 0 is spin +1, the eigenvalue of Z. */
export interface Ising {
  offset: number;
  fields: number[];
  couplings: [i: number, j: number, value: number][];
}

/** The same energy over spins s = 1 − 2x, so that bit 0 is spin +1. For a problem, give it `toQubo(problem).qubo`. */
export function toIsing(qubo: Qubo): Ising {
  const ising: Ising = { offset: qubo.offset, fields: new Array<number>(qubo.size).fill(0), couplings: [] };
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    ising.offset += linear / 2;
    ising.fields[bit] -= linear / 2;
    for (const [other, value] of couplings) {
      ising.offset += value / 4;
      ising.fields[bit] -= value / 4;
      ising.fields[other] -= value / 4;
      ising.couplings.push([bit, other, value / 4]);
    }
  }
  return ising;
}
