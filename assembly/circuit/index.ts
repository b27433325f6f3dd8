// A circuit's state as a matrix product state, for src/simulator/chain.
export { allocate } from '../shared/memory';
export { seed } from '../shared/random';
export { openChain, setAngles, setFactor, setSite } from './chain';
export { addGradient, energy, openEnergy, setMpo } from './energy';
export { buildExact, openExact, setBranching, setStride } from './exact';
export { amplitude, openMeasurement, sample, updateGrams, writeMeans } from './measure';
export { buildTruncated, openTruncated } from './truncated';
