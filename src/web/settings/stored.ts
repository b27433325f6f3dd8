// The settings of File, which is the command `solve` on a problem file, or `score` if a result stands beside it.
import { plainChoices, typedOf, type Field, type Values } from './field.js';
import type { Files } from './files.js';
import { QUBO_FORM, SEED, TIME_LIMIT } from './problem.js';
import { filesOf, type Request } from './request.js';

export const storedFields = (solvers: string[]): Field[] => [
  { key: 'solver', label: 'Solver', initial: 'auto', choices: plainChoices(['auto', ...solvers]) },
  ...[SEED, TIME_LIMIT, ...QUBO_FORM],
];

/** A result file is shown as it is, so the settings count only without one. */
export const storedRequest = (values: Values, files: Files): Request => ({
  typed: files.stored ? {} : typedOf(storedFields([]), values),
  files: filesOf(files, 'problem', 'stored'),
  unapplied: [],
});
