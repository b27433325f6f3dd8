/**
 * The library for Node: problems, solvers and studies, with threads, files, clouds and grids.
 *
 * @module tensorfolio
 */
import { useHost } from './core/host.js';
import { nodeHost } from './node/host.js';

useHost(nodeHost);

export * from './portable.js';

// The public names that need Node. Each is a promise: test/index.test.ts pins them.
export { type ReadProblemOptions } from './formats/problem-text.js';
export type { Inspection } from './market/inspection.js';
export { openCloud, type CloudSettings } from './node/cloud/open-cloud.js';
export { inspectPrices, readForecasts, readPrices } from './node/read-prices.js';
export { readOrLibrary, readProblem } from './node/read-problem.js';
export { runExperiment, type RunOptions } from './node/grids/run-experiment.js';
export { type RunSummary } from './study/run-summary.js';
