import { Kernel, type Pointer } from '../../../core/kernel.js';
import { HULL } from '../defaults.js';

/** The kernel assembly/directions. */
interface Exports {
  configure(assets: number, periods: number, rows: number, capacity: number, risks: Pointer, penalties: Pointer): void;
  reset(): void;
  append(asset: number, entries: Pointer, share: number, least: number): void;
  remove(index: number): void;
  solve(x: Pointer): void;
  riskGradient(units: Pointer, tangent: Pointer): void;
}

/** The directions in which a mixture may move, with the factorised curvature between them. Its arrays lie in the kernel. */
export class Directions {
  size = 0;
  /** Multiplications so far, roughly. */
  work = 0;
  /** The curvature of each row. After a change, `reset`. */
  readonly penalties: Float64Array;
  /** The input of `append`: units by period, and then usage by row. */
  readonly entries: Float64Array;
  /** The input and the output of `solve`. Its length is the most directions. */
  readonly vector: Float64Array;
  /** The input and the output of `riskGradient`, period-major. */
  readonly units: Float64Array;
  readonly tangent: Float64Array;
  private readonly call: Exports;
  private readonly addresses: Record<'entries' | 'vector' | 'units' | 'tangent', Pointer>;

  constructor(
    risk: Float64Array[],
    assets: number,
    rows: number,
    capacity: number,
    /** The least curvature that a direction is taken to have. */
    private readonly leastCurvature: number,
  ) {
    const kernel = new Kernel<Exports>('directions');
    const padded = (length: number): Pointer => kernel.call.allocate(8 * (length + 4));
    const placed = new Map([...new Set(risk)].map((matrix) => [matrix, kernel.put(matrix, padded(matrix.length))]));
    const lengths = [rows, risk.length + rows, capacity, risk.length * assets, risk.length * assets];
    const pointers = lengths.map(padded);
    const [penalties, entries, vector, units, tangent] = pointers;
    const risks = kernel.put(Int32Array.from(risk, (matrix) => placed.get(matrix)!));
    kernel.call.configure(assets, risk.length, rows, capacity, risks, penalties);
    // Nothing is allocated from here on, so the views stay valid.
    [this.penalties, this.entries, this.vector, this.units, this.tangent] = lengths.map((length, k) =>
      kernel.doubles(pointers[k], length),
    );
    this.call = kernel.call;
    this.addresses = { entries, vector, units, tangent };
  }

  reset(): void {
    this.call.reset();
    this.size = 0;
  }

  /** A direction may depend on the others. A small ridge then sends a step far along the flat way, until one leaves. */
  append(asset: number): void {
    this.call.append(asset, this.addresses.entries, HULL.ridge, this.leastCurvature);
    this.work += ++this.size * (this.size / 2 + this.entries.length + 30);
  }

  remove(index: number): void {
    this.call.remove(index);
    this.work += (this.size-- - index) * (this.size + 30);
  }

  solve(): void {
    this.call.solve(this.addresses.vector);
    this.work += this.size * (this.size + 60);
  }

  riskGradient(): void {
    this.call.riskGradient(this.addresses.units, this.addresses.tangent);
  }
}
