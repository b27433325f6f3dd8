// The samples of a dimod sampler, as `SampleSet.to_serializable` gives them.
import { z } from 'zod';
import { argmin } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { validate } from '../core/validate.js';
import type { Label } from '../qubo/origin.js';
import { labelSchema, type Plan } from './plan-schema.js';

const rowSchema = z.array(z.union([z.number(), z.boolean()]));

const schema = z.object({
  variable_labels: z.array(labelSchema),
  sample_packed: z.boolean().default(true),
  sample_data: z.object({ data: z.array(rowSchema).min(1) }),
  vectors: z.object({ energy: z.object({ data: z.array(z.number()) }) }),
});

export const isSampleSet = (content: unknown): boolean => Object(content).type === 'SampleSet';

/** A sample's bits, by column. Packed rows are 32-bit words, lowest bit first. A spin of +1 is bit 1. */
export const sampleBits = (row: z.infer<typeof rowSchema>, columns: number, isPacked: boolean): number[] | undefined =>
  row.length === (isPacked ? Math.ceil(columns / 32) : columns)
    ? Array.from({ length: columns }, (_, j) =>
        isPacked ? (Number(row[j >>> 5]) >>> (j & 31)) & 1 : Number(Number(row[j]) > 0),
      )
    : undefined;

/** The sample of least energy. `wanted` are the problem's own labels, if it has any. */
export function bestSample(content: unknown, file: string, wanted: Label[] = []): Plan {
  const {
    variable_labels: labels,
    sample_packed: isPacked,
    sample_data: rows,
    vectors,
  } = validate(schema, content, { file });
  const bits =
    vectors.energy.data.length === rows.data.length &&
    sampleBits(rows.data[argmin(vectors.energy.data)], labels.length, isPacked);
  if (!bits)
    throw new InputError({
      file,
      cause: 'its samples do not fit its variables or its energies',
      fix: 'Write it again with to_serializable',
    });
  const known = new Set(wanted.map((label) => JSON.stringify(label)));
  if (labels.every((label) => known.has(JSON.stringify(label)))) return { bits, labels };
  // A model that was read from COO text has numbers for labels, in any order.
  const columnOf = new Map(labels.map((label, j) => [label, j]));
  if (labels.every((_, bit) => columnOf.has(bit))) return { bits: labels.map((_, bit) => bits[columnOf.get(bit)!]) };
  if (wanted.length > 0) return { bits, labels };
  throw new InputError({
    file,
    path: 'variable_labels',
    cause: `they are not the numbers 0 to ${labels.length - 1}, and the problem has no labels`,
    fix: 'Give the model that was sampled as the problem',
  });
}
