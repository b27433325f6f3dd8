// A circuit's state as a matrix product state, for src/simulator/chain.
export { allocate } from '../shared/memory';
export { seed } from '../shared/random';
export { openChain, setAngles, setFactor, setSite } from './chain';
export { addGradient, contract, energy, openEnergy, setCost } from './energy';
export { buildExact, openExact, setBranching, setStride } from './exact';
export { amplitude, openMeasurement, sample, updateGrams, writeMeans } from './measure';
export {
  applyFactor,
  beginSweep,
  cutSites,
  endSweep,
  kept,
  openTruncated,
  resetTruncated,
  widenGrams,
} from './truncated';
