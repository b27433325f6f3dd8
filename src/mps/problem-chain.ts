import type { Chain } from '../tensor/chain.js';

/** A problem as a chain, with the way back. */
export interface ProblemChain extends Chain {
  /** The answer that the sites' levels stand for. */
  decode(levels: Int32Array): Int32Array;
  /** The energy of those levels, where they are the bits of a QUBO. */
  energy?: (bits: ArrayLike<number>) => number;
}
