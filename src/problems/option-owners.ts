import type { z } from 'zod';
import { InputError } from '../core/errors.js';

/** Refuses an option that belongs to another of the models, and names that one. */
export function checkOwners(given: object, model: string, models: Record<string, { options: z.ZodObject }>): void {
  for (const [key, value] of Object.entries(given)) {
    const owners = Object.keys(models).filter((name) => key in models[name].options.shape);
    if (value === undefined || owners.length === 0 || owners.includes(model)) continue;
    throw new InputError({
      path: key,
      cause: `this is an option of the ${owners[0]} model, not of the ${model} model`,
      fix: `Leave it out, or choose --model ${owners[0]}`,
    });
  }
}
