import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { parseJson } from '../core/json.js';
import { frictionsKeys, isFrictions } from '../problems/frictions/problem.js';
import { parseProblem } from '../problems/parse.js';
import type { Problem } from '../problems/problem.js';
import { parseQubo } from './qubo-text.js';

export const readProblemOptions = z.strictObject({
  /** The risk weight of a frictions problem. A QOBLIB folder needs it. */
  risk: frictionsKeys.riskWeight.optional(),
  /** The most units that a frictions problem may hold. For QOBLIB's sizes it follows from the number of assets. */
  maxUnits: frictionsKeys.maxUnits.optional(),
});

export type ReadProblemOptions = z.input<typeof readProblemOptions>;

/** The problem in the text of a problem file, or of a QUBO as .qs or COO. `file` is named in errors. */
export function parseProblemText(text: string, file: string, options: ReadProblemOptions = {}): Problem {
  const { risk, maxUnits } = options;
  const content = /^\s*(?:[[{]|\/[/*]|$)/.test(text) ? (parseJson(text, file) as Record<string, unknown>) : undefined;
  if (content && isFrictions(content)) {
    const changed = { riskWeight: risk ?? content.riskWeight, maxUnits: maxUnits ?? content.maxUnits };
    return parseProblem({ ...content, ...changed }, file);
  }
  const problem: Problem = content ? parseProblem(content, file) : { kind: 'qubo', qubo: parseQubo(text, file) };
  if (risk === undefined && maxUnits === undefined) return problem;
  throw new InputError({
    path: risk === undefined ? 'maxUnits' : 'risk',
    cause: `this belongs to the frictions model, but ${file} holds a ${content ? `${content.model} problem` : 'QUBO'}`,
    fix: 'Leave it out',
  });
}
