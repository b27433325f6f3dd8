/**
 * Circuits, OpenQASM, drawings and the simulator, for Node. In a page, take the same names from `tensorfolio/browser`.
 *
 * @module tensorfolio/circuit
 */
import { useHost } from './core/host.js';
import { nodeHost } from './node/host.js';

useHost(nodeHost);

export * from './portable-circuit.js';
