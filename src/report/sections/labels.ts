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

/** Each option with its value. One that holds figures by asset is only named. */
export function settingWords(options: Record<string, unknown>): string[] {
  const set = Object.entries(options).filter(([, value]) => value !== undefined);
  return set.map(([key, value]) => `${key} ${typeof value === 'object' ? 'as given' : value}`);
}

export const seedWords = (first: number, count: number): string =>
  count > 1 ? `seeds ${first} to ${first + count - 1}` : `seed ${first}`;
