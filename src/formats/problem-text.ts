import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { parseJson } from '../core/json.js';
import { frictionsKeys, isFrictions } from '../problems/frictions/problem.js';
import { parseProblem } from '../problems/parse.js';
import type { Problem } from '../problems/problem.js';
import { isDimodModel } from './dimod-json.js';
import { parseQubo, quboKeys } from './qubo-text.js';

export const readProblemOptions = z.strictObject({
  /** The risk weight of a frictions problem. A QOBLIB folder needs it. */
  risk: frictionsKeys.riskWeight.optional(),
  /** The most units that a frictions problem may hold. For QOBLIB's sizes it follows from the number of assets. */
  maxUnits: frictionsKeys.maxUnits.optional(),
  ...quboKeys,
});

/** The options of {@link readProblem}: the settings of a QOBLIB instance, or how to read a QUBO file. */
export type ReadProblemOptions = z.input<typeof readProblemOptions>;

/** Refuses the options of QUBO files, for a `file` that holds a portfolio problem. */
export function checkNoQuboOptions(options: ReadProblemOptions, file: string): void {
  const path = Object.keys(quboKeys).find((key) => Reflect.get(options, key) !== undefined);
  if (path === undefined) return;
  throw new InputError({
    path,
    cause: `this is for QUBO files, but ${file} holds a portfolio problem`,
    fix: 'Leave it out',
  });
}

/** The problem in the text of a problem file or a QUBO file. `file` is named in errors. */
export function parseProblemText(text: string, file: string, options: ReadProblemOptions = {}): Problem {
  const { risk, maxUnits } = options;
  const json = /^\s*(?:[[{]|\/[/*]|$)/.test(text) ? (parseJson(text, file) as Record<string, unknown>) : undefined;
  const isDimod = isDimodModel(json);
  const content = isDimod ? undefined : json;
  if (content?.format === 'tensorfolio.problem') checkNoQuboOptions(options, file);
  if (content && isFrictions(content)) {
    const changed = { riskWeight: risk ?? content.riskWeight, maxUnits: maxUnits ?? content.maxUnits };
    return parseProblem({ ...content, ...changed }, file);
  }
  const inputFormat = options.inputFormat ?? (isDimod ? 'dimod' : undefined);
  const problem =
    content && !inputFormat ? parseProblem(content, file) : parseQubo(text, file, { ...options, inputFormat });
  if (risk === undefined && maxUnits === undefined) return problem;
  throw new InputError({
    path: risk === undefined ? 'maxUnits' : 'risk',
    cause: `this belongs to the frictions model, but ${file} holds a ${content ? `${content.model} problem` : 'QUBO'}`,
    fix: 'Leave it out',
  });
}
