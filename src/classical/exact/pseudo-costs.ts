import { HOLDINGS } from './defaults.js';

/** A split is as good as the product of its two rises. One that is 0 must not hide the other. */
const scoreOf = (out: number, within: number): number => (out + 1e-3 * within) * (within + 1e-3 * out);

/** How far the bound has risen when a holding was ruled out, or in, for each unit by which that moved its share. */
export class PseudoCosts {
  /** `table` has, for each holding and then for all together: the sum of each rate, and the number of splits. */
  constructor(readonly table: Float64Array) {}

  static emptyTable(holdings: number): Float64Array {
    return new Float64Array(3 * (holdings + 1));
  }

  isKnown(at: number): boolean {
    return this.table[3 * at + 2] >= HOLDINGS.reliable;
  }

  /** Records the rises of a split on a holding whose share was `held`, and gives its score. */
  learn(at: number, held: number, out: number, within: number): number {
    const { table } = this;
    for (const row of [3 * at, table.length - 3]) {
      table[row] += out / Math.max(held, HOLDINGS.leastShare);
      table[row + 1] += within / Math.max(1 - held, HOLDINGS.leastShare);
      table[row + 2]++;
    }
    return scoreOf(out, within);
  }

  /** Some holdings with the scores that they promise, best first. */
  ranked(places: number[], held: Float64Array): { at: number; score: number }[] {
    const { table } = this;
    const promised = (at: number): number => {
      const row = table[3 * at + 2] > 0 ? 3 * at : table.length - 3;
      const [out, within] =
        table[row + 2] > 0 ? [table[row] / table[row + 2], table[row + 1] / table[row + 2]] : [1, 1];
      return scoreOf(out * held[at], within * (1 - held[at]));
    };
    return places.map((at) => ({ at, score: promised(at) })).sort((a, b) => b.score - a.score);
  }
}
