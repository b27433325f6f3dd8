import type { z } from 'zod';
import { validate } from '../core/validate.js';
import type { PriceTable } from '../market/prices.js';
import { parseProblem } from '../model/problem-file.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { dynamicOptions, prepareDynamic } from './prepare-dynamic.js';

export type PrepareOptions = z.input<typeof dynamicOptions>;

/** Builds a problem from prices. Its `spec` is the content of a problem file. */
export function prepare(prices: PriceTable, options: PrepareOptions = {}): TrajectoryProblem {
  return parseProblem(prepareDynamic(prices, validate(dynamicOptions, options)).spec);
}
