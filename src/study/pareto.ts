import { z } from 'zod';
import { checkKeys, checkProblem, SOLVE_KEYS } from '../core/arguments.js';
import { largestMagnitude } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { lead } from '../core/ties.js';
import { validate } from '../core/validate.js';
import { counted } from '../core/wording.js';
import type { ProblemSpec } from '../model/trajectory.js';
import { modelOf } from '../problems/list.js';
import { dataNotes } from '../problems/notes.js';
import { parseProblem } from '../problems/parse.js';
import type { Problem } from '../problems/problem.js';
import { nonNegative } from '../problems/schema.js';
import { solve, type SolveOptions } from '../catalogue/solve.js';
import { billingEach } from '../solver/cloud.js';
import { countsOfRun } from '../solver/counts.js';
import type { Result } from '../solver/result.js';
import { runSettingsSchema } from '../solver/run-solver.js';

/** The settings of `solve` hold for each point on its own. */
export interface ParetoOptions extends SolveOptions {
  risks?: number[];
  onProgress?: Progress;
}

export interface ParetoPoint {
  risk: number;
  /** Whether another point has no less profit and no more volatility, and is better in one of the two. */
  dominated: boolean;
  result: Result;
}

/** What {@link pareto} gives: a result for each risk weight, and whether another one dominates it. */
export interface Pareto {
  format: 'tensorfolio.pareto';
  version: 1;
  model: ProblemSpec['model'];
  data: ProblemSpec['data'];
  /** By rising risk weight. An abort leaves out the points not yet begun. */
  points: ParetoPoint[];
  notes: string[];
}

/** Which results another one dominates. Figures are compared on the scale of the largest of their kind. */
function dominatedOnes(results: Result[]): boolean[] {
  const feasible = results.filter(({ status }) => status !== 'infeasible');
  const leadIn = (key: string, a: Result, b: Result): number =>
    lead(a.metrics![key]!, b.metrics![key]!, largestMagnitude(feasible.map(({ metrics }) => metrics![key]!)));
  const dominates = (a: Result, b: Result): boolean => {
    const gains = [leadIn('profit', a, b), leadIn('volatility', b, a)];
    return gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0);
  };
  return results.map((result) => feasible.includes(result) && feasible.some((other) => dominates(other, result)));
}

/** Solves a problem at each of several risk weights, which traces the frontier of profit against volatility. */
export async function pareto(problem: Problem, options: ParetoOptions = {}): Promise<Pareto> {
  checkProblem(problem);
  const { known, warnings } = checkKeys(options, [...SOLVE_KEYS, 'risks', 'onProgress'], 'pareto');
  validate(runSettingsSchema, known);
  const { risks, onProgress, ...settings } = known;
  if (problem.kind === 'qubo')
    throw new InputError({
      cause: 'a bare QUBO has no risk weight to vary',
      fix: 'Give a problem file or a QOBLIB folder',
    });
  const { spec } = problem;
  const sweep = modelOf(spec).riskSweep;
  if (!sweep)
    throw new InputError({
      cause: `the ${spec.model} model has one period, and no profit over time`,
      fix: 'Use `frontier` for return against risk in one period',
    });
  const given = validate(z.array(nonNegative).min(1), risks ?? sweep.risks, { path: 'risks' });
  const weights = [...new Set(given)].sort((a, b) => a - b);
  const results: Result[] = [];
  for (const risk of weights) {
    if (settings.signal?.aborted) break;
    onProgress?.(results.length, weights.length, `risk ${risk}`);
    const solving = solve(parseProblem({ ...spec, [sweep.key]: risk }), {
      ...settings,
      ...countsOfRun(settings, `risk ${risk}`),
    });
    results.push(await solving.catch(billingEach(weights.length, counted(weights.length, 'risk weight'))));
  }
  const dominated = dominatedOnes(results);
  return {
    format: 'tensorfolio.pareto',
    version: 1,
    model: spec.model,
    data: spec.data,
    points: results.map((result, k) => ({
      risk: weights[k],
      dominated: dominated[k],
      result,
    })),
    notes: [...warnings, ...dataNotes(spec), ...(results.length < weights.length ? [INTERRUPTED] : [])],
  };
}
