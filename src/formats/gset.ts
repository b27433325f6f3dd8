// A graph as Gset and MQLib's max-cut files have it: `nodes edges`, then lines `i j weight`. A node's bit is its side.
import { FieldReader } from '../table/fields.js';
import { readCountedEntries, type EntryMeaning } from './counted-entries.js';
import type { QuboFile } from './qubo-entries.js';

/** An edge is cut if x_i + x_j − 2 x_i x_j is 1. A loop is never cut. */
const edge: EntryMeaning = (entries, i, j, weight) => {
  if (i === j) return;
  entries.add(i, i, weight);
  entries.add(j, j, weight);
  entries.add(i, j, -2 * weight);
};

export function parseGset(text: string, file: string): QuboFile {
  return { qubo: readCountedEntries(new FieldReader(text, file), edge) };
}
