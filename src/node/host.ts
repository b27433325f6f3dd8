import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { isMainThread, Worker } from 'node:worker_threads';
import type { Host } from '../core/host.js';
import { builtFile } from './built-files.js';
import { loadKernel } from './kernels.js';
import { WorkerThreads } from './threads/threads.js';

export const nodeHost: Host = {
  kernel: loadKernel,
  nextTurn: () => setImmediate(),
  cores: availableParallelism(),
  loadsAddOns: isMainThread,
  openThreads: (count, signal) => new WorkerThreads(count, signal),
  startStatevectorHelper(memory) {
    const helper = new Worker(builtFile('node/threads/statevector-helper.js'), { workerData: memory, execArgv: [] });
    helper.unref();
    return () => void helper.terminate();
  },
  warn: (message) => process.emitWarning(message, 'TensorfolioWarning'),
  readText: async (file) => (await import('./files.js')).readText(file),
  loadSolver: async (file) => (await import('./user-code/load-solver.js')).loadSolver(file),
  loadAnsatz: async (file) => (await import('./user-code/load-ansatz.js')).loadAnsatz(file),
};
