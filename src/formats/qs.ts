// QOBLIB's .qs text: `variables entries`, then lines `i j value` of a symmetric matrix, counted from 1.
// Each pair is listed once, so an off-diagonal value counts twice. MQLib's QUBO files have this layout too.
import { quboRows, type Qubo } from '../qubo/qubo.js';
import { FieldReader } from '../table/fields.js';
import { matrixEntry, readCountedEntries } from './counted-entries.js';
import { OriginComments } from './origin-comments.js';
import type { QuboFile } from './qubo-entries.js';

export function parseQs(text: string, file: string): QuboFile {
  let offset = 0;
  const comments = new OriginComments();
  const reader: FieldReader = new FieldReader(text, file, (comment) => {
    const value = /^ObjectiveOffset\b[\s:=]*(.*)/is.exec(comment)?.[1];
    if (value !== undefined) offset = reader.number(value, 'offset');
    comments.read(comment, reader);
  });
  const qubo = readCountedEntries(reader, matrixEntry);
  return { qubo: { ...qubo, offset }, ...comments.found(qubo.size, reader) };
}

/** The header needs the count of entries, so the rows are worked out twice rather than held. */
export function* writeQs(qubo: Qubo, comments = ''): Generator<string> {
  let count = 0;
  for (const { linear, couplings } of quboRows(qubo)) count += Number(linear !== 0) + couplings.length;
  yield `# ObjectiveOffset ${qubo.offset}\n${comments}# Vars Non-zeros\n${qubo.size} ${count}\n`;
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    const own = linear === 0 ? '' : `${bit + 1} ${bit + 1} ${linear}\n`;
    yield own + couplings.map(([other, value]) => `${bit + 1} ${other + 1} ${value / 2}\n`).join('');
  }
}
