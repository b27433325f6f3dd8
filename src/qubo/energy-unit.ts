// Typical energy changes of a problem, which set the scale of annealing temperatures.
import { dot, mean, range, sum } from '../core/arrays.js';
import { isNet } from '../model/limits/net.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { registerBits, type Qubo } from './qubo.js';

/**
 * The typical change in the objective when one unit moves between two assets: the spread of the marginal costs at an
 * even portfolio, together with the curvature and fees that resist the move.
 */
export function portfolioUnit({ costs, lower, upper, periods, limits }: TrajectoryProblem): number {
  const assets = lower.length;
  const net = limits.find(isNet);
  const filled = net ? ((net.min + net.max) / 2 - sum(lower)) / (sum(upper) - sum(lower) || 1) : 0.5;
  const even = Float64Array.from(lower, (least, n) => least + filled * (upper[n] - least));
  const units = periods.map((_, t) => {
    const row = (n: number): Float64Array => costs.quadratic[t].subarray(n * assets, (n + 1) * assets);
    const marginals = range(assets).map((n) => costs.linear[t * assets + n] + 2 * dot(row(n), even));
    const centre = mean(marginals);
    const resistance = range(assets).map((n) => {
      const at = t * assets + n;
      return row(n)[n] - mean(row(n)) + Math.abs(costs.tradeSquare[at]) + costs.tradeLinear[at] + costs.tradeFixed[at];
    });
    return Math.hypot(Math.sqrt(mean(marginals.map((marginal) => (marginal - centre) ** 2))), 2 * mean(resistance));
  });
  return mean(units) || 1;
}

/** The root mean square change in energy when one bit of a random bit string flips, averaged over the bits. */
export function quboUnit(qubo: Qubo): number {
  const { pairs, blocks, register, weight, squares } = qubo;
  const bitsOf = registerBits(qubo);
  const totals = bitsOf.map((bits) => sum(bits.map((i) => weight[i])));
  const norms = bitsOf.map((bits) => sum(bits.map((i) => weight[i] ** 2)));
  const changes = range(qubo.size).map((i) => {
    const [r, w] = [register[i], weight[i]];
    let average = qubo.linear[i] + squares[r] * w * totals[r];
    let spread = (squares[r] * w) ** 2 * (norms[r] - w * w);
    for (let k = pairs.start[i]; k < pairs.start[i + 1]; k++) {
      average += pairs.value[k] / 2;
      spread += pairs.value[k] ** 2 / 4;
    }
    for (let k = blocks.start[r]; k < blocks.start[r + 1]; k++) {
      average += (w * blocks.value[k] * totals[blocks.column[k]]) / 2;
      spread += ((w * blocks.value[k]) ** 2 * norms[blocks.column[k]]) / 4;
    }
    return Math.sqrt(average ** 2 + spread);
  });
  return mean(changes) || 1;
}
