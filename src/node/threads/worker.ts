// The entry point of every thread that runs jobs.
import { receiveMessageOnPort } from 'node:worker_threads';
import { InputError } from '../../core/errors.js';
import { useHost, type Job, type JobName } from '../../core/host.js';
import { nodeHost } from '../host.js';
import type { Reply, Request } from './threads.js';

useHost(nodeHost);

/** Each job's module is loaded when a thread first needs it. */
const JOBS: Record<JobName, () => Promise<Job<never, unknown>>> = {
  'tabu sweeps': async () => (await import('../../classical/search/pool-sweeps.js')).tabuSweeps,
  'transfer walks': async () => (await import('../../classical/search/transfer-walks.js')).transferWalks,
  'support walk': async () => (await import('../../classical/search/support-walk.js')).supportWalk,
  'tree search': async () => (await import('../../classical/exact/tree-search.js')).treeSearch,
  'holding tree': async () => (await import('../../classical/exact/holding-tree.js')).holdingTree,
  'flip reads': async () => (await import('../../classical/annealing/reads.js')).flipReads,
  'period circuits': async () => (await import('../../vqe/periods/round.js')).periodCircuits,
  'side anneals': async () => (await import('../../mps/side-anneals.js')).sideAnneals,
  'comparison cell': async () => (await import('../../study/cell.js')).comparisonCell,
  'comparison bound': async () => (await import('../../study/cell.js')).comparisonBound,
  'ansatz trial': async () => (await import('../../study/ansatze/trial.js')).ansatzTrial,
  'ansatz diagnosis': async () => (await import('../../study/ansatze/diagnostics.js')).ansatzDiagnosis,
  'grid cell': async () => (await import('../grids/grid-cell.js')).gridCell,
};

/** What a worker thread does with each request. */
export default async function work({ name, input, stop }: Request): Promise<Reply> {
  const controller = new AbortController();
  if (receiveMessageOnPort(stop)) controller.abort();
  stop.once('message', () => controller.abort());
  try {
    const job = await JOBS[name]();
    return { output: await job.run(input as never, controller.signal) };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.fault };
    throw error;
  } finally {
    stop.close();
  }
}
