import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { parseJson } from '../core/json.js';
import { unknownKey, validate } from '../core/validate.js';
import { nearest } from '../core/wording.js';
import type { Problem } from '../problems/problem.js';
import { openSheet } from '../table/open-sheet.js';
import type { TableOptions } from '../table/options.js';
import { decodeText } from '../table/text-encoding.js';
import { holdingsIn } from './holdings-table.js';
import { isLpSolution, parseLpSolution } from './lp-solution.js';
import { planSchema, type Plan } from './plan-schema.js';
import { unitsIn } from './plan-weights.js';
import { isSolution, parseSolution } from './qoblib-solution.js';
import { bestSample, isSampleSet } from './sample-set.js';

const weightsSchema = z.object({ assets: z.array(z.string()).optional(), rows: z.array(z.array(z.number())) });

/** A JSON plan with units in place of weights, which it may give as `weights`, or as `holdings` that are fractions. */
function inUnits(content: unknown, file: string, problem: Problem, options: TableOptions): unknown {
  const { assets, holdings, weights, bits } = Object(content);
  const { data } = weightsSchema.safeParse({ assets, rows: holdings ?? (bits ? undefined : weights) });
  if (problem.kind === 'qubo' || !data || (holdings && data.rows.flat().every(Number.isInteger))) return content;
  const placeOf = (t: number) => ({ file, path: `${holdings ? 'holdings' : 'weights'}[${t}]` });
  return { ...Object(content), holdings: unitsIn(data.rows, data.assets ?? problem.assets, problem, placeOf, options) };
}

/** A bare list is holdings if it holds lists, and else bits. */
function parseJsonPlan(text: string, file: string, problem: Problem, options: TableOptions): Plan {
  const content = parseJson(text, file);
  if (Object(content).format === 'tensorfolio.problem')
    throw new InputError({
      file,
      cause: 'this is a problem, not a plan',
      fix: 'Give the problem first, and then the plan',
    });
  if (isSampleSet(content))
    return bestSample(content, file, problem.kind === 'qubo' ? problem.origin?.labels : undefined);
  const keyed = Array.isArray(content) ? { [Array.isArray(content[0]) ? 'holdings' : 'bits']: content } : content;
  const plan = validate(planSchema, inUnits(keyed, file, problem, options), { file });
  // Unknown keys are ignored, but a misspelt `assets` would silently put the columns in the wrong order.
  const misspelt = plan.assets ? undefined : nearest('assets', Object.keys(keyed as object));
  if (misspelt !== undefined) throw unknownKey(misspelt, ['assets'], { file, path: misspelt });
  return plan;
}

/** Reads JSON, an LP solver's or a QOBLIB solution, a bit string or a table of holdings, told apart by content. */
export async function parsePlan(
  bytes: Uint8Array,
  file: string,
  problem: Problem,
  options: TableOptions = {},
): Promise<Plan> {
  const text = decodeText(bytes);
  if (/^\s*[[{]/.test(text)) return parseJsonPlan(text, file, problem, options);
  if (isLpSolution(text)) return parseLpSolution(text, file, problem);
  if (isSolution(text)) return parseSolution(text, file, problem);
  const bare = text.replace(/#.*|\s+/g, '');
  if (bare !== '' && !/[^01]/.test(bare)) return { bits: Array.from(bare, Number) };
  if (problem.kind === 'trajectory')
    return { holdings: await openSheet(file, bytes, options, (sheet) => holdingsIn(sheet, problem, options)) };
  throw new InputError({
    file,
    cause: 'this is not a bit string',
    fix: 'Give a 0 or a 1 for each variable of the QUBO',
  });
}
