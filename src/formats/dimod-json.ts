// A binary quadratic model as dimod's `to_serializable` gives it, in schema 2 or 3. Each bias counts once.
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { validate } from '../core/validate.js';
import { counted, quoted } from '../core/wording.js';
import { labelSchema } from './plan-schema.js';
import { Entries, spinsToBits, type QuboFile } from './qubo-entries.js';

const bias = z.number().min(-1e100).max(1e100);
const indices = z.array(z.int().min(0));

const modelSchema = z.object({
  type: z.literal('BinaryQuadraticModel'),
  version: z.object({
    bqm_schema: z.string().refine((version) => /^[23]\./.test(version), {
      error: 'only schemas 2 and 3 are read',
      params: { fix: 'Write the model again with a present release of dimod' },
    }),
  }),
  variable_labels: z.array(labelSchema).min(1),
  variable_type: z.enum(['BINARY', 'SPIN']),
  offset: bias.default(0),
  linear_biases: z.array(bias),
  quadratic_biases: z.array(bias),
  quadratic_head: indices,
  quadratic_tail: indices,
});

export const isDimodModel = (content: unknown): boolean => Object(content).type === 'BinaryQuadraticModel';

export function parseDimodModel(content: unknown, file: string): QuboFile {
  const model = validate(modelSchema, content, { file });
  const { variable_labels: labels, quadratic_biases: biases, quadratic_head: heads, quadratic_tail: tails } = model;
  const refuse = (path: string, cause: string): never => {
    throw new InputError({ file, path, cause, fix: 'Write the model again with to_serializable' });
  };
  checkLimit(labels.length, LIMITS.variables, 'variables', 'Split the problem', { file });
  const seen = new Set<string>();
  for (const [k, label] of labels.entries())
    if (seen.add(JSON.stringify(label)).size === k)
      refuse(`variable_labels[${k}]`, `the label ${quoted(String(label))} is repeated`);
  for (const [key, wanted] of [
    ['linear_biases', labels.length],
    ['quadratic_head', biases.length],
    ['quadratic_tail', biases.length],
  ] as const)
    if (model[key].length !== wanted) refuse(key, `this has ${counted(model[key].length, 'value')}, not ${wanted}`);

  const entries = new Entries();
  model.linear_biases.forEach((value, i) => entries.add(i, i, value));
  biases.forEach((value, k) => {
    if (heads[k] === tails[k] || Math.max(heads[k], tails[k]) >= labels.length)
      refuse(`quadratic_head[${k}]`, `${heads[k]} and ${tails[k]} are not two of the ${labels.length} variables`);
    entries.add(heads[k], tails[k], value);
  });
  const [read, spins] = [entries.build(labels.length, model.offset), model.variable_type === 'SPIN'];
  return { qubo: spins ? spinsToBits(read) : read, labels, spins };
}
