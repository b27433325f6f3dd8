import { z } from 'zod';
import type { Label } from '../qubo/origin.js';

/** The most units in a supplied holding. Far beyond any bound, and safe as a 32-bit integer. */
export const MOST_UNITS = 1e9;

const atom = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const tuplesOf = (inner: z.ZodType<Label>): z.ZodType<Label> => z.union([atom, z.array(inner)]);

/** A variable's label. Tuples may be nested three deep. */
export const labelSchema = tuplesOf(tuplesOf(tuplesOf(atom)));

/** A plan supplied for scoring. A solver's result fits too, since other keys are ignored. */
export const planSchema = z.object({
  /** Net units, as [period][asset]. */
  holdings: z.array(z.array(z.int().min(-MOST_UNITS).max(MOST_UNITS))).optional(),
  /** The columns of `holdings`, if they are not the problem's assets in order. Assets left out are not held. */
  assets: z.array(z.string()).optional(),
  /** Frictions model only: units held both long and short beside the net holdings, in the same shape. */
  offsetting: z.array(z.array(z.int().min(0).max(MOST_UNITS))).optional(),
  /** In place of holdings: bits of the QUBO that `convert` writes. */
  bits: z.array(z.int().min(0).max(1)).optional(),
  /** For a QUBO with labels: the variable of each bit, if they are not in the file's order. */
  labels: z.array(labelSchema).optional(),
  /** The objective that the plan's author claims. */
  objective: z.number().nullish(),
  /** The QOBLIB instance that it was made for. */
  instance: z.string().optional(),
});

/** An answer for {@link score}: `holdings` in units, or the `bits` of the problem's QUBO. A {@link Result} is one too. */
export type Plan = z.infer<typeof planSchema>;
