import { HULL } from '../defaults.js';
import { Directions } from './directions.js';

/** An asset with the paths that it mixes, or the slack of a row with the two ends of that row's range. */
export interface Block {
  /** −1 for a slack. */
  asset: number;
  /** The rows that it counts towards. */
  rows: Int32Array;
  /** Their weights add up to 1. The first is the key, whose weight follows from the others. */
  columns: Column[];
  /** How fast the other columns gain weight in the current step. */
  drain: number;
}

export class Column {
  /** Of a column that is not a key: the slope of moving weight from the key to it. */
  slope = 0;

  constructor(
    readonly block: Block,
    /** By period, and by the block's rows. */
    readonly units: number[],
    readonly usage: number[],
    readonly cost: number,
    public weight: number,
  ) {}
}

/**
 * The best mixture of given columns, by a primal active-set method. With u the mixed units and r each row's usage less its
 * slack, it minimises the augmented Lagrangian
 *
 *   Σ weight · cost + Σ_t u_tᵀ risk_t u_t + Σ_rows (multiplier · r + penalty · r² / 2).
 */
export class Mixture {
  /** These four are as of the last `refresh`: u, the gradient of the risk, r, and multiplier + penalty · r. */
  readonly units: Float64Array;
  readonly tangent: Float64Array;
  readonly residuals: Float64Array;
  readonly prices: Float64Array;
  readonly multipliers: Float64Array;
  /** After a change to these, call `refactor`. */
  readonly penalties: Float64Array;
  /** The columns that are not keys, in the order of their directions. */
  private readonly free: Column[] = [];
  private readonly directions: Directions;
  private readonly vector: Float64Array;
  private ownWork = 0;

  constructor(
    private readonly blocks: Block[],
    risk: Float64Array[],
    private readonly assets: number,
    rows: number,
    leastCurvature: number,
  ) {
    // No more directions than this are independent, apart from those of one round's new columns.
    const capacity = Math.min(HULL.mostColumns, (risk.length + 2) * assets + 2 * rows);
    this.directions = new Directions(risk, assets, rows, capacity, leastCurvature);
    ({ units: this.units, tangent: this.tangent, penalties: this.penalties, vector: this.vector } = this.directions);
    [this.residuals, this.prices, this.multipliers] = [0, 1, 2].map(() => new Float64Array(rows));
  }

  /** Multiplications so far, roughly. */
  get work(): number {
    return this.ownWork + this.directions.work;
  }

  refresh(): void {
    const { units, residuals, assets } = this;
    units.fill(0);
    residuals.fill(0);
    for (const { asset, rows, columns } of this.blocks) {
      for (const { weight, usage, units: own } of columns) {
        for (let k = 0; k < usage.length; k++) residuals[rows[k]] += weight * usage[k];
        for (let t = 0; t < own.length; t++) units[t * assets + asset] += weight * own[t];
        this.ownWork += 10 * usage.length + (own[0] > 0 ? assets * own.length : 0);
      }
    }
    this.directions.riskGradient();
    this.reprice();
  }

  reprice(): void {
    const { prices, multipliers, penalties, residuals } = this;
    for (let r = 0; r < prices.length; r++) prices[r] = multipliers[r] + penalties[r] * residuals[r];
  }

  /** A column's cost at the current tangent and prices. */
  valueOf({ block: { asset, rows }, units, usage, cost }: Column): number {
    const { tangent, prices, assets } = this;
    let value = cost;
    for (let t = 0; t < units.length; t++) value += tangent[t * assets + asset] * units[t];
    for (let k = 0; k < usage.length; k++) value += prices[rows[k]] * usage[k];
    return value;
  }

  /** Adds the direction from a column's key to the column. */
  private release(column: Column): void {
    const { entries } = this.directions;
    const { block, units, usage } = column;
    const key = block.columns[0];
    const periods = entries.length - this.prices.length;
    for (let k = 0; k < entries.length; k++) entries[k] = 0;
    for (let t = 0; t < units.length; t++) entries[t] = units[t] - key.units[t];
    for (let k = 0; k < usage.length; k++) entries[periods + block.rows[k]] = usage[k] - key.usage[k];
    this.free.push(column);
    this.directions.append(block.asset);
  }

  /** Takes in a column with no weight, if there is room. */
  add(column: Column): void {
    if (this.free.length === this.vector.length) return;
    column.block.columns.push(column);
    this.release(column);
  }

  /** Starts afresh from the blocks' columns. Those for which there is no room give their weight to the key. */
  refactor(): void {
    this.free.length = 0;
    this.directions.reset();
    for (const { columns } of this.blocks) {
      for (let k = 1; k < columns.length; k++) {
        if (this.free.length < this.vector.length) this.release(columns[k]);
        else columns[0].weight += columns.splice(k--, 1)[0].weight;
      }
    }
  }

  private fix(column: Column): void {
    const { free } = this;
    const index = free.indexOf(column);
    this.directions.remove(index);
    for (let i = index + 1; i < free.length; i++) free[i - 1] = free[i];
    free.pop();
  }

  /** Drops a column whose weight has fallen to 0. */
  private drop(column: Column): void {
    const { columns } = column.block;
    const index = columns.indexOf(column);
    columns.splice(index, 1);
    if (index > 0) return this.fix(column);
    for (const other of columns) this.fix(other);
    columns.sort((a, b) => b.weight - a.weight);
    for (let k = 1; k < columns.length; k++) {
      columns[k].slope -= columns[0].slope;
      this.release(columns[k]);
    }
  }

  /** Moves to the best weights, by Newton's steps that each stop where a weight reaches 0. It needs current prices. */
  minimise(): void {
    const { free, vector } = this;
    for (const column of free) column.slope = this.valueOf(column) - this.valueOf(column.block.columns[0]);
    for (;;) {
      for (let i = 0; i < free.length; i++) {
        vector[i] = -free[i].slope;
        free[i].block.drain = 0;
      }
      this.directions.solve();
      this.ownWork += 60 * free.length;
      const unwanted = free.filter(({ weight }, i) => weight === 0 && vector[i] <= 0);
      for (let k = unwanted.length - 1; k >= 0; k--) this.drop(unwanted[k]);
      if (unwanted.length > 0) continue;

      let step = 1;
      let blocking: Column | undefined;
      for (let i = 0; i < free.length; i++) free[i].block.drain += vector[i];
      for (let i = 0; i < free.length; i++) {
        const { weight, block } = free[i];
        if (weight < -step * vector[i]) {
          step = -weight / vector[i];
          blocking = free[i];
        }
        if (block.columns[0].weight < step * block.drain) {
          step = block.columns[0].weight / block.drain;
          blocking = block.columns[0];
        }
      }
      for (let i = 0; i < free.length; i++) {
        const column = free[i];
        const key = column.block.columns[0];
        column.weight = Math.max(0, column.weight + step * vector[i]);
        key.weight -= step * vector[i];
        column.slope *= 1 - step;
      }
      for (const { block } of free) block.columns[0].weight = Math.max(0, block.columns[0].weight);
      if (!blocking) return;
      this.drop(blocking);
    }
  }
}
