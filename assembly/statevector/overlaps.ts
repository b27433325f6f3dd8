// The overlaps M[j][k] = Σ ψ_j · conj(λ_k) over a gate's two patterns, from which its derivative follows.
// Real gates rotate about Y alone, so a real state needs only M[0][1] − M[1][0].
import { accumulate, addLanes, mulSub, offsetOfIteration, Operation, subtractLanes, swapLanes } from './operation';

export function realOverlap(op: Operation, from: usize, to: usize, sums: usize): void {
  const a = op.state + op.first,
    b = op.state + op.second,
    shift = op.other - op.state,
    mask = op.fixedBits;
  let sum = f64x2.splat(0);
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    sum = f64x2.add(
      sum,
      mulSub(v128.load(a + i), v128.load(b + i + shift), v128.load(b + i), v128.load(a + i + shift)),
    );
  }
  accumulate(sums, 0, addLanes(sum));
}

export function realScalarOverlap(op: Operation, from: usize, to: usize, sums: usize): void {
  const a = op.state + op.first,
    b = op.state + op.second,
    shift = op.other - op.state,
    mask = op.fixedBits;
  let sum: f64 = 0;
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    sum += load<f64>(a + i) * load<f64>(b + i + shift) - load<f64>(b + i) * load<f64>(a + i + shift);
  }
  accumulate(sums, 0, sum);
}

export function realQuadOverlap(op: Operation, from: usize, to: usize, sums: usize): void {
  const psi = op.state,
    lambda = op.other,
    a = op.first,
    b = op.second,
    mask = op.fixedBits;
  let firstSum = f64x2.splat(0),
    secondSum = f64x2.splat(0);
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    const p = psi + i,
      l = lambda + i;
    const x0 = v128.load(p),
      x1 = v128.load(p + a),
      x2 = v128.load(p + b),
      x3 = v128.load(p + a + b);
    const y0 = v128.load(l),
      y1 = v128.load(l + a),
      y2 = v128.load(l + b),
      y3 = v128.load(l + a + b);
    firstSum = f64x2.add(firstSum, f64x2.add(mulSub(x0, y1, x1, y0), mulSub(x2, y3, x3, y2)));
    secondSum = f64x2.add(secondSum, f64x2.add(mulSub(x0, y2, x2, y0), mulSub(x1, y3, x3, y1)));
  }
  accumulate(sums, 0, addLanes(firstSum));
  accumulate(sums, 1, addLanes(secondSum));
}

/** Adds Im⟨λ|P|ψ⟩ for P = |0⟩⟨0|, |1⟩⟨1|, X and Y, from lane-wise sums of products. */
export function addComplexOverlaps(sums: usize, zero: v128, one: v128, x: v128, y: v128): void {
  accumulate(sums, 0, subtractLanes(zero));
  accumulate(sums, 1, subtractLanes(one));
  accumulate(sums, 2, subtractLanes(x));
  accumulate(sums, 3, addLanes(y));
}

export function complexOverlap(op: Operation, from: usize, to: usize, sums: usize): void {
  const a = op.state + op.first,
    b = op.state + op.second,
    shift = op.other - op.state,
    mask = op.fixedBits;
  let zero = f64x2.splat(0),
    one = zero,
    x = zero,
    y = zero;
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    const p0 = v128.load(a + i),
      p1 = v128.load(b + i),
      l0 = v128.load(a + i + shift),
      l1 = v128.load(b + i + shift);
    const s0 = swapLanes(p0),
      s1 = swapLanes(p1);
    zero = f64x2.add(zero, f64x2.mul(l0, s0));
    one = f64x2.add(one, f64x2.mul(l1, s1));
    x = f64x2.add(x, f64x2.add(f64x2.mul(l0, s1), f64x2.mul(l1, s0)));
    y = f64x2.add(y, mulSub(l1, p0, l0, p1));
  }
  addComplexOverlaps(sums, zero, one, x, y);
}
