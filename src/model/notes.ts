import type { ProblemSpec } from './problem-file.js';

/** What a reader must know about the prices behind any figure. */
export function sourceNotes({ synthetic }: { synthetic: boolean }): string[] {
  return synthetic ? ['Synthetic data: these are not real prices.'] : [];
}

/** The same for a problem, whose returns may also be hindsight. */
export function dataNotes({ data }: Pick<ProblemSpec, 'data'>): string[] {
  if (!data)
    return ["Figures are in-sample: they use the problem's own returns, and are hindsight if those are realised."];
  const hindsight = 'Hindsight: the plan knows the returns that followed, so no investor could have earned this.';
  return [...sourceNotes(data), ...(data.hindsight ? [hindsight] : [])];
}
