import { phase, phaseOverlap, weigh } from './diagonal';
import { complexPair, gather, realPair, realQuad, realScalarPair } from './gates';
import { kind, RECORD, state } from './operation';
import { complexOverlap, realOverlap, realQuadOverlap, realScalarOverlap } from './overlaps';
import { complexListed, complexListedOverlap, interleave, realListed, realListedUndo } from './subspace';

export { energyQuantile, fillEnergies, sample } from './diagonal';
export { basisState, link, listEnergies, positionOf, reached, startSubspace } from './subspace';

/** The kinds are numbered as in src/vqe/workspace.ts. */
// prettier-ignore
function execute(op: usize, from: usize, to: usize, sums: usize): void {
  switch (kind(op)) {
    case 0: return memory.fill(state(op) + (from << 4), 0, (to - from) << 4);
    case 1: return realPair(op, from, to);
    case 2: return realScalarPair(op, from, to);
    case 3: return realQuad(op, from, to);
    case 4: return complexPair(op, from, to);
    case 5: return realOverlap(op, from, to, sums);
    case 6: return realScalarOverlap(op, from, to, sums);
    case 7: return realQuadOverlap(op, from, to, sums);
    case 8: return complexOverlap(op, from, to, sums);
    case 9: return gather(op, from, to);
    case 10: return phase(op, from, to);
    case 11: return phaseOverlap(op, from, to, sums);
    case 12: return weigh(op, from, to, sums);
    case 13: return realListed(op, from, to);
    case 14: return interleave(op, from, to);
    case 15: return realListedUndo(op, from, to, sums);
    case 16: return complexListed(op, from, to);
    case 17: return complexListedOverlap(op, from, to, sums);
  }
}

/**
 * Cuts each operation's turns into `blocks` equal slices, and runs every operation on one slice before going to the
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
  memory.fill(sums, 0, operations << 5);
  for (let block = firstBlock; block < endBlock; block++) {
    for (let k: u32 = 0; k < operations; k++) {
      const op = program + k * RECORD;
      const turns = <u64>load<u32>(op, 24);
      execute(op, <usize>((turns * block) / blocks), <usize>((turns * (block + 1)) / blocks), sums + (k << 5));
    }
  }
}
