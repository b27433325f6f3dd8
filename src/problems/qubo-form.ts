// The user's choice of how a problem becomes a QUBO. It travels with the problem, so every solver makes the same one.
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { validate } from '../core/validate.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { ENCODING_NAMES, type EncodingName } from '../qubo/encodings/list.js';
import type { QuboProblem } from '../qubo/qubo.js';

/** How a portfolio problem is written as a QUBO. */
export interface QuboForm {
  /** How a holding is written in bits. Default: binary, or unary where binary cannot express the problem. */
  encoding?: EncodingName;
  /** A multiple of the derived penalties. A solver that varies its penalty on the way does so around this. Default 1. */
  penaltyScale?: number;
}

export const quboFormKeys = {
  encoding: z.enum(ENCODING_NAMES).optional(),
  penaltyScale: z.number().positive().optional(),
};

const quboFormSchema = z.object(quboFormKeys);

export function withQuboForm<Own extends TrajectoryProblem | QuboProblem>(problem: Own, form: QuboForm): Own {
  const { encoding, penaltyScale } = validate(quboFormSchema, form);
  if (encoding === undefined && penaltyScale === undefined) return problem;
  if (problem.kind === 'trajectory')
    return { ...problem, ...(encoding && { encoding }), ...(penaltyScale && { penaltyScale }) };
  throw new InputError({
    path: encoding ? 'encoding' : 'penaltyScale',
    cause: 'a bare QUBO is in bits already, and has no penalty apart from its energy',
    fix: 'Leave it out, or give a portfolio problem',
  });
}
