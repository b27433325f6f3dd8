// dimod's COO text: lines `i j bias`, counted from 0, with `i i` for a linear term.
// The format has no offset, so that travels in a comment, which dimod passes over.
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { quoted } from '../core/wording.js';
import { quboRows, type Qubo } from '../qubo/qubo.js';
import { FieldReader } from '../table/fields.js';
import { OriginComments } from './origin-comments.js';
import { Entries, spinsToBits, type QuboFile } from './qubo-entries.js';

const ENTRY_LINE = ['i', 'j', 'bias'];

export const NO_VARTYPE =
  'It has no "# vartype=" line, so its variables were read as bits, 0 or 1. If they are spins, give --input-format coo-spin.';

export const hasVartype = (text: string): boolean => /vartype ?[:=]/i.test(text);

/** Without a `vartype` comment the variables are bits, unless `areSpins`. */
export function parseCoo(text: string, file: string, areSpins = false): QuboFile {
  let [offset, size, spins] = [0, 0, areSpins];
  const comments = new OriginComments();
  const reader: FieldReader = new FieldReader(text, file, (comment) => {
    const vartype = /vartype ?[:=]\s*([\w.-]*)/i.exec(comment)?.[1].toUpperCase();
    if (vartype !== undefined && vartype !== 'BINARY' && vartype !== 'SPIN')
      throw reader.error(`the vartype ${quoted(vartype)} is unknown`, 'Write BINARY or SPIN');
    if (areSpins && vartype === 'BINARY')
      throw reader.error('the file says that its variables are bits', 'Leave out --input-format coo-spin');
    if (vartype) spins = vartype === 'SPIN';
    const constant = /^offset ?[:=]\s*(.*)/is.exec(comment)?.[1];
    if (constant !== undefined) offset = reader.number(constant, 'offset');
    comments.read(comment, reader);
  });
  const entries = new Entries();
  while (reader.next()) {
    reader.expect(ENTRY_LINE);
    const i = reader.whole(reader.fields[0], 'variable', 0, Infinity);
    const j = reader.whole(reader.fields[1], 'variable', 0, Infinity);
    size = Math.max(size, i + 1, j + 1);
    checkLimit(size, LIMITS.variables, 'variables', 'Number them from 0, without gaps', { file, line: reader.line });
    entries.add(i, j, reader.number(reader.fields[2], 'bias'));
  }
  if (size === 0) throw reader.error('the file has no entries', 'Write or fetch it again');
  const read = entries.build(size, offset);
  return { qubo: spins ? spinsToBits(read) : read, ...comments.found(size, reader) };
}

/** The shortest exact digits, with no exponent: dimod silently drops a line that has one. */
function plainDecimal(value: number): string {
  const text = String(value);
  if (!text.includes('e')) return text;
  const [mantissa, power] = text.split('e');
  const [sign, digits, exponent] = [value < 0 ? '-' : '', mantissa.replace(/\D/g, ''), Number(power)];
  return sign + (exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${digits}` : digits.padEnd(exponent + 1, '0'));
}

/** Every variable gets a linear line, even of 0, since the lines alone give the size. */
export function* writeCoo(qubo: Qubo, comments = ''): Generator<string> {
  yield `# vartype=BINARY\n# offset=${plainDecimal(qubo.offset)}\n${comments}`;
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    yield [[bit, linear], ...couplings].map(([other, value]) => `${bit} ${other} ${plainDecimal(value)}\n`).join('');
  }
}
