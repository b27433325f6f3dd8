import type { Qubo } from '../qubo/qubo.js';
import { FieldReader } from '../table/fields.js';
import { parseCoo } from './coo.js';
import { parseQs } from './qs.js';

/** Reads a QUBO file. Its first line of numbers tells the format: two in .qs, three in COO. */
export function parseQubo(text: string, file: string): Qubo {
  const first = new FieldReader(text, file);
  first.next();
  const numbers = Number.isInteger(Number(first.fields[0])) ? first.fields.length : 0;
  if (numbers === 2) return parseQs(text, file);
  if (numbers === 3) return parseCoo(text, file);
  throw first.error(
    'this is not a problem file (JSON), nor a QUBO as .qs or COO text',
    'If it holds prices, turn them into a problem with `tensorfolio prepare`',
  );
}
