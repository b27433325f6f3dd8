// A QUBO that a program holds as plain lists. They may be long, so they are checked in one pass, without a schema.
import { checkKeys } from '../core/arguments.js';
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { counted } from '../core/wording.js';
import { shown } from '../core/validate.js';
import { flatQubo, type QuboProblem } from '../qubo/qubo.js';
import { SparseBuilder } from '../qubo/sparse.js';

/** The energy E(x) = offset + Σ_i linear[i] · x_i + Σ value · x_i · x_j, over bits x_0, x_1, … that are 0 or 1. */
export interface QuboTerms {
  /** One coefficient for each bit. If it is left out, the bits run up to the highest that `quadratic` names. */
  linear?: ArrayLike<number>;
  /** The couplings, each `[i, j, value]`. Repeated pairs add up, in either order, and `[i, i, value]` is linear. */
  quadratic?: readonly (readonly number[])[];
  /** A constant. Default 0. */
  offset?: number;
}

/** Beyond this, the squares and sums that solvers form would overflow. */
const LARGEST = 1e100;

const isCoefficient = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= LARGEST;

const isList = (value: unknown): boolean =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));

const misfit = (path: string, value: unknown, wanted: string, fix: string): InputError =>
  new InputError({ path, cause: `found ${shown(value)}, but expected ${wanted}`, fix });

const badCoefficient = (path: string, value: unknown): InputError =>
  misfit(path, value, `a number within ±${LARGEST}`, Number.isFinite(value) ? 'Scale the terms down' : 'Correct it');

/** Checks each coupling, and gives the number of bits that they need. `size` is that of `linear`, if it has any. */
function checkCouplings(quadratic: NonNullable<QuboTerms['quadratic']>, size: number): number {
  let needed = size;
  for (let k = 0; k < quadratic.length; k++) {
    const term = quadratic[k];
    if (!isList(term)) throw misfit(`quadratic[${k}]`, term, 'a list', 'Write it as [i, j, value]');
    if (term.length !== 3)
      throw new InputError({
        path: `quadratic[${k}]`,
        cause: `this has ${counted(term.length, 'value')}, not 3`,
        fix: 'Write each coupling as [i, j, value], not as a row of a matrix',
      });
    for (let end = 0; end < 2; end++) {
      const bit = term[end];
      if (!Number.isInteger(bit) || bit < 0 || (size > 0 && bit >= size))
        throw misfit(
          `quadratic[${k}][${end}]`,
          bit,
          size > 0 ? `a bit from 0 to ${size - 1}` : 'a whole number from 0 up',
          'Number the bits from 0, and give each its entry in linear',
        );
      needed = Math.max(needed, bit + 1);
    }
    if (!isCoefficient(term[2])) throw badCoefficient(`quadratic[${k}][2]`, term[2]);
  }
  return needed;
}

/**
 * Makes a problem of a QUBO, to be minimised. Its results have `bits` in place of a plan. The terms are copied.
 *
 * @example
 * ```ts
 * const problem = fromQubo({ linear: [-1, -1, 2], quadratic: [[0, 1, 3], [1, 2, -4]] });
 * const { bits, objective } = await solve(problem); // [0, 1, 1] and -3
 * ```
 */
export function fromQubo(terms: QuboTerms): QuboProblem {
  if (Array.isArray(terms))
    throw new InputError({
      cause: 'a list is not a QUBO',
      fix: 'Write { linear: […], quadratic: [[i, j, value], …] }',
    });
  const { known } = checkKeys(terms, ['linear', 'quadratic', 'offset'], 'fromQubo');
  const { linear = [], quadratic = [], offset = 0 } = known;
  if (!isList(linear)) throw misfit('linear', linear, 'a list', 'Give one number for each bit');
  if (!Array.isArray(quadratic)) throw misfit('quadratic', quadratic, 'a list', 'Write it as [[i, j, value], …]');
  if (!isCoefficient(offset)) throw badCoefficient('offset', offset);
  const size = checkCouplings(quadratic, linear.length);
  if (size === 0) throw new InputError({ cause: 'the QUBO has no bits', fix: 'Give linear or quadratic an entry' });
  checkLimit(size, LIMITS.variables, 'variables', 'Number them from 0 without gaps, or split the problem');

  const diagonal = new Float64Array(size);
  for (let i = 0; i < linear.length; i++) {
    if (!isCoefficient(linear[i])) throw badCoefficient(`linear[${i}]`, linear[i]);
    diagonal[i] = linear[i];
  }
  const pairs = new SparseBuilder();
  for (const [i, j, value] of quadratic) {
    if (i === j) diagonal[i] += value;
    else pairs.add(i, j, value);
  }
  return { kind: 'qubo', qubo: flatQubo(offset, diagonal, pairs.build(size)) };
}
