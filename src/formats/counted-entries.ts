// The layout that .qs, MQLib, OR-Library and Gset share: `variables entries`, then lines `i j value`, counted from 1.
import type { Qubo } from '../qubo/qubo.js';
import type { FieldReader } from '../table/fields.js';
import { Entries, tooFewEntries, tooManyEntries, variableCount } from './qubo-entries.js';

const HEADER_LINE = ['variables', 'entries'];
const ENTRY_LINE = ['i', 'j', 'value'];

/** What an entry adds to the objective. */
export type EntryMeaning = (entries: Entries, i: number, j: number, value: number) => void;

/** An entry of a symmetric matrix Q in xᵀQx. Each pair is listed once, so an off-diagonal value counts twice. */
export const matrixEntry: EntryMeaning = (entries, i, j, value) => entries.add(i, j, (i === j ? 1 : 2) * value);

/** Reads a header and as many entries as it declares. With `last`, nothing may follow them. */
export function readCountedEntries(reader: FieldReader, meaning: EntryMeaning, last = true): Qubo {
  reader.next();
  reader.expect(HEADER_LINE);
  const size = variableCount(reader, reader.fields[0]);
  const declared = reader.whole(reader.fields[1], 'count of entries', 0, Infinity);
  const entries = new Entries();
  for (let count = 0; count < declared; count++) {
    if (!reader.next()) throw tooFewEntries(reader, count, declared);
    reader.expect(ENTRY_LINE);
    const i = reader.whole(reader.fields[0], 'variable', 1, size);
    const j = reader.whole(reader.fields[1], 'variable', 1, size);
    meaning(entries, i - 1, j - 1, reader.number(reader.fields[2], 'value'));
  }
  if (last && reader.next()) throw tooManyEntries(reader, declared);
  return entries.build(size, 0);
}
