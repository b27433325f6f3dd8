// The linear relaxation of a box: each asset is a mixture of its levels, and the rows hold on average. It is solved by the
// simplex method with generalised upper bounds (Dantzig and Van Slyke): each asset has a key level, and the basis holds,
// for each row, a slack or another level of some asset, as a difference from its key. Levels are found by pricing, and
// are never listed.
import { dot, range } from '../../core/arrays.js';
import type { Aim } from './aim.js';
import { ROUNDING, SIMPLEX } from './defaults.js';
import { nearestLevel, type Box, type Levels, type Piece, type Rates, type Row } from './levels.js';

/** A level of an asset, or a row's slack (`sign` 1) or miss (`sign` −1). */
type Column = { asset: number; level: number } | { row: number; sign: number };

/** The levels that one asset is a mixture of, with their shares. */
export type Blend = { level: number; share: number }[];

/** What is left to spend of some work. */
export interface Effort {
  work: number;
}

/** The inverse of a matrix that is given as columns, as rows, by Gauss-Jordan elimination with partial pivoting. */
function inverseOf(columns: number[][]): number[][] | undefined {
  const size = columns.length;
  const rows = range(size).map((i) => [
    ...columns.map((column) => column[i]),
    ...columns.map((_, j) => Number(i === j)),
  ]);
  for (let j = 0; j < size; j++) {
    let best = j;
    for (let i = j + 1; i < size; i++) if (Math.abs(rows[i][j]) > Math.abs(rows[best][j])) best = i;
    const pivot = rows[best];
    [rows[best], rows[j]] = [rows[j], pivot];
    const divisor = pivot[j];
    if (divisor === 0) return undefined;
    for (let k = j; k < 2 * size; k++) pivot[k] /= divisor;
    for (const row of rows) {
      const factor = row[j];
      if (row !== pivot && factor !== 0) for (let k = j; k < 2 * size; k++) row[k] -= factor * pivot[k];
    }
  }
  return rows.map((row) => row.slice(size));
}

/** A rate of change under this share of the entering column is taken for rounding. */
const LEAST_PIVOT = 1e-10;
/** Shares of a mixture, and misses of a row, under this are taken for 0. */
const NOTHING = ROUNDING / 10;

export class Mixture {
  private readonly keys: Float64Array;
  /** The assets that have more than one level. */
  private readonly movable: number[];
  private basis: Column[] = [];
  /** The amount of each column of the basis. */
  private amounts: number[] = [];
  /** What the keys leave of each row's bound. */
  private room: number[] = [];
  private prices: number[] = [];
  /** 1 while the distance counts, and 0 while only the misses do. */
  private care = 1;

  /** `pieces` must leave each asset some level. The keys start near `start`. */
  constructor(
    private readonly levels: Levels,
    private readonly aim: Aim,
    private readonly box: Box,
    private readonly pieces: Piece[][],
    private readonly rows: Row[],
    start: ArrayLike<number>,
    private readonly effort: Effort,
  ) {
    this.keys = Float64Array.from(pieces, (own, n) => nearestLevel(own, start[n]));
    this.movable = range(pieces.length).filter((n) => pieces[n][0][0] < pieces[n].at(-1)![1]);
  }

  /** Finds the mixture nearest to the aim. False if the rows provably hold for none. */
  solve(): boolean {
    const { levels, box, rows, keys } = this;
    this.room = rows.map((row) => row.bound + ROUNDING - levels.totalUsage(row, keys, box.leastFees));
    this.basis = this.room.map((left, row) => ({ row, sign: left < 0 ? -1 : 1 }));
    this.iterate(Math.max(1e-15, SIMPLEX.leastGain * Math.min(0.01, ...levels.unit) ** 2));
    if (!this.misses()) return true;
    this.care = 0;
    if (this.pricesRuleOut()) return false;
    this.iterate(NOTHING / 10);
    return !(this.misses() && this.pricesRuleOut());
  }

  /** Each asset's levels, from the lowest. */
  blends(): Blend[] {
    const blends = Array.from(this.keys, (level): Blend => [{ level, share: 1 }]);
    this.basis.forEach((column, i) => {
      if (!('asset' in column)) return;
      blends[column.asset][0].share -= this.amounts[i];
      blends[column.asset].push({ level: column.level, share: this.amounts[i] });
    });
    return blends.map((blend) =>
      blend.length === 1 ? blend : blend.filter(({ share }) => share > NOTHING).sort((a, b) => a.level - b.level),
    );
  }

  /** The mixture's usage of any row. */
  usage(row: Row): number {
    const { levels, keys, box } = this;
    return this.basis.reduce(
      (total, column, i) => {
        if (!('asset' in column)) return total;
        const use = (level: number): number => levels.usage(row, column.asset, level, box.leastFees);
        return total + this.amounts[i] * (use(column.level) - use(keys[column.asset]));
      },
      levels.totalUsage(row, keys, box.leastFees),
    );
  }

  private misses(): boolean {
    return this.basis.some((column, i) => 'row' in column && column.sign < 0 && this.amounts[i] > NOTHING);
  }

  /** Whether, at the prices of the rows, every choice of levels costs more than the bounds allow. It trusts nothing else. */
  private pricesRuleOut(): boolean {
    const prices = this.prices.map((price) => Math.max(0, price));
    const rates = this.ratesAt(prices, range(this.keys.length));
    let margin = -dot(
      prices,
      this.rows.map(({ bound }) => bound + ROUNDING / 2),
    );
    for (let n = 0; n < this.keys.length; n++) margin += this.priced(rates, n, this.cheapest(rates, n));
    return margin > NOTHING * Math.max(...prices);
  }

  private ratesAt(prices: number[], assets: number[]): Rates {
    const rates = this.levels.row({});
    this.rows.forEach((row, k) => {
      if (prices[k] === 0) return;
      for (const n of assets) rates.value[n] += prices[k] * row.value[n];
      for (const key of ['traded', 'fees', 'count', 'large'] as const) rates[key] += prices[k] * row[key];
    });
    return rates;
  }

  private priced(rates: Rates, n: number, level: number): number {
    return this.levels.usage(rates, n, level, this.box.leastFees) + (this.care && this.aim.own(n, level));
  }

  /** On a piece the priced usage is a parabola, so it is least at an end or at the vertex. */
  private cheapest(rates: Rates, n: number): number {
    let [best, least] = [NaN, Infinity];
    const consider = (level: number): number => {
      const value = this.priced(rates, n, level);
      if (value < least) [best, least] = [level, value];
      return value;
    };
    for (const [low, high] of this.pieces[n]) {
      const first = consider(low);
      if (low === high) continue;
      const slope = (consider(high) - first) / (high - low);
      const curvature = (this.care + rates.fees * this.levels.impact) * this.levels.unit[n] ** 2;
      const vertex = Math.round((low + high) / 2 - slope / (2 * curvature));
      if (curvature > 0 && low < vertex && vertex < high) consider(vertex);
    }
    return best;
  }

  private entries(column: Column): number[] {
    if ('row' in column) return this.rows.map((_, k) => (k === column.row ? column.sign : 0));
    const { asset, level } = column;
    const use = (row: Row, at: number): number => this.levels.usage(row, asset, at, this.box.leastFees);
    return this.rows.map((row) => use(row, level) - use(row, this.keys[asset]));
  }

  private cost(column: Column): number {
    if ('row' in column) return column.sign > 0 ? 0 : this.care ? SIMPLEX.fine : 1;
    const { asset, level } = column;
    return this.care && this.aim.own(asset, level) - this.aim.own(asset, this.keys[asset]);
  }

  /** The column that lowers the cost fastest, if one does by more than `leastGain`. */
  private entering(leastGain: number): Column | undefined {
    const fine = this.cost({ row: 0, sign: -1 });
    const row = this.prices.findIndex((price) => price < -1e-11 || price > fine * (1 + 1e-9));
    if (row >= 0) return { row, sign: this.prices[row] < 0 ? 1 : -1 };
    const rates = this.ratesAt(this.prices, this.movable);
    // Priced values are differences of numbers as large as the prices.
    let most = Math.max(leastGain, 1e-14 * Math.max(0, ...this.prices));
    let best: Column | undefined;
    for (const asset of this.movable) {
      const level = this.cheapest(rates, asset);
      if (level === this.keys[asset]) continue;
      const gain = this.priced(rates, asset, this.keys[asset]) - this.priced(rates, asset, level);
      if (
        gain > most &&
        !this.basis.some((other) => 'asset' in other && other.asset === asset && other.level === level)
      )
        [best, most] = [{ asset, level }, gain];
    }
    return best;
  }

  private iterate(leastGain: number): void {
    const { rows, movable } = this;
    for (let steps = SIMPLEX.stepsPerRow * rows.length + SIMPLEX.stepsPerAsset * movable.length; ; steps--) {
      this.effort.work -= movable.length + 2 * rows.length ** 2;
      const columns = this.basis.map((column) => this.entries(column));
      const inverse = inverseOf(columns);
      if (!inverse) return void (this.amounts = rows.map(() => 0));
      const costs = this.basis.map((column) => this.cost(column));
      this.amounts = inverse.map((row) => dot(row, this.room));
      this.prices = rows.map((_, k) => -inverse.reduce((total, row, i) => total + costs[i] * row[k], 0));
      const column = steps > 0 ? this.entering(leastGain) : undefined;
      if (!column) return;
      const entries = this.entries(column);
      const size = Math.hypot(...entries);
      const falls = inverse.map((row, i) => {
        const rate = dot(row, entries);
        return Math.abs(rate) * Math.hypot(...columns[i]) > LEAST_PIVOT * size ? rate : 0;
      });
      if (!this.pivot(column, falls)) return;
    }
  }

  /** Brings a column in. As it grows, the amount of basic column i falls at the rate `falls[i]`. False if nothing stops it. */
  private pivot(column: Column, falls: number[]): boolean {
    const { basis, amounts } = this;
    const keyShares = new Map<number, { share: number; fall: number; slot: number }>();
    basis.forEach((other, slot) => {
      if (!('asset' in other)) return;
      const { share, fall } = keyShares.get(other.asset) ?? { share: 1, fall: 0 };
      keyShares.set(other.asset, { share: share - amounts[slot], fall: fall - falls[slot], slot });
    });
    if ('asset' in column) {
      const { share, fall } = keyShares.get(column.asset) ?? { share: 1, fall: 0 };
      keyShares.set(column.asset, { share, fall: fall + 1, slot: -1 });
    }
    let [reach, leave] = [Infinity, (): void => {}];
    const stopAt = (amount: number, fall: number, change: () => void): void => {
      if (fall > 0 && Math.max(0, amount) / fall < reach) [reach, leave] = [Math.max(0, amount) / fall, change];
    };
    falls.forEach((fall, slot) => stopAt(amounts[slot], fall, () => (basis[slot] = column)));
    // When a key runs out, another level of its asset becomes the key.
    for (const [, { share, fall, slot }] of keyShares)
      stopAt(share, fall > LEAST_PIVOT ? fall : 0, () => {
        this.makeKey(slot < 0 ? column : basis[slot]);
        if (slot >= 0) basis[slot] = column;
      });
    leave();
    return reach < Infinity;
  }

  private makeKey(column: Column): void {
    this.entries(column).forEach((entry, k) => (this.room[k] -= entry));
    if ('asset' in column) this.keys[column.asset] = column.level;
  }
}
