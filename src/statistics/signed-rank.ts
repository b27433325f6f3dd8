// Wilcoxon's signed-rank test of paired values, and Holm's correction for making many tests.
import jStat from 'jstat';
import { range, sum } from '../core/arrays.js';

/** Up to so many pairs the chance is counted exactly: without ties or zeros, and with them. These are SciPy's. */
const [EXACT_PAIRS, EXACT_TIED_PAIRS] = [50, 13];

/** With fewer pairs, even a win in every one has a chance of over 5%. */
export const FEWEST_PAIRS = 6;

/** Twice the rank of each value, from 2. Equal values share the mean of their ranks, which doubled is whole. */
function doubledRanks(values: number[]): number[] {
  const [first, last] = [new Map<number, number>(), new Map<number, number>()];
  Float64Array.from(values)
    .sort()
    .forEach((value, k) => {
      if (!first.has(value)) first.set(value, k + 1);
      last.set(value, k + 1);
    });
  return values.map((value) => first.get(value)! + last.get(value)!);
}

/** The chance that a sum of the ranks, each taken on the toss of a coin, is at most `total`. */
function exactTail(ranks: number[], total: number): number {
  const chances = new Float64Array(total + 1);
  chances[0] = 1;
  for (const rank of ranks)
    for (let k = total; k >= 0; k--) chances[k] = (chances[k] + (k >= rank ? chances[k - rank] : 0)) / 2;
  return sum(chances);
}

/** The two-sided p-value that differences are spread evenly about 0. Zeros are left out, and infinities rank highest. */
export function signedRankTest(differences: number[]): number {
  const nonzero = differences.filter((difference) => difference !== 0);
  if (nonzero.length === 0) return 1;
  const ranks = doubledRanks(nonzero.map(Math.abs));
  const above = sum(ranks.filter((_, k) => nonzero[k] > 0));
  const lesser = Math.min(above, sum(ranks) - above);
  const isTied = new Set(ranks).size < differences.length;
  if (differences.length <= (isTied ? EXACT_TIED_PAIRS : EXACT_PAIRS)) return Math.min(1, 2 * exactTail(ranks, lesser));
  return 2 * jStat.normal.cdf(lesser, sum(ranks) / 2, Math.sqrt(sum(ranks.map((rank) => rank * rank))) / 2);
}

/** P-values raised so that the chance of any false finding among them is at most the level that they are held to. */
export function holm(chances: number[]): number[] {
  const corrected: number[] = [];
  let highest = 0;
  range(chances.length)
    .sort((a, b) => chances[a] - chances[b])
    .forEach(
      (k, place) => (corrected[k] = highest = Math.max(highest, Math.min(1, (chances.length - place) * chances[k]))),
    );
  return corrected;
}
