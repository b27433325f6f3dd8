// Does the work behind the views. Only the first view's task and kernel are loaded at the start.
import { market } from '../tasks/market.js';
import type { sortFiles } from '../tasks/sort-files.js';
import { serve, type Task } from './protocol.js';
import { useWebHost } from './use-web-host.js';

let allKernels: Promise<void> | undefined;

const lazily =
  <Input, Output>(load: () => Promise<Task<Input, Output>>): Task<Input, Output> =>
  async (input, context) => {
    const [task] = await Promise.all([load(), (allKernels ??= useWebHost())]);
    return task(input, context);
  };

const tasks = {
  market,
  sortFiles: async (input: Parameters<typeof sortFiles>[0]) =>
    (await import('../tasks/sort-files.js')).sortFiles(input),
  asRead: lazily(async () => (await import('../tasks/as-read.js')).asRead),
  race: lazily(async () => (await import('../tasks/race.js')).race),
  tables: lazily(async () => (await import('../tasks/tables.js')).tables),
  solverForms: lazily(async () => (await import('../tasks/solver-forms.js')).solverForms),
  ansatzNames: lazily(async () => (await import('../tasks/circuit.js')).ansatzNames),
  contexts: lazily(async () => (await import('../tasks/circuit.js')).contexts),
  drawing: lazily(async () => (await import('../tasks/circuit.js')).drawing),
  train: lazily(async () => (await import('../tasks/train.js')).train),
  trade: lazily(async () => (await import('../tasks/trade.js')).trade),
  stored: lazily(async () => (await import('../tasks/stored.js')).stored),
};

export type ViewTasks = typeof tasks;

serve(tasks, useWebHost(['distances']));
