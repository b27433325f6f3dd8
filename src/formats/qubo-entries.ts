import { flatQubo, type Qubo } from '../qubo/qubo.js';
import { SparseBuilder } from '../qubo/sparse.js';

/** Collects the entries of a QUBO file in any order; repeated ones add up. */
export class Entries {
  private readonly diagonal = new Map<number, number>();
  private readonly pairs = new SparseBuilder();

  add(i: number, j: number, value: number): void {
    if (i === j) this.diagonal.set(i, (this.diagonal.get(i) ?? 0) + value);
    else this.pairs.add(i, j, value);
  }

  build(size: number, offset: number): Qubo {
    const linear = new Float64Array(size);
    for (const [i, value] of this.diagonal) linear[i] = value;
    return flatQubo(offset, linear, this.pairs.build(size));
  }
}
