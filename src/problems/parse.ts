import { z } from 'zod';
import { InputError, withPlace } from '../core/errors.js';
import { validate } from '../core/validate.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { modelNamed } from './list.js';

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
    const model = modelNamed(validate(header, content).model);
    return model.build(validate(model.schema, content));
  } catch (error) {
    throw withPlace(error, { file });
  }
}
