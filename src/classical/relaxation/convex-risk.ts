import { range } from '../../core/arrays.js';
import { Kernel, type Pointer } from '../../core/kernel.js';

interface Exports {
  factorise(matrix: Pointer, size: number, stride: number, shift: number, factor: Pointer, pivots: Pointer): number;
  solve(factor: Pointer, pivots: Pointer, size: number, stride: number, x: Pointer): void;
  multiply(matrix: Pointer, size: number, stride: number, x: Pointer, out: Pointer): void;
}

/**
 * The periods' quadratic forms in scaled variables x = u / span, made convex: ½ xᵀHx with H = 2 · span Q span + shift.
 * Each period's shift is proven enough by a Cholesky factorisation, with a margin for its rounding.
 */
export class ConvexRisk {
  readonly shifts: number[] = [];
  private readonly kernel = new Kernel<Exports>('dense');
  /** Doubles from one matrix row to the next in the kernel's memory. */
  private readonly stride: number;
  private readonly periods: Record<'matrix' | 'factor' | 'pivots', Pointer>[];
  private readonly vectors: [Pointer, Pointer];

  constructor(
    quadratic: Float64Array[],
    private readonly spans: Float64Array,
  ) {
    const { kernel } = this;
    const size = spans.length;
    const stride = (this.stride = 4 * Math.ceil(size / 4));
    const doubles = (count: number): Pointer => kernel.call.allocate(8 * count);
    this.vectors = [doubles(stride), doubles(stride)];
    this.periods = quadratic.map((original, t) => {
      const period = { matrix: doubles(size * stride), factor: doubles(size * stride), pivots: doubles(stride) };
      const matrix = kernel.doubles(period.matrix, size * stride);
      let norm = 0;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++)
          norm += (matrix[i * stride + j] = 2 * spans[i] * spans[j] * original[i * size + j]) ** 2;
      }
      const margin = 1e-15 * size * Math.sqrt(norm);
      const works = (shift: number): boolean =>
        Boolean(kernel.call.factorise(period.matrix, size, stride, shift, period.factor, period.pivots));
      let shift = margin;
      if (norm > 0 && !works(shift))
        for (shift = Math.max(shift, (this.shifts[t - 1] ?? 0) / 2); !works(shift);) shift *= 1.5;
      this.shifts[t] = shift + margin;
      for (const i of range(size)) matrix[i * stride + i] += this.shifts[t];
      return period;
    });
  }

  /** Factorises H + ridge · I for `solve`. False if that fails, because rounding has swallowed the ridge. */
  setRidge(ridge: number): boolean {
    return this.periods.every(({ matrix, factor, pivots }) =>
      this.kernel.call.factorise(matrix, this.spans.length, this.stride, ridge, factor, pivots),
    );
  }

  /** x ← (H + ridge)⁻¹ x, for all periods. */
  solve(x: Float64Array): void {
    const size = this.spans.length;
    const buffer = this.kernel.doubles(this.vectors[0], size);
    this.periods.forEach(({ factor, pivots }, t) => {
      for (let n = 0; n < size; n++) buffer[n] = x[t * size + n];
      this.kernel.call.solve(factor, pivots, size, this.stride, this.vectors[0]);
      for (let n = 0; n < size; n++) x[t * size + n] = buffer[n];
    });
  }

  /** Hx, for all periods. */
  gradient(x: Float64Array): Float64Array {
    const size = this.spans.length;
    const out = new Float64Array(x.length);
    const [buffer, product] = this.vectors.map((pointer) => this.kernel.doubles(pointer, size));
    this.periods.forEach(({ matrix }, t) => {
      buffer.set(x.subarray(t * size, (t + 1) * size));
      this.kernel.call.multiply(matrix, size, this.stride, ...this.vectors);
      out.set(product, t * size);
    });
    return out;
  }
}

/** For each matrix Q, a shift for which Q + shift · I is proven positive semidefinite. */
export function convexShifts(quadratic: Float64Array[]): number[] {
  const ones = new Float64Array(Math.sqrt(quadratic[0].length)).fill(1);
  return new ConvexRisk(quadratic, ones).shifts.map((shift) => shift / 2);
}
