// OR-Library's bqp files: the number of problems, then each as `variables entries` and the entries of its matrix.
import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import { FieldReader } from '../table/fields.js';
import { matrixEntry, readCountedEntries } from './counted-entries.js';
import type { QuboFile } from './qubo-entries.js';

/** Reads problem number `instance`, from 1. */
export function parseBqp(text: string, file: string, instance = 1): QuboFile {
  const reader = new FieldReader(text, file);
  reader.next();
  reader.expect(['problems']);
  const problems = reader.whole(reader.fields[0], 'count of problems', 1, Infinity);
  if (instance > problems)
    throw new InputError({
      path: 'instance',
      cause: `${file} holds ${counted(problems, 'problem')}`,
      fix: `Give a number from 1 to ${problems}`,
    });
  for (let skipped = 1; skipped < instance; skipped++) readCountedEntries(reader, () => undefined, false);
  return {
    qubo: readCountedEntries(reader, matrixEntry, instance === problems),
    notes: problems > 1 ? [`This is problem ${instance} of the file's ${problems}; --instance chooses another.`] : [],
  };
}
