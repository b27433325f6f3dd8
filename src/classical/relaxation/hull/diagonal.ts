import { range, sum } from '../../../core/arrays.js';
import { Cholesky } from '../../../core/cholesky.js';
import type { Clock } from '../../../core/clock.js';
import { SPLIT } from '../defaults.js';

/** The inverse of a symmetric matrix and the logarithm of its determinant, by Gauss-Jordan sweeps. None unless it is definite. */
function invert(matrix: Float64Array, size: number): { inverse: Float64Array; logDet: number } | undefined {
  // Only the lower triangle is swept, which leaves minus the inverse there.
  const swept = matrix.slice();
  const row = new Float64Array(size);
  let logDet = 0;
  for (let k = 0; k < size; k++) {
    for (let j = 0; j < size; j++) row[j] = swept[Math.max(j, k) * size + Math.min(j, k)];
    const pivot = row[k];
    if (!(pivot > 0)) return undefined;
    logDet += Math.log(pivot);
    for (let i = 0; i < size; i++) {
      const factor = row[i] / pivot;
      for (let j = 0, at = i * size; j <= i; j++) swept[at + j] -= factor * row[j];
    }
    for (let j = 0; j < size; j++) swept[Math.max(j, k) * size + Math.min(j, k)] = row[j] / pivot;
    swept[k * (size + 1)] = -1 / pivot;
  }
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) swept[j * size + i] = swept[i * size + j] = -swept[i * size + j];
  return { inverse: swept, logDet };
}

/**
 * The risk of the chosen assets that the others cannot hedge: the Schur complement S. Q − D is positive semidefinite when
 * S − D is, if D lies on the chosen assets. None if the clock stops.
 */
async function unhedged(
  matrix: Float64Array,
  assets: number,
  chosen: number[],
  clock: Clock,
): Promise<Float64Array | undefined> {
  const order = [...chosen, ...range(assets).filter((n) => !chosen.includes(n))];
  const lower = order.map((n, i) => new Float64Array(i + 1).map((_, j) => matrix[n * assets + order[j]]));
  for (let k = assets - 1; k >= chosen.length; k--) {
    if (await clock.shouldStop()) return undefined;
    const row = lower[k];
    if (!(row[k] > SPLIT.leastPivot * matrix[order[k] * (assets + 1)])) continue;
    for (let i = 0; i < k; i++) {
      const [own, factor] = [lower[i], row[i] / row[k]];
      for (let j = 0; j <= i; j++) own[j] -= factor * row[j];
    }
  }
  const size = chosen.length;
  return new Float64Array(size * size).map((_, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    return lower[Math.max(i, j)][Math.min(i, j)];
  });
}

/** A diagonal D on some assets of a matrix Q, which keeps Q − D positive definite. */
export class Diagonal {
  work = 0;

  private constructor(
    readonly chosen: number[],
    private readonly room: Float64Array,
    /** One for each chosen asset. */
    public values: Float64Array,
    private current: { inverse: Float64Array; logDet: number },
  ) {}

  /** A small diagonal to start from. None if the matrix is singular on these assets, or the clock stops. */
  static async on(matrix: Float64Array, assets: number, chosen: number[], clock: Clock): Promise<Diagonal | undefined> {
    const size = chosen.length;
    const room = await unhedged(matrix, assets, chosen, clock);
    const whole = room && invert(room, size);
    if (!whole) return undefined;
    // 1 / inverse[k][k] is the most that one asset could take alone.
    const most = Float64Array.from(chosen, (_, k) => 1 / whole.inverse[k * (size + 1)]);
    if (chosen.some((n, k) => most[k] < SPLIT.leastPivot * matrix[n * (assets + 1)])) return undefined;
    const diagonal = new Diagonal(chosen, room, most, whole);
    for (let share = 0.25; share * size > 0.1; share /= 2) {
      const values = most.map((value) => share * value);
      const current = diagonal.invertRest(values);
      if (current) return Object.assign(diagonal, { values, current });
    }
    return undefined;
  }

  private invertRest(values: Float64Array): ReturnType<typeof invert> {
    const size = values.length;
    const rest = this.room.slice();
    values.forEach((value, k) => (rest[k * (size + 1)] -= value));
    this.work += size ** 3;
    return invert(rest, size);
  }

  /** Takes Newton's steps towards the most of Σ weights · log d + barrier · log det (Q − D). */
  async fit(weights: number[], barrier: number, clock: Clock): Promise<void> {
    const size = weights.length;
    const merit = (values: Float64Array, logDet: number): number =>
      sum(values.map((value, k) => weights[k] * Math.log(value))) + barrier * logDet;
    for (let turn = 0; turn < SPLIT.newtonSteps && !(await clock.shouldStop()); turn++) {
      const { values } = this;
      const { inverse, logDet } = this.current;
      // The variables are log d, in which the merit is still concave.
      const pressure = values.map((value, k) => barrier * value * inverse[k * (size + 1)]);
      const gradient = pressure.map((value, k) => weights[k] - value);
      const hessian = new Cholesky();
      for (let i = 0; i < size; i++) {
        const entry = (j: number): number =>
          barrier * values[i] * values[j] * inverse[i * size + j] ** 2 +
          (i === j ? Math.max(pressure[i], weights[i]) : 0);
        if (!hessian.append(entry)) return;
      }
      const step = hessian.solve(gradient);
      this.work += size ** 3 / 2;
      if (sum(step.map((value, k) => value * gradient[k])) < SPLIT.leastGain * size) return;
      for (let length = 1; this.values === values; length /= 2) {
        if (length < SPLIT.shortestStep) return;
        const tried = values.map((value, k) => value * Math.exp(length * step[k]));
        const next = this.invertRest(tried);
        if (next && merit(tried, next.logDet) > merit(values, logDet)) [this.values, this.current] = [tried, next];
      }
    }
  }
}
