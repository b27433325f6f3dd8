import { availableParallelism } from 'node:os';
import { defineCommand } from '../command.js';
import { number, text } from '../../flags/flag.js';
import { inform, interruptible } from '../terminal.js';

const LOCAL_QUEUE = 'redis://127.0.0.1:6379';

export const command = defineCommand({
  flags: {
    queue: text('<url>', `the Redis address (default: "${LOCAL_QUEUE}")`),
    threads: number('<count>', 'cells at a time; default: the number of cores'),
  },
  examples: ['worker --queue redis://head-node:6379'],
  async action(flags) {
    const { serveQueue } = await import('../../node/grids/queue-worker.js');
    const { validate } = await import('../../core/validate.js');
    const { runSettingsSchema } = await import('../../solver/run-solver.js');
    const { threads = availableParallelism() } = validate(runSettingsSchema, flags);
    await serveQueue(flags.queue ?? LOCAL_QUEUE, threads, interruptible(), inform);
  },
});
