// The statevector simulator's kernel, called from src/simulator/workspace.ts. Threads share its memory.
import { phase, phaseOverlap, weightByEnergy } from './diagonal';
import { complexPair, gather, realPair, realQuad, realScalarPair } from './gates';
import { productDiagonal, tripleTurn } from './layers';
import { Kind, Operation } from './operation';
import { complexOverlap, realOverlap, realQuadOverlap, realScalarOverlap } from './overlaps';
import { complexListed, complexListedOverlap, interleave, realListed, realListedUndo } from './subspace';

export { addEnergies, sample, shiftEnergies } from './diagonal';
export { fillBins, narrowRange, openBins } from './quantile';
export { applyString } from './strings';
export { basisState, link, listEnergies, positionOf, reached, startSubspace } from './subspace';

/** Each operation has four doubles of sums. */
const SUMS_BYTES = 32;

// prettier-ignore
function execute(op: Operation, from: usize, to: usize, sums: usize): void {
  switch (op.kind) {
    case Kind.Clear: return memory.fill(op.state + (from << 4), 0, (to - from) << 4);
    case Kind.RealPair: return realPair(op, from, to);
    case Kind.RealScalarPair: return realScalarPair(op, from, to);
    case Kind.RealQuad: return realQuad(op, from, to);
    case Kind.ComplexPair: return complexPair(op, from, to);
    case Kind.TripleTurn: return tripleTurn(op, from, to);
    case Kind.ProductDiagonal: return productDiagonal(op, from, to);
    case Kind.RealOverlap: return realOverlap(op, from, to, sums);
    case Kind.RealScalarOverlap: return realScalarOverlap(op, from, to, sums);
    case Kind.RealQuadOverlap: return realQuadOverlap(op, from, to, sums);
    case Kind.ComplexOverlap: return complexOverlap(op, from, to, sums);
    case Kind.Gather: return gather(op, from, to);
    case Kind.Phase: return phase(op, from, to);
    case Kind.PhaseOverlap: return phaseOverlap(op, from, to, sums);
    case Kind.WeightByEnergy: return weightByEnergy(op, from, to, sums);
    case Kind.RealListed: return realListed(op, from, to);
    case Kind.Interleave: return interleave(op, from, to);
    case Kind.RealListedUndo: return realListedUndo(op, from, to, sums);
    case Kind.ComplexListed: return complexListed(op, from, to);
    case Kind.ComplexListedOverlap: return complexListedOverlap(op, from, to, sums);
  }
}

/**
 * Cuts each operation's loop into `blocks` equal slices, and runs every operation on one slice before going to the
 * next, so that a slice of the state stays in the cache. Each operation adds to its own four doubles of `sums`.
 */
export function runBlocks(
  program: usize,
  operations: u32,
  blocks: u32,
  firstBlock: u32,
  endBlock: u32,
  sums: usize,
): void {
  memory.fill(sums, 0, operations * SUMS_BYTES);
  for (let block = firstBlock; block < endBlock; block++) {
    for (let k: u32 = 0; k < operations; k++) {
      const op = changetype<Operation>(program + k * offsetof<Operation>());
      const count = <u64>op.iterations;
      execute(op, <usize>((count * block) / blocks), <usize>((count * (block + 1)) / blocks), sums + k * SUMS_BYTES);
    }
  }
}
