/**
 * Matrix product states and operators, and DMRG, for Node. In a page, take the same names from `tensorfolio/browser`.
 *
 * @module tensorfolio/tensor
 */
import { useHost } from './core/host.js';
import { nodeHost } from './node/host.js';

useHost(nodeHost);

export * from './portable-tensor.js';
