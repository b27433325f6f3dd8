import type { Problem } from '../solver/problem.js';

export const SHARPE_NOTE =
  "Sharpe is the paper's Eq. 8: whole-period returns over daily volatility. It is not annualised, and reads high.";

export const MONEY_NOTE =
  'Profit, volatility and fees are money, over the whole plan. Sharpe is annualised from its few days, and reads high.';

export function dataLabel({
  source,
  synthetic,
  hindsight,
}: {
  source: string;
  synthetic: boolean;
  hindsight?: boolean;
}): string {
  return [source, synthetic && !/synthetic/i.test(source) && '(synthetic)', hindsight && '(hindsight)']
    .filter(Boolean)
    .join(' ');
}

export function problemLabel(problem: Problem): string {
  return problem.kind === 'trajectory' && problem.spec.data ? dataLabel(problem.spec.data) : 'as supplied';
}
