import type { ProblemSpec } from '../model/trajectory.js';

/** What a reader must know about the prices behind any figure. */
export function sourceNotes({ synthetic }: { synthetic: boolean }): string[] {
  return synthetic ? ['Synthetic data: these are not real prices.'] : [];
}

/** What a reader must know about a problem's figures: that its prices are synthetic, or its returns hindsight. */
export function dataNotes({ data }: Pick<ProblemSpec, 'data'>): string[] {
  if (!data)
    return ["Figures are in-sample: they use the problem's own returns, and are hindsight if those are realised."];
  const hindsight = 'Hindsight: the plan knows the returns that followed, so no investor could have earned this.';
  return [...sourceNotes(data), ...(data.hindsight ? [hindsight] : [])];
}

/** Warns of a covariance that no returns could have. It is solved as it stands, since no method needs a true one. */
export function covarianceNotes(spec: {
  model: string;
  covariance?: number[][];
  covariances?: number[][][];
}): string[] {
  const isImpossible = (rows: number[][]): boolean =>
    rows.some((row, i) => row.some((value, j) => value * value > 1.1 * row[i] * rows[j][j]));
  const period = (spec.covariances ?? [spec.covariance ?? []]).findIndex(isImpossible);
  if (period < 0) return [];
  const path = spec.covariances ? `covariances[${period}]` : 'covariance';
  return [`${path} implies a correlation beyond ±1, so risk and volatility are not to be trusted.`];
}
