// The flags of the commands that read a problem.
import type { ReadProblemOptions } from '../formats/problem-text.js';
import { QUBO_FORMATS, type QuboFormat } from '../qubo/origin.js';
import { choice, group, number, toggle, type FlagsFor } from './flag.js';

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
