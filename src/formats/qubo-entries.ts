import { sum } from '../core/arrays.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import type { QuboOrigin } from '../qubo/origin.js';
import { flatQubo, type Qubo } from '../qubo/qubo.js';
import { SparseBuilder } from '../qubo/sparse.js';
import type { FieldReader } from '../table/fields.js';

/** What the reader of one format finds in a file. */
export interface QuboFile extends Partial<Omit<QuboOrigin, 'input'>> {
  /** The objective, as the file states it. */
  qubo: Qubo;
  /** Whether `convert` wrote the file as the negation of a problem that is maximised. */
  negated?: boolean;
  /** Whether the file itself says that it is maximised. */
  maximised?: boolean;
}

/** Collects the entries of a QUBO file in any order; repeated ones add up. */
export class Entries {
  private readonly diagonal = new Map<number, number>();
  private readonly pairs = new SparseBuilder();

  add(i: number, j: number, value: number): void {
    if (i === j) this.diagonal.set(i, (this.diagonal.get(i) ?? 0) + value);
    else this.pairs.add(i, j, value);
  }

  build(size: number, offset: number): Qubo {
    const linear = new Float64Array(size);
    for (const [i, value] of this.diagonal) linear[i] = value;
    return flatQubo(offset, linear, this.pairs.build(size));
  }
}

/** Rewrites biases on spins as biases on bits, by dimod's rule s = 2x − 1. */
export function spinsToBits({ offset, linear: fields, pairs }: Qubo): Qubo {
  const { start, value } = pairs;
  return flatQubo(
    offset - sum(fields) + sum(value) / 2,
    fields.map((field, i) => 2 * field - 2 * sum(value.subarray(start[i], start[i + 1]))),
    { ...pairs, value: value.map((coupling) => 4 * coupling) },
  );
}

/** A header's count of variables. */
export function variableCount(reader: FieldReader, field: string): number {
  const size = reader.whole(field, 'count of variables', 1, Infinity);
  checkLimit(size, LIMITS.variables, 'variables', 'Split the problem', { file: reader.file, line: reader.line });
  return size;
}

export const tooManyEntries = (reader: FieldReader, declared: number): Error =>
  reader.error(`there are more entries than the ${declared} declared`, 'Correct the count');

export const tooFewEntries = (reader: FieldReader, count: number, declared: number): Error =>
  reader.error(`the file ends after ${count} of its ${declared} entries`, 'Fetch it again, or correct the count');
