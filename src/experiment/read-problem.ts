import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { isFolder, readText } from '../core/files.js';
import { parseJson } from '../core/json.js';
import { validate } from '../core/validate.js';
import { frictionsKeys } from '../model/frictions.js';
import { parseProblem } from '../model/problem-file.js';
import { parseQubo } from '../qubo/parse.js';
import type { Problem } from '../solver/problem.js';
import { readQoblib } from './read-qoblib.js';

const readOptions = z.strictObject({
  /** The risk weight of a frictions problem. A QOBLIB folder needs it. */
  risk: frictionsKeys.riskWeight.optional(),
  /** Its limit on positions. QOBLIB's sizes imply it. */
  maxUnits: frictionsKeys.maxUnits.optional(),
});

export type ReadProblemOptions = z.input<typeof readOptions>;

/** Reads a problem file, a QOBLIB instance folder, or a QUBO as .qs or COO text. Files may be gzip. */
export async function readProblem(path: string, options: ReadProblemOptions = {}): Promise<Problem> {
  const { risk, maxUnits } = validate(readOptions, options);
  if (await isFolder(path)) return readQoblib(path, risk, maxUnits);
  const text = await readText(path);
  const content = /^\s*(?:[[{]|\/[/*]|$)/.test(text) ? (parseJson(text, path) as Record<string, unknown>) : undefined;
  if (content?.model === 'frictions') {
    const changed = { riskWeight: risk ?? content.riskWeight, maxUnits: maxUnits ?? content.maxUnits };
    return parseProblem({ ...content, ...changed }, path);
  }
  const problem: Problem = content ? parseProblem(content, path) : { kind: 'qubo', qubo: parseQubo(text, path) };
  if (risk === undefined && maxUnits === undefined) return problem;
  throw new InputError({
    path: risk === undefined ? 'maxUnits' : 'risk',
    cause: `this belongs to the frictions model, but ${path} holds a ${content ? `${content.model} problem` : 'QUBO'}`,
    fix: 'Leave it out',
  });
}
