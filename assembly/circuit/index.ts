// A circuit's state as a matrix product state, for src/simulator/chain.
export { allocate } from '../shared/memory';
export { seed } from '../shared/random';
export { openChain, setAngles, setFactor, setSite, tensorAt } from './chain';
export { addGradient, contract, energy, openEnergy, setCost } from './energy';
export { buildExact, openExact, setBranching, setStride } from './exact';
export { addFidelityGradient, setAnchor } from './fidelity';
export { eigenvectors } from './hermitian';
export { chainWeights, matrixWeights } from './schmidt';
export { addStringsGradient, expectStrings, weighStrings } from './strings';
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
