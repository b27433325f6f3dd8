import { receiveMessageOnPort } from 'node:worker_threads';
import { InputError } from '../core/errors.js';
import { builtFile } from '../core/kernel.js';
import type { Job, Reply } from './pool.js';

/** The entry point of every thread in a WorkerPool. */
export default async function work({ module, name, input, stop }: Job): Promise<Reply> {
  const controller = new AbortController();
  if (receiveMessageOnPort(stop)) controller.abort();
  stop.once('message', () => controller.abort());
  try {
    const exported = await import(builtFile(module).href);
    return { output: await exported[name](input, controller.signal) };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.fault };
    throw error;
  } finally {
    stop.close();
  }
}
