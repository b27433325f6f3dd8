import type { Problem } from '../problems/problem.js';
import type { Run } from '../solver/run.js';
import type { Annealing } from './anneal.js';
import { chargedChain } from './charged-chain.js';
import { formOf, type MpsOptions } from './options.js';
import { qubitChain } from './qubit-chain.js';
import { completeSettings } from './settings.js';
import { siteOrder } from './site-order.js';

/** A problem's chain and settings. Undefined if no portfolio meets the limits. */
export function prepareAnnealing(problem: Problem, options: MpsOptions, run: Run): Annealing | undefined {
  const isCharged = problem.kind === 'trajectory' && formOf(problem, options) === 'budget';
  const order = siteOrder(problem, options);
  const chain = isCharged ? chargedChain(problem, order) : qubitChain(problem, order);
  return chain && { problem, chain, settings: completeSettings(problem, chain, options), run };
}
