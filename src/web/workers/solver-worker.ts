// Runs one solver of a comparison, or finds the bound beside it.
import { comparisonBound } from '../../study/cell.js';
import { entrant } from '../tasks/entrant.js';
import { serve, type TaskContext } from './protocol.js';
import { useWebHost } from './use-web-host.js';

const tasks = {
  entrant,
  bound: async (input: Parameters<typeof comparisonBound.run>[0], { signal }: TaskContext<unknown>) =>
    comparisonBound.run(input, signal),
};

export type SolverTasks = typeof tasks;

serve(tasks, useWebHost());
