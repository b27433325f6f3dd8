import { z } from 'zod';
import { InputError, unknownName, withPlace } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { allocationMetrics, allocationProblem, allocationSchema, type AllocationSpec } from './allocation.js';
import { dynamicMetrics, dynamicProblem, dynamicSchema, type DynamicSpec } from './dynamic.js';
import { frictionsMetrics, frictionsProblem, frictionsSchema, type FrictionsSpec } from './frictions.js';
import { sharesMetrics, sharesProblem, sharesSchema, type SharesSpec } from './shares.js';
import type { TrajectoryProblem } from './trajectory.js';

/** The content of a problem file, with defaults filled in. */
export type ProblemSpec = DynamicSpec | FrictionsSpec | SharesSpec | AllocationSpec;

const MODELS: Record<string, (content: unknown) => TrajectoryProblem> = {
  dynamic: (content) => dynamicProblem(validate(dynamicSchema, content)),
  frictions: (content) => frictionsProblem(validate(frictionsSchema, content)),
  shares: (content) => sharesProblem(validate(sharesSchema, content)),
  strategies: (content) => allocationProblem(validate(allocationSchema, content)),
};

const header = z.object({
  format: z.literal('tensorfolio.problem'),
  version: z.number().refine((version) => version === 1, {
    error: 'this release reads version 1 only',
    params: { fix: 'Upgrade tensorfolio, or correct the version' },
  }),
  model: z.string(),
});

/** Checks the content of a problem file and builds its model. `file` is named in errors. */
export function parseProblem(content: unknown, file?: string): TrajectoryProblem {
  try {
    const { format } = Object(content);
    const kind = typeof format === 'string' && /^tensorfolio\.(?!problem)([a-z-]{1,20})$/.exec(format)?.[1];
    if (kind)
      throw new InputError({
        cause: `this is a file of the kind "${kind}", not a problem`,
        fix: 'Give what `tensorfolio prepare` writes',
      });
    const { model } = validate(header, content);
    if (Object.hasOwn(MODELS, model)) return MODELS[model](content);
    throw unknownName(model, 'a model', Object.keys(MODELS), { path: 'model' });
  } catch (error) {
    throw withPlace(error, { file });
  }
}

/** The economic figures of a plan, which depend on the model. */
export function metrics(
  spec: ProblemSpec,
  holdings: number[][],
  terms: Record<string, number>,
): Record<string, number | null> {
  if (spec.model === 'strategies') return allocationMetrics(spec, holdings);
  if (spec.model === 'shares') return sharesMetrics(spec, holdings);
  return spec.model === 'dynamic' ? dynamicMetrics(spec, holdings, terms) : frictionsMetrics(spec, holdings, terms);
}
