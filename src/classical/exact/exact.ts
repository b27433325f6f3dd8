import { z } from 'zod';
import { grouped } from '../../core/wording.js';
import { levelCount, planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import { trajectorySolver, type Outcome } from '../../solver/solver.js';
import { firstPortfolio } from '../first-portfolio.js';
import { MOST_ALTERNATIVES, TREES } from './defaults.js';
import { declinesListing, proveByListing, tooFine, type ListingDetails } from './listing-proof.js';
import { declinesTrees, TreeProof } from './tree-proof.js';

const options = z.strictObject({
  method: z
    .enum(['list', 'trees'])
    .optional()
    .describe("how each period's portfolios are found; by default listed, or by trees if they are too many"),
  alternatives: z
    .int()
    .min(0)
    .max(MOST_ALTERNATIVES.plans)
    .default(0)
    .describe('also prove this many best plans, and show which holdings they share'),
});

/** Whether the trees are worth trying where nobody asked for them. */
export const suitsTrees = (problem: TrajectoryProblem): boolean =>
  !declinesTrees(problem) && levelCount(problem) <= TREES.coarseLevels;

/** What `exact` adds to a result: the trees' nodes, or the figures of the listing. */
export type ExactDetails = Partial<ListingDetails & { nodes: number }>;

async function proveByTrees(problem: TrajectoryProblem, run: Run): Promise<Outcome<ExactDetails>> {
  const origin = firstPortfolio(problem, run);
  if (typeof origin === 'string') return { notes: [origin], details: {} };
  run.offer(planOf(problem.periods.map(() => origin)));
  const proof = new TreeProof(problem, run);
  await proof.advance(() => run.timeLimit !== undefined || proof.effort.work < TREES.work);
  const notes = {
    proven: [],
    stuck: ['The proof was given up: too many portfolios are nearly as good as the best.'],
    open:
      run.stopped === 'done' ? ['The proof did not close within its default work. A time limit lets it go on.'] : [],
  };
  return { notes: notes[proof.state], details: { nodes: proof.effort.nodes } };
}

function declinesAlternatives(problem: TrajectoryProblem, count: number, method?: string): string | undefined {
  const most = Math.floor(MOST_ALTERNATIVES.holdings / problem.costs.linear.length);
  if (count > most) return `plans of this size are too large for over ${grouped(most)} alternatives`;
  const reason = method === 'trees' ? 'the method trees makes none' : declinesListing(problem);
  return reason && `alternatives need a list of each period's portfolios, and ${reason}`;
}

export const exact = trajectorySolver({
  name: 'exact',
  summary: 'Shortest path over the periods, pruned by dual bounds: proves the optimum',
  options,
  traits: { row: 'default' },
  declines(problem, { method, alternatives }) {
    if (alternatives > 0) return declinesAlternatives(problem, alternatives, method);
    const byTrees = (): string | undefined => tooFine(problem) ?? declinesTrees(problem);
    if (method) return method === 'list' ? declinesListing(problem) : byTrees();
    const byListing = declinesListing(problem);
    return byListing && byTrees() && [...new Set([byListing, byTrees()])].join(', and ');
  },
  solve: (
    problem,
    run,
    { method = declinesListing(problem) ? 'trees' : 'list', alternatives },
  ): Promise<Outcome<ExactDetails>> =>
    method === 'list' ? proveByListing(problem, run, { alternatives }) : proveByTrees(problem, run),
});

/** `exact` on the problems whose portfolios it can list. */
export const exactByListing = trajectorySolver({
  ...exact,
  options: options.omit({ method: true }),
  declines: declinesListing,
  solve: proveByListing,
});
