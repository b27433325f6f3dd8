import { availableParallelism } from 'node:os';
import { validate } from '../core/validate.js';
import { serveQueue } from '../node/runs/queue-worker.js';
import { runSettingsSchema } from '../solver/run-solver.js';
import type { Flags } from './flag-kinds.js';
import { inform, interruptible } from './terminal.js';

export async function run(flags: Flags): Promise<void> {
  const { threads = availableParallelism() } = validate(runSettingsSchema, flags);
  await serveQueue(flags.queue, threads, interruptible(), inform);
}
