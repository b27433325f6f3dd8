// The settings of File, which is the command `solve` on a problem file, or `score` if a result stands beside it.
import { QUBO_FORMATS } from '../../qubo/origin.js';
import { plainChoices, typedOf, type Field, type Values } from './field.js';
import type { Files } from './files.js';
import { QUBO_FORM, SEED, TIME_LIMIT } from './problem.js';
import { filesOf, type Request } from './request.js';

export const QUBO_READING: Field[] = [
  {
    key: 'inputFormat',
    label: 'Format',
    choices: [['', 'as the file shows'], ...plainChoices(Object.keys(QUBO_FORMATS))],
    help: 'mqlib and gset look like qs, so name them.',
  },
  { key: 'instance', label: 'Instance', placeholder: '1', help: 'Which problem of an OR-Library file.' },
  { key: 'maximise', label: 'Maximise', kind: 'toggle', initial: 'off' },
];

export const storedFields = (solvers: string[]): Field[] => [
  { key: 'solver', label: 'Solver', initial: 'auto', choices: plainChoices(['auto', ...solvers]) },
  ...[SEED, TIME_LIMIT, ...QUBO_FORM],
];

/** A result file is shown as it is, so the solver's settings count only without one. */
export const storedRequest = (values: Values, files: Files): Request => ({
  typed: typedOf([...QUBO_READING, ...(files.stored ? [] : storedFields([]))], values),
  files: filesOf(files, 'problem', 'stored'),
  unapplied: [],
});
