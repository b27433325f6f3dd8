// QOBLIB's .qs text: `variables entries`, then lines `i j value` of a symmetric matrix, counted from 1.
// Each pair is listed once, so an off-diagonal value counts twice.
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { quboRows, type Qubo } from '../qubo/qubo.js';
import { FieldReader } from '../table/fields.js';
import { Entries } from './qubo-entries.js';

const HEADER_LINE = ['variables', 'entries'];
const ENTRY_LINE = ['i', 'j', 'value'];

export function parseQs(text: string, file: string): Qubo {
  let offset = 0;
  const reader: FieldReader = new FieldReader(text, file, (comment) => {
    const value = /^ObjectiveOffset\b[\s:=]*(.*)/is.exec(comment)?.[1];
    if (value !== undefined) offset = reader.number(value, 'offset');
  });
  reader.next();
  reader.expect(HEADER_LINE);
  const size = reader.whole(reader.fields[0], 'count of variables', 1, Infinity);
  checkLimit(size, LIMITS.variables, 'variables', 'Split the problem', { file, line: reader.line });
  const declared = reader.whole(reader.fields[1], 'count of entries', 0, Infinity);
  const entries = new Entries();
  let count = 0;
  for (; reader.next(); count++) {
    reader.expect(ENTRY_LINE);
    if (count === declared)
      throw reader.error(`there are more entries than the ${declared} declared`, 'Correct the count');
    const i = reader.whole(reader.fields[0], 'variable', 1, size);
    const j = reader.whole(reader.fields[1], 'variable', 1, size);
    entries.add(i - 1, j - 1, (i === j ? 1 : 2) * reader.number(reader.fields[2], 'value'));
  }
  if (count < declared)
    throw reader.error(
      `the file ends after ${count} of its ${declared} entries`,
      'Fetch it again, or correct the count',
    );
  return entries.build(size, offset);
}

/** The header needs the count of entries, so the rows are worked out twice rather than held. */
export function* writeQs(qubo: Qubo): Generator<string> {
  let count = 0;
  for (const { linear, couplings } of quboRows(qubo)) count += Number(linear !== 0) + couplings.length;
  yield `# ObjectiveOffset ${qubo.offset}\n# Vars Non-zeros\n${qubo.size} ${count}\n`;
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    const own = linear === 0 ? '' : `${bit + 1} ${bit + 1} ${linear}\n`;
    yield own + couplings.map(([other, value]) => `${bit + 1} ${other + 1} ${value / 2}\n`).join('');
  }
}
