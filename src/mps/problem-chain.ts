import type { Chain } from '../tensor/chain.js';
import type { DiagonalMpo } from '../tensor/diagonal-mpo.js';
import type { ShouldStop } from '../tensor/dmrg-engine.js';
import type { Tensor } from '../tensor/mps.js';
import type { TensorState } from '../tensor/tensor-state.js';

/** A chain that an anneal can sweep, with the way back. */
export interface SweptChain extends Chain {
  /** The answer that the sites' levels stand for. */
  decode(levels: Int32Array): Int32Array;
  /** Where the sites are the bits of a QUBO: those bits in their own order, and their energy. */
  qubo?: { bitsOf(levels: Int32Array): Uint8Array; energy(bits: ArrayLike<number>): number };
  /** Where a cap on turnover is kept by prices: the objective at some prices, and a right-canonical state's likeliest plans within it. */
  cap?: {
    priced(prices: number[]): DiagonalMpo;
    read(tensors: Tensor[], shouldStop: ShouldStop): Promise<Int32Array[]>;
  };
}

/** A whole problem as a chain. */
export interface ProblemChain extends SweptChain {
  /** A state of the chain as users get it, with the mean of each holding, period by period, or of each bit of a bare QUBO. */
  opened(tensors: Tensor[]): { state: TensorState; means: number[] };
}
