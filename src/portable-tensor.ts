// The names of `tensorfolio/tensor`, which `tensorfolio/browser` has too. Each is a promise: test/index.test.ts pins them.
export type { Observable } from './state/observable.js';
export type { State } from './state/state.js';
export type { DmrgOptions, SweepRecord } from './tensor/dmrg-options.js';
export { dmrg, type DmrgResult } from './tensor/dmrg.js';
export { Mpo } from './tensor/mpo.js';
export type { TensorState } from './tensor/tensor-state.js';
export { toCircuit, type PreparingCircuit } from './tensor/to-circuit.js';
