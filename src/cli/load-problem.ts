import { InputError } from '../core/errors.js';
import { syntheticMarket } from '../market/synthetic.js';
import { readProblem } from '../node/read-problem.js';
import type { Problem } from '../problems/problem.js';
import { given, type Flags } from './flag-kinds.js';
import { problemFlags } from './flags.js';

/** A problem from its file, or else size XS of the synthetic market. */
export async function loadProblem(path: string | undefined, flags: Flags): Promise<Problem> {
  const options = given(flags, problemFlags());
  if (path !== undefined) return readProblem(path, options);
  const [stray] = Object.keys(options);
  if (stray) throw new InputError({ path: stray, cause: 'no problem is given', fix: 'Name a frictions problem' });
  // Loaded only now, since clustering is slow to import.
  const { prepare } = await import('../problems/prepare.js');
  return prepare(syntheticMarket(), { size: 'XS' });
}
