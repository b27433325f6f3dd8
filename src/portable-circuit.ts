// The names of `tensorfolio/circuit`, which `tensorfolio/browser` has too. Each is a promise: test/index.test.ts pins them.
export type { Ansatz, AnsatzContext } from './circuit/ansatz.js';
export { Circuit } from './circuit/circuit.js';
export { drawSvg } from './circuit/draw-svg.js';
export { draw } from './circuit/draw.js';
export { fromQasm } from './circuit/read-qasm.js';
export { toQasm } from './circuit/write-qasm.js';
export type { CircuitState } from './simulator/circuit-state.js';
export { compile, gradient, simulate, type Compiled, type SimulateOptions } from './simulator/simulate.js';
export type { Observable } from './state/observable.js';
export type { State } from './state/state.js';
