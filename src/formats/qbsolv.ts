// qbsolv's .qubo text: `p qubo topology variables diagonals couplers`, then lines `i j value`, counted from 0.
// Each value counts once, and a line that starts with `c` is a comment.
import { FieldReader } from '../table/fields.js';
import { Entries, tooFewEntries, tooManyEntries, variableCount, type QuboFile } from './qubo-entries.js';

const HEADER_LINE = ['p', 'qubo', 'topology', 'variables', 'diagonals', 'couplers'];
const ENTRY_LINE = ['i', 'j', 'value'];

function nextLine(reader: FieldReader): boolean {
  while (reader.next()) if (!/^c/i.test(reader.fields[0])) return true;
  return false;
}

/** Moves to the first line that is no comment, and says whether it starts as the header does. */
const findsHeader = (reader: FieldReader): boolean =>
  nextLine(reader) && /^p qubo$/i.test(reader.fields.slice(0, 2).join(' '));

export const isQbsolv = (text: string): boolean => findsHeader(new FieldReader(text, ''));

export function parseQbsolv(text: string, file: string): QuboFile {
  const reader = new FieldReader(text, file);
  if (!findsHeader(reader))
    throw reader.error(`the line "${HEADER_LINE.join(' ')}" is missing`, 'Add it, or name another format');
  reader.expect(HEADER_LINE);
  const size = variableCount(reader, reader.fields[3]);
  const declared =
    reader.whole(reader.fields[4], 'count of diagonals', 0, Infinity) +
    reader.whole(reader.fields[5], 'count of couplers', 0, Infinity);
  const entries = new Entries();
  for (let count = 0; count < declared; count++) {
    if (!nextLine(reader)) throw tooFewEntries(reader, count, declared);
    reader.expect(ENTRY_LINE);
    const i = reader.whole(reader.fields[0], 'variable', 0, size - 1);
    const j = reader.whole(reader.fields[1], 'variable', 0, size - 1);
    entries.add(i, j, reader.number(reader.fields[2], 'value'));
  }
  if (nextLine(reader)) throw tooManyEntries(reader, declared);
  return { qubo: entries.build(size, 0) };
}
