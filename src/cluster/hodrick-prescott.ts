/**
 * The trend τ that minimises Σ (y − τ)² + λ Σ (τ[t−1] − 2τ[t] + τ[t+1])², where λ is `smoothing`.
 *
 * With D the second-difference matrix, τ = y − Dᵀz where (I/λ + DDᵀ) z = Dy. Unlike I + λDᵀD, this matrix stays
 * regular as λ grows. Its bands are constant, (1, −4, 6 + 1/λ, −4, 1), and its LDLᵀ factors take linear time.
 */
export function hodrickPrescott(series: Float64Array, smoothing: number): Float64Array {
  const trend = series.slice();
  const size = series.length - 2;
  if (size < 1 || smoothing === 0) return trend;

  // Row t is stored at t + 2, between zeros. L[i+1][i] is below[i], and L[i+2][i] is inversePivot[i].
  const inversePivot = new Float64Array(size + 4);
  const below = new Float64Array(size + 4);
  const z = new Float64Array(size + 4);
  for (let i = 2; i < size + 2; i++) {
    const coupling = -4 - below[i - 2];
    inversePivot[i] = 1 / (6 + 1 / smoothing - coupling * below[i - 1] - inversePivot[i - 2]);
    below[i] = (-4 - below[i - 1]) * inversePivot[i];
    const curvature = series[i - 2] - 2 * series[i - 1] + series[i];
    z[i] = curvature - below[i - 1] * z[i - 1] - inversePivot[i - 2] * z[i - 2];
  }
  for (let i = size + 1; i >= 2; i--) z[i] = inversePivot[i] * (z[i] - z[i + 2]) - below[i] * z[i + 1];
  return trend.map((value, t) => value - (z[t] - 2 * z[t + 1] + z[t + 2]));
}
