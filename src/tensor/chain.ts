import { range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Mpo } from './mpo.js';

/**
 * A problem as a chain of sites. If `charged`, a site in level s links charge q on its left to q + s − drop on its
 * right, and the bond there has charges 0 … sectors − 1. Otherwise every bond has the one charge 0.
 */
export interface Chain {
  charged: boolean;
  sites: { levels: number; drop: number; sectors: number }[];
  /** The objective is constant + unit · H, where `unit` is the typical gain from changing one site. */
  mpo: Mpo;
  constant: number;
  unit: number;
  /** The answer that the sites' levels stand for. */
  decode(levels: Int32Array): Int32Array;
}

/** One site of a state with a single bond state for each of `charges`: amplitudes[state · levels + s]. */
export interface StartingSite {
  charges: Int32Array;
  amplitudes: Float64Array;
}

/** The starting state spreads over at most this many sectors of a bond, the middle ones. */
export const STARTING_SECTORS = 16;

/** A random positive vector for each sector. Vectors in different sectors are orthogonal, so it is left-canonical. */
export function randomState(chain: Chain, random: Random): StartingSite[] {
  let behind = new Set([0]);
  return chain.sites.map(({ levels, drop, sectors }) => {
    const allowed = (charge: number, s: number): boolean => behind.has(charge - Number(chain.charged) * s + drop);
    const fromMiddle = (charge: number): number => Math.abs(charge - (sectors - 1) / 2);
    const charges = range(sectors)
      .filter((charge) => range(levels).some((s) => allowed(charge, s)))
      .sort((a, b) => fromMiddle(a) - fromMiddle(b))
      .slice(0, STARTING_SECTORS)
      .sort((a, b) => a - b);
    const amplitudes = charges.flatMap((charge) => {
      const vector = range(levels).map((s) => (allowed(charge, s) ? 0.5 + random.uniform() : 0));
      const norm = Math.hypot(...vector);
      return vector.map((amplitude) => amplitude / norm);
    });
    behind = new Set(charges);
    return { charges: Int32Array.from(charges), amplitudes: Float64Array.from(amplitudes) };
  });
}
