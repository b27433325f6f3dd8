import { z } from 'zod';
import { InputError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import { parseYaml } from '../../core/yaml.js';
import { quboKeys } from '../../formats/qubo-text.js';
import { priceKeys } from '../../market/read/options.js';
import { quboFormKeys } from '../../problems/qubo-form.js';
import { TARGET_GAP } from '../../study/repeats/observation.js';
import { targetKeys } from '../../study/time-to-target.js';

/** One value, or a list of them. */
const oneOrMore = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item).min(1));

/** Options, of which each list is an axis of the grid. */
const axes = z.record(z.string(), oneOrMore(z.unknown())).default({});

const dataEntry = z
  .strictObject({
    name: z.string().optional(),
    prices: oneOrMore(z.string()).optional(),
    synthetic: z
      .strictObject({
        seed: z.int().min(0).optional(),
        assets: z.int().min(1).optional(),
        years: z.number().positive().optional(),
      })
      .optional(),
    /** A problem file, a QOBLIB folder, a QUBO file or an OR-Library file. */
    problem: z.string().optional(),
    ...quboKeys,
    ...priceKeys,
    // YAML reads a year as a number.
    from: z.coerce.string().optional(),
    to: z.coerce.string().optional(),
  })
  .refine(({ prices, synthetic, problem }) => [prices, synthetic, problem].filter(Boolean).length === 1, {
    error: 'this needs exactly one source',
    params: { fix: 'Give one of prices, synthetic and problem' },
  })
  .refine((entry) => entry.problem || !Object.keys(quboKeys).some((key) => key in entry), {
    error: 'inputFormat, maximise and instance are for a QUBO file',
    params: { fix: 'Give one as problem, or leave them out' },
  });

const solverEntry = z.preprocess(
  (value) => (typeof value === 'string' ? { name: value } : value),
  z.strictObject({ name: z.string(), options: axes }),
);

const group = z.array(z.string()).min(2);

const experimentSchema = z.strictObject({
  format: z.literal('tensorfolio.experiment').optional(),
  version: z.literal(1).optional(),
  description: z.string().optional(),
  task: z.enum(['solve', 'time-to-target', 'frontier', 'backtest', 'strategies']).default('solve'),
  data: oneOrMore(dataEntry).default([{ synthetic: {} }]),
  sizes: oneOrMore(z.string()).optional(),
  model: axes,
  solvers: oneOrMore(solverEntry).default([{ name: 'auto', options: {} }]),
  encoding: oneOrMore(quboFormKeys.encoding.unwrap()).optional(),
  penaltyScale: oneOrMore(quboFormKeys.penaltyScale.unwrap()).optional(),
  /** The names of lists that step side by side and do not cross, or several such groups. */
  together: z.union([group.transform((names) => [names]), z.array(group)]).default([]),
  ansatze: oneOrMore(z.string()).optional(),
  /** A count n for the seeds 1 … n, or a list of seeds. */
  seeds: z.union([z.int().min(1).max(1_000_000), z.array(z.int().min(0)).min(1)]).default(1),
  /** How many start dates each dynamic problem is planned from. */
  windows: z.int().min(1).default(1),
  /** The gap of the performance profile. */
  gap: z.number().min(0).default(TARGET_GAP),
  timeLimit: z.number().positive().optional(),
  /** For the task time-to-target. */
  target: z.strictObject(targetKeys).optional(),
});

export type Experiment = z.infer<typeof experimentSchema>;
export type DataEntry = Experiment['data'][number];

export async function parseExperiment(text: string, file: string): Promise<Experiment> {
  const content = await parseYaml(text, file);
  if (content === null)
    throw new InputError({ file, cause: 'the file is empty', fix: 'See experiments/ for examples' });
  if (typeof content !== 'object' || Reflect.get(content, 'format') === 'tensorfolio.problem')
    throw new InputError({
      file,
      cause: 'this is not an experiment',
      fix: 'Name it in one, as in "data: { prices: FILE }" or "data: { problem: FILE }"',
    });
  return validate(experimentSchema, content, { file });
}
