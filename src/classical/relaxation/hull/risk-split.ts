// Splits each period's risk matrix as Q = D + R, with D diagonal and R positive semidefinite. The hull relaxation treats D
// exactly and R by its tangent, so its bound is as good as D is large where assets are held in part.
import { mean, range, sum } from '../../../core/arrays.js';
import type { Clock } from '../../../core/clock.js';
import { convexShifts } from '../convex-risk.js';
import { SPLIT } from '../defaults.js';
import { Diagonal } from './diagonal.js';

export interface RiskSplit {
  /** D, period-major. It is negative where Q is not convex. */
  diagonal: Float64Array;
  /** R for each period. Periods with the same risk share one matrix. */
  rest: Float64Array[];
}

/** The periods that have one matrix. */
interface Shared {
  matrix: Float64Array;
  periods: number[];
  diagonal?: Diagonal;
}

/** Finds a split, and improves it as it learns which holdings the relaxation takes in part. */
export class RiskSplitter {
  /** Multiplications so far, roughly. */
  work = 0;
  private readonly distinct: Shared[] = [];

  constructor(
    private readonly quadratic: Float64Array[],
    private readonly assets: number,
  ) {
    quadratic.forEach((matrix, t) => {
      const last = this.distinct.at(-1);
      if (last?.matrix.every((value, at) => value === matrix[at])) last.periods.push(t);
      else this.distinct.push({ matrix, periods: [t] });
    });
  }

  /** For each asset, the sum of some period-major figures over the periods of one matrix. */
  private byAsset({ periods }: Shared, figures: Float64Array): number[] {
    return range(this.assets).map((n) => sum(periods.map((t) => figures[t * this.assets + n])));
  }

  /** Chooses the assets that get a diagonal, by their `worth`. Gives whether any period has room for one. */
  async prepare(worth: Float64Array, clock: Clock): Promise<boolean> {
    const { assets, distinct } = this;
    if (distinct.length * assets ** 3 > SPLIT.mostWork) return false;
    const count = Math.min(SPLIT.mostChosen, Math.floor(Math.cbrt(SPLIT.stepWork / distinct.length)));
    for (const shared of distinct) {
      const own = this.byAsset(shared, worth);
      const risky = range(assets).filter((n) => shared.matrix[n * (assets + 1)] > 0);
      const chosen = risky.sort((a, b) => own[b] - own[a]).slice(0, count);
      if (chosen.length > 0) shared.diagonal = await Diagonal.on(shared.matrix, assets, chosen, clock);
      this.work += assets ** 3 / 3;
    }
    return distinct.some(({ diagonal }) => diagonal);
  }

  /** Grows the diagonal most for the holdings with the most `worth`. */
  async fit(worth: Float64Array, clock: Clock): Promise<void> {
    for (const shared of this.distinct) {
      const { diagonal } = shared;
      if (!diagonal) continue;
      const all = this.byAsset(shared, worth);
      const own = diagonal.chosen.map((n) => all[n]);
      const usual = mean(own);
      const before = diagonal.work;
      await diagonal.fit(
        own.map((value) => (usual > 0 ? value / usual + SPLIT.leastWeight : 1)),
        SPLIT.barrier,
        clock,
      );
      this.work += diagonal.work - before;
    }
  }

  /** The current split, with each R proven convex by a Cholesky factorisation. None if the clock stops first. */
  async proven(clock: Clock): Promise<RiskSplit | undefined> {
    const { assets } = this;
    const split: RiskSplit = { diagonal: new Float64Array(this.quadratic.length * assets), rest: [] };
    for (const { matrix, periods, diagonal } of this.distinct) {
      if (await clock.shouldStop()) return undefined;
      const [rest, values] = [matrix.slice(), new Float64Array(assets)];
      diagonal?.chosen.forEach((n, k) => (rest[n * (assets + 1)] -= values[n] = diagonal.values[k]));
      const [shift] = convexShifts([rest]);
      for (let n = 0; n < assets; n++) {
        rest[n * (assets + 1)] += shift;
        values[n] -= shift;
      }
      for (const t of periods) {
        split.rest[t] = rest;
        split.diagonal.set(values, t * assets);
      }
      this.work += assets ** 3 / 6;
    }
    return split;
  }
}
