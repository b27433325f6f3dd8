// The flags of the commands that read a problem.
import { InputError } from '../../core/errors.js';
import type { ReadProblemOptions } from '../../formats/problem-text.js';
import type { Problem } from '../../problems/problem.js';
import { QUBO_FORMATS, type QuboFormat } from '../../qubo/origin.js';
import { choice, given, group, number, toggle, type FlagsFor, type Values } from '../../flags/flag.js';
import { recordInput } from '../provenance.js';

/** Settings that a QOBLIB folder does not hold. They also replace those in a frictions problem file. */
export const problemFlags = group('Frictions model', {
  risk: number('<weight>', 'the weight of risk, such as 1e-4'),
  maxUnits: number('<count>', "most units held, long and short together; QOBLIB's sizes imply it"),
} satisfies FlagsFor<ReadProblemOptions>);

/** How to read a QUBO file, where its content does not settle that. */
export const quboFlags = group('QUBO files', {
  inputFormat: choice(
    '<name>',
    Object.keys(QUBO_FORMATS) as QuboFormat[],
    'default: by content; mqlib and gset look like qs, so name them',
  ),
  maximise: toggle('maximise the objective; or-library, mqlib and gset imply it'),
  instance: number('<number>', 'which problem of an OR-Library file; default 1'),
} satisfies FlagsFor<ReadProblemOptions>);

export const readFlags = { ...problemFlags, ...quboFlags };

/** The problem at a path. With no path, it is XS of the synthetic market. */
export async function loadProblem(path: string | undefined, flags: Values<typeof readFlags>): Promise<Problem> {
  const options = given(flags, readFlags);
  if (path !== undefined) {
    const { readProblem } = await import('../../node/read-problem.js');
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
  const { syntheticMarket } = await import('../../market/synthetic.js');
  const { prepare } = await import('../../problems/prepare.js');
  return prepare(syntheticMarket(), { size: 'XS' });
}
