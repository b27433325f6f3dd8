// dimod's COO text: lines `i j bias`, counted from 0, with `i i` for a linear term.
// The format has no offset, so that travels in a comment, which dimod passes over.
import { sum } from '../core/arrays.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { quoted } from '../core/wording.js';
import { flatQubo, quboRows, type Qubo } from '../qubo/qubo.js';
import { FieldReader } from '../table/fields.js';
import { Entries } from './qubo-entries.js';

const ENTRY_LINE = ['i', 'j', 'bias'];

/** Rewrites biases on spins as biases on bits, by dimod's rule s = 2x − 1. */
function spinsToBits({ offset, linear: fields, pairs }: Qubo): Qubo {
  const { start, value } = pairs;
  return flatQubo(
    offset - sum(fields) + sum(value) / 2,
    fields.map((field, i) => 2 * field - 2 * sum(value.subarray(start[i], start[i + 1]))),
    { ...pairs, value: value.map((coupling) => 4 * coupling) },
  );
}

/** Without a `vartype` comment the variables are BINARY. */
export function parseCoo(text: string, file: string): Qubo {
  let [offset, size, spins] = [0, 0, false];
  const reader: FieldReader = new FieldReader(text, file, (comment) => {
    const vartype = /vartype ?[:=]\s*([\w.-]*)/i.exec(comment)?.[1].toUpperCase();
    if (vartype !== undefined && vartype !== 'BINARY' && vartype !== 'SPIN')
      throw reader.error(`the vartype ${quoted(vartype)} is unknown`, 'Write BINARY or SPIN');
    if (vartype) spins = vartype === 'SPIN';
    const constant = /^offset ?[:=]\s*(.*)/is.exec(comment)?.[1];
    if (constant !== undefined) offset = reader.number(constant, 'offset');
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
  const read = entries.build(size, offset);
  return spins ? spinsToBits(read) : read;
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
export function* writeCoo(qubo: Qubo): Generator<string> {
  yield `# vartype=BINARY\n# offset=${plainDecimal(qubo.offset)}\n`;
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    yield [[bit, linear], ...couplings].map(([other, value]) => `${bit} ${other} ${plainDecimal(value)}\n`).join('');
  }
}
