import { range } from '../../../core/arrays.js';
import type { Clock } from '../../../core/clock.js';
import { HULL } from '../defaults.js';
import type { Box } from '../period-projection.js';
import { AssetPath } from './asset-path.js';
import { Column, Mixture, type Block } from './mixture.js';
import { firstTrade, type HullModel } from './model.js';
import type { RiskSplit } from './risk-split.js';
import type { Start } from './start.js';

/** A lower bound on the plans in a box, and the point at which its relaxation ended. */
export interface Solved {
  bound: number;
  start: Start;
}

/** One asset's part in a row, in the form that the inner loops read fastest. */
interface Share {
  row: number;
  period: number;
  weight: number;
  isHeld: boolean;
  isTraded: boolean;
}

/**
 * The relaxation in which each asset follows a mixture of its own paths through the periods, each of which keeps the
 * minimum weight. A path pays its own fees and the diagonal part of the risk, and takes its own share of the count and the
 * turnover. This is the convex hull of each asset's choices; in one period without fees it is the perspective relaxation
 * of Frangioni and Gentile. It is solved by column generation.
 */
export class Hull {
  /** Whether the last `solve` came near enough to the optimum of the relaxation, or to its cutoff. */
  hasSettled = false;
  /** After `price`: how much better paths would gain, and what the rows' residuals are worth. Both end at 0. */
  private pathGap = Infinity;
  private rowGap = Infinity;
  private readonly blocks: Block[];
  private readonly mixture: Mixture;
  private readonly path: AssetPath;
  /** For each asset, how it counts towards each row of its block. */
  private readonly shares: Share[][];
  private box!: Box;
  private newcomers: { column: Column; gain: number }[] = [];
  private stiffness = 1;
  private lastMiss = Infinity;
  private ownWork = 0;
  private nextLook = 0;

  constructor(
    private readonly model: HullModel,
    private readonly split: RiskSplit,
  ) {
    const { assets, periods, rows, costScale } = model;
    const block = (asset: number, own: number[]): Block => ({
      asset,
      rows: Int32Array.from(own),
      columns: [],
      drain: 0,
    });
    const all = range(rows.length);
    const rowsOf = (n: number): number[] => all.filter((r) => rows[r].weights[n] !== 0);
    this.blocks = [...range(assets).map((n) => block(n, rowsOf(n))), ...all.map((r) => block(-1, [r]))];
    this.mixture = new Mixture(this.blocks, split.rest, assets, rows.length, HULL.leastCurvature * costScale);
    this.path = new AssetPath(periods);
    this.shares = range(assets).map((n) =>
      rowsOf(n).map((row) => {
        const { period, measure, weights } = rows[row];
        return { row, period, weight: weights[n], isHeld: measure === 'held', isTraded: measure === 'traded' };
      }),
    );
  }

  /** Multiplications so far, roughly. */
  get work(): number {
    return this.ownWork + this.mixture.work;
  }

  /** Whether every asset is, in each period, held on all of its paths or on none. */
  private get isDecided(): boolean {
    return this.blocks.every(({ columns }) =>
      columns.every(({ units }) => units.every((value, t) => value > 0 === columns[0].units[t] > 0)),
    );
  }

  /** Writes an asset's ranges and true costs into `path`. A concave cost gives way to its chord over the range. */
  private describe(n: number): void {
    const { model, path, box } = this;
    for (let t = 0, at = n; t < model.periods; t++, at += model.assets) {
      const low = (path.low[t] = Math.max(box.lower[at], model.least[n]));
      const high = (path.high[t] = box.upper[at]);
      const square = this.split.diagonal[at] + model.concave[at];
      path.optional[t] = box.lower[at] === 0 ? 1 : 0;
      path.square[t] = Math.max(0, square);
      path.linear[t] = model.linear[at] + Math.min(0, square) * (low + high);
      path.fixed[t] = -Math.min(0, square) * low * high;
      path.fee[t] = model.fee[at];
      path.tradeSquare[t] = model.tradeSquare[at];
    }
  }

  /** A path of the asset that was last described. */
  private column(n: number, units: number[], weight: number): Column {
    const { model, path } = this;
    const block = this.blocks[n];
    const initial = model.initial[n];
    let cost = 0;
    for (let t = 0; t < units.length; t++) {
      const change = units[t] - (t === 0 ? initial : units[t - 1]);
      cost += path.fee[t] * (t === 0 ? firstTrade(initial, units[0]) : Math.abs(change));
      cost += path.tradeSquare[t] * change * change;
      if (units[t] > 0) cost += (path.square[t] * units[t] + path.linear[t]) * units[t] + path.fixed[t];
    }
    const usage: number[] = [];
    for (const { period: t, weight: share, isHeld, isTraded } of this.shares[n]) {
      let amount = units[t];
      if (isHeld) amount = amount > 0 ? 1 : 0;
      else if (isTraded) amount = t === 0 ? firstTrade(initial, amount) : Math.abs(amount - units[t - 1]);
      usage.push(share * amount);
    }
    this.ownWork += 100 + 10 * usage.length;
    return new Column(block, units, usage, cost, weight);
  }

  /** Gives a row its penalty, and puts its slack at `total`, or at the nearer end. Until then the row costs nothing. */
  private wake(r: number, total: number): void {
    const { min, max, scale } = this.model.rows[r];
    const block = this.blocks[this.model.assets + r];
    const share = max > min ? Math.max(0, Math.min(1, (total - min) / (max - min))) : 1;
    const ends = [new Column(block, [], [-max], 0, share), new Column(block, [], [-min], 0, 1 - share)];
    block.columns = ends.filter(({ weight }) => weight > 0);
    this.mixture.penalties[r] = (this.stiffness * HULL.penalty * this.model.costScale) / scale ** 2;
  }

  /** Begins on the plans in a box. Each holding's range must have a number of units that keeps the minimum weight. */
  private begin(box: Box, start: Start): void {
    const { model, blocks, mixture, path } = this;
    const { assets, periods, rows } = model;
    this.box = box;
    this.stiffness = 1;
    this.lastMiss = Infinity;
    for (const block of blocks) block.columns = [];
    for (let n = 0, at = rows.length; n < assets; n++) {
      this.describe(n);
      const { columns } = blocks[n];
      let total = 0;
      do {
        const isGiven = start[at] === n;
        const units: number[] = [];
        for (let t = 0; t < periods; t++) {
          const wanted = isGiven ? start[at + 2 + t] : 0;
          const isIdle = path.optional[t] && (2 * wanted < path.low[t] || path.low[t] > path.high[t]);
          units.push(isIdle ? 0 : Math.max(path.low[t], Math.min(path.high[t], wanted)));
        }
        const weight = isGiven ? start[at + 1] : 1;
        const twin = columns.find((other) => other.units.every((value, t) => value === units[t]));
        if (twin) twin.weight += weight;
        else columns.push(this.column(n, units, weight));
        total += weight;
        if (isGiven) at += 2 + periods;
      } while (start[at] === n);
      for (const column of columns) column.weight /= total;
      if (columns.length > 1) columns.sort((a, b) => b.weight - a.weight);
    }
    mixture.penalties.fill(0);
    mixture.multipliers.set(start.subarray(0, rows.length));
    rows.forEach(({ min, max }, r) => start[r] !== 0 && this.wake(r, start[r] > 0 ? max : min));
    mixture.refactor();
    mixture.refresh();
    this.settle();
  }

  /** The current point, for `begin`. */
  private save(): Start {
    const { assets, rows, costScale } = this.model;
    const { prices } = this.mixture;
    const values = rows.map(({ scale }, r) =>
      Math.abs(prices[r]) * scale > HULL.leastPrice * costScale ? prices[r] : 0,
    );
    for (let n = 0; n < assets; n++) {
      const { columns } = this.blocks[n];
      for (const { weight, units } of columns)
        if (Math.fround(weight) > 0 && (columns.length > 1 || units.some(Boolean))) values.push(n, weight, ...units);
    }
    return Float32Array.from(values);
  }

  /** Wakes the rows that are broken, and lets a slack leave an end whose price has the wrong sign. Gives whether any did. */
  private adjustRows(): boolean {
    const { mixture, model } = this;
    let [woke, freed] = [false, false];
    model.rows.forEach(({ min, max }, r) => {
      const total = mixture.residuals[r];
      if (mixture.penalties[r] > 0 || (total >= min && total <= max)) return;
      this.wake(r, total);
      woke = true;
    });
    if (woke) {
      mixture.refactor();
      mixture.refresh();
    }
    model.rows.forEach(({ min, max, scale }, r) => {
      const block = this.blocks[model.assets + r];
      const end = mixture.prices[r] > 0 ? max : min;
      const matters = Math.abs(mixture.prices[r]) * scale > HULL.leastPrice * model.costScale;
      if (!matters || block.columns.length !== 1 || block.columns[0].usage[0] === -end) return;
      mixture.add(new Column(block, [], [-end], 0, 0));
      freed = true;
    });
    return woke || freed;
  }

  private settle(): void {
    this.adjustRows();
    let pass = 0;
    do {
      this.mixture.minimise();
      this.mixture.refresh();
    } while (++pass < HULL.rowPasses && this.adjustRows());
  }

  /**
   * A lower bound on every plan in the box, by weak duality: it holds at any point, however badly that was solved. The
   * convex part of the risk gives way to its tangent, and the rows to their prices. Each asset then stands alone, and takes
   * its cheapest path. Those paths are kept for `improve`.
   */
  private price(): number {
    const { model, mixture, path, blocks } = this;
    const { assets, periods, rows, initial } = model;
    const { units, tangent, residuals, prices } = mixture;
    let bound = model.constant;
    /** The sizes of all the terms, for the margin against rounding. */
    let size = Math.abs(bound);
    for (let at = 0; at < units.length; at++) bound -= (tangent[at] * units[at]) / 2;
    this.pathGap = this.rowGap = 0;
    for (let r = 0; r < rows.length; r++) {
      const { measure, min, max } = rows[r];
      // Only the upper end of a count or a turnover is a limit. A negative price on trades would not be convex.
      const isLoose = blocks[assets + r].columns.length === 2 || (measure !== 'units' && prices[r] < 0);
      if (isLoose) prices[r] = 0;
      const paid = prices[r] * (prices[r] > 0 ? max : min);
      bound -= paid;
      size += Math.abs(paid);
      this.rowGap += Math.abs(prices[r] * residuals[r]) + mixture.penalties[r] * residuals[r] ** 2;
    }
    this.newcomers = [];
    for (let n = 0; n < assets; n++) {
      const block = blocks[n];
      this.describe(n);
      for (const { row, period, weight, isHeld, isTraded } of this.shares[n]) {
        const price = prices[row] * weight;
        (isHeld ? path.fixed : isTraded ? path.fee : path.linear)[period] += price;
        size += Math.abs(price) * (isHeld ? 1 : path.high[period] + Math.abs(initial[n]));
      }
      for (let t = 0; t < periods; t++) {
        const slope = tangent[t * assets + n];
        const reach = Math.max(path.high[t], t === 0 ? Math.abs(initial[n]) : path.high[t - 1]);
        path.linear[t] += slope;
        const rate = Math.abs(slope) + Math.abs(path.linear[t]) + path.fee[t];
        size += Math.abs(path.fixed[t]) + reach * (rate + reach * (path.square[t] + path.tradeSquare[t]));
      }
      const cheapest = path.solve(initial[n]);
      bound += cheapest;
      let gain = -cheapest;
      for (const column of block.columns) gain += column.weight * mixture.valueOf(column);
      this.pathGap += gain;
      this.ownWork += 20 * block.rows.length + 60 * periods + (cheapest === 0 ? 0 : 60 * periods * (periods + 1));
      if (!(gain > HULL.leastGain * model.costScale)) continue;
      this.describe(n);
      const own: number[] = [];
      for (let t = 0; t < periods; t++) own.push(path.units[t]);
      this.newcomers.push({ column: this.column(n, own, 0), gain });
    }
    // Every holding has a range, so only an overflow can make the sum infinite.
    return Number.isFinite(bound + size) ? bound - HULL.rounding * size : -Infinity;
  }

  /** Takes in the best of the paths that `price` found, updates the multipliers, and mixes again. */
  private improve(): void {
    const { mixture, newcomers } = this;
    newcomers.sort((a, b) => b.gain - a.gain);
    if (this.rowGap > HULL.updateShare * this.pathGap) {
      mixture.multipliers.set(mixture.prices);
      // Residuals that hardly fall, though no path would help, need a higher penalty. An empty box ends in this way.
      let miss = 0;
      this.model.rows.forEach(
        ({ scale }, r) => (miss += mixture.penalties[r] > 0 ? (mixture.residuals[r] / scale) ** 2 : 0),
      );
      const isStalled = this.rowGap > this.pathGap && miss > Math.max(HULL.leastMiss, HULL.stalled * this.lastMiss);
      if (isStalled && this.stiffness < HULL.mostStiffness) {
        this.stiffness *= HULL.stiffening;
        mixture.penalties.forEach((penalty, r) => (mixture.penalties[r] = HULL.stiffening * penalty));
        mixture.refactor();
      }
      this.lastMiss = miss;
    }
    for (const { column, gain } of newcomers.slice(0, HULL.newcomers))
      if (gain > HULL.gainShare * newcomers[0].gain) mixture.add(column);
    mixture.reprice();
    this.settle();
  }

  /**
   * Bounds the plans in a box. It ends when the bound reaches `cutoff`, or could rise by only a small share of what it
   * lacks, or the clock stops, or `work` passes `mostWork`.
   */
  async solve(box: Box, start: Start, cutoff: number, clock: Clock, mostWork = Infinity): Promise<Solved> {
    const { costScale } = this.model;
    this.begin(box, start);
    let bound = -Infinity;
    for (let round = 1; ; round++) {
      bound = Math.max(bound, this.price());
      const gap = this.pathGap + this.rowGap;
      const tolerance = Math.max(HULL.precision * Math.min(cutoff - bound, costScale), HULL.leastGain * costScale);
      this.hasSettled = bound >= cutoff || gap <= tolerance;
      if (bound >= cutoff) return { bound, start };
      // A decided mixture is nearly a plan, which is worth finding precisely.
      if (this.hasSettled && (gap <= HULL.planPrecision * costScale || !this.isDecided)) break;
      if (round >= HULL.mostRounds || this.work >= mostWork) break;
      if (this.work >= this.nextLook) {
        this.nextLook = this.work + HULL.workBetweenLooks;
        if (await clock.shouldStop()) break;
      }
      this.improve();
    }
    return { bound, start: this.save() };
  }
}
