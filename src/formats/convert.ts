import { checkKeys, checkProblem } from '../core/arguments.js';
import { InputError, unknownName } from '../core/errors.js';
import { modelOf } from '../problems/list.js';
import { toQubo, type Problem } from '../problems/problem.js';
import { withQuboForm, type QuboForm } from '../problems/qubo-form.js';
import type { Encoding } from '../qubo/encode.js';
import { encodingName } from '../qubo/holding-bits.js';
import type { Qubo } from '../qubo/qubo.js';
import { writeCoo } from './coo.js';
import { writeQuboLp, writeTrajectoryLp } from './lp.js';
import { originComments } from './origin-comments.js';
import { writeQs } from './qs.js';

/** The layout that other tools expect of a model's QUBO, unless the user has chosen the form. */
export function modelsOwnEncoding(problem: Problem): Encoding | undefined {
  if (problem.kind === 'qubo' || (problem.encoding ?? problem.penaltyScale) !== undefined) return undefined;
  return modelOf(problem.spec).exchangeEncoding?.(problem);
}

/** The bit layout of exported QUBO files, and so of bit strings read back: the model's own, or else the standard one. */
export const exchangeEncoding = (problem: Problem): Encoding => modelsOwnEncoding(problem) ?? toQubo(problem);

/** The text of a QUBO file, with comments for what its format cannot hold. */
function* withOrigin(problem: Problem, write: (qubo: Qubo, comments?: string) => Iterable<string>): Generator<string> {
  if (problem.kind === 'qubo') {
    yield* originComments(problem.origin);
    return yield* write(problem.qubo);
  }
  const own = modelsOwnEncoding(problem);
  const form = own
    ? `unary, in the ${problem.spec.model} model's own layout and penalty`
    : `${encodingName(problem)}, penalty scale ${problem.penaltyScale ?? 1}`;
  yield* write((own ?? toQubo(problem)).qubo, `# tensorfolio: encoding ${form}\n`);
}

const WRITERS = {
  qs: (problem) => withOrigin(problem, writeQs),
  coo: (problem) => withOrigin(problem, writeCoo),
  lp: (problem) => (problem.kind === 'qubo' ? writeQuboLp(problem) : writeTrajectoryLp(problem)),
  json(problem) {
    if (problem.kind === 'trajectory') return [`${JSON.stringify(problem.spec)}\n`];
    throw new InputError({ cause: 'a bare QUBO has no model to write as a problem file', fix: 'Choose qs, coo or lp' });
  },
} satisfies Record<string, (problem: Problem) => Iterable<string>>;

export type Format = keyof typeof WRITERS;

export const isFormat = (name: string): name is Format => Object.hasOwn(WRITERS, name);

/** Characters in a chunk: enough that the cost of each write does not show. */
const CHUNK = 2 ** 16;

function* chunked(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}

export const holdsQubo = (format: Format): boolean => format === 'qs' || format === 'coo';

/**
 * A problem as the text of a file, in chunks that are worked out as they are taken.
 *
 * In an LP file `u_T_N` is the units of asset N in period T. `a_T_N` is at least their size, and `d_T_N` at least the units
 * traded. Where a limit such as the minimum weight jumps, `z_T_N_K` is 1 if the holding is in its K-th range, and `v_T_N_K`
 * is its units into that range. `one` is fixed at 1, to carry the objective's constant.
 *
 * QOBLIB's layout takes 3 units for each asset, 16 levels of cash and up to 127 units in all. The holdings come first, by
 * asset, copy (3), sign (long, short) and day. The slack for cash (4 bits) and for the count of units (7 bits) follow, each
 * by bit and then day.
 */
export function convert(given: Problem, format: Format, form: QuboForm = {}): Generator<string> {
  checkProblem(given);
  const problem = withQuboForm(given, checkKeys(form, ['encoding', 'penaltyScale'], 'convert').known);
  if (problem !== given && isFormat(format) && !holdsQubo(format))
    throw new InputError({
      path: form.encoding ? 'encoding' : 'penaltyScale',
      cause: `a file of the format ${format} holds the limits themselves, and no QUBO`,
      fix: 'Choose qs or coo, or leave it out',
    });
  if (isFormat(format)) return chunked(WRITERS[format](problem));
  throw unknownName(String(format), 'a format', Object.keys(WRITERS), { path: 'format' });
}
