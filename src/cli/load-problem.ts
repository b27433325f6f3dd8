import { InputError } from '../core/errors.js';
import type { Problem } from '../problems/problem.js';
import { given, type Values } from '../flags/flag.js';
import { quboFlags, readFlags } from '../flags/problem.js';
import { recordInput } from './provenance.js';

/** The problem at a path. With no path, it is XS of the synthetic market. */
export async function loadProblem(path: string | undefined, flags: Values<typeof readFlags>): Promise<Problem> {
  const options = given(flags, readFlags);
  if (path !== undefined) {
    const { readProblem } = await import('../node/read-problem.js');
    const problem = await readProblem(path, options);
    if (problem.kind === 'trajectory') recordInput('Periods', problem.assets, problem.periods);
    return problem;
  }
  const [stray] = Object.keys(options);
  if (stray)
    throw new InputError({
      path: stray,
      cause: 'no problem is given',
      fix: stray in quboFlags ? 'Name a QUBO file' : 'Name a frictions problem',
    });
  const { syntheticMarket } = await import('../market/synthetic.js');
  const { prepare } = await import('../problems/prepare.js');
  return prepare(syntheticMarket(), { size: 'XS' });
}
