import type { Problem } from '../../problems/problem.js';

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
