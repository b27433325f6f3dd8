import { readText } from '../core/files.js';
import { parseJson } from '../core/validate.js';
import { parseProblem } from '../model/problem-file.js';
import type { Problem } from '../solver/problem.js';

/** Reads a problem file, plain or gzip. */
export async function readProblem(path: string): Promise<Problem> {
  return parseProblem(parseJson(await readText(path), path), path);
}
