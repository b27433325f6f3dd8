// The penalty that keeps holdings valid, in an encoding whose invalid strings can cheat. With c ones in place of one, a
// holding may lie up to (c − 1) · reach units out of bounds, where reach is the widest range of a holding. The penalty grows
// as (c − 1)², so it need only outweigh the gain at c = 2: that of bringing the holding back, and then mending the limits.
import { largestMagnitude, range, sum } from '../core/arrays.js';
import { fixedBudget, type TrajectoryProblem } from '../model/trajectory.js';
import { encodingOf } from './holding-bits.js';
import { coversWholePeriod, derivePenalties, MARGIN, tradeSwing, type Penalty } from './penalties.js';

/** The places in the costs of the trades into and out of holding (t, n). */
function linksOf({ lower, periods }: TrajectoryProblem, t: number, n: number): number[] {
  const at = t * lower.length + n;
  return t + 1 < periods.length ? [at, at + lower.length] : [at];
}

const riskRow = ({ costs, lower }: TrajectoryProblem, t: number, n: number): Float64Array =>
  costs.quadratic[t].subarray(n * lower.length, (n + 1) * lower.length);

/**
 * Under a budget alone, the units over an asset's bound can go elsewhere at `weight − centre` each, and save at least the
 * marginal cost at that bound. Only what is concave in the costs, and the fees that are dodged, add to that.
 */
function gainUnderBudget(problem: TrajectoryProblem, t: number, n: number, penalty: Penalty, reach: number): number {
  const { costs, lower, upper, initial } = problem;
  const [row, links, over] = [riskRow(problem, t, n), linksOf(problem, t, n), reach - 1];
  const risk = row.reduce((total, value, m) => total + 2 * value * (m === n || value < 0 ? upper[m] : lower[m]), 0);
  const trades = links.map((link) => {
    const [rate, before] = [costs.tradeSquare[link], link < lower.length ? initial[n] : upper[n]];
    return rate < 0 ? -2 * rate * (upper[n] + over) : 2 * rate * Math.max(0, before - upper[n]);
  });
  const saving = costs.linear[links[0]] + costs.absolute[links[0]] + risk - sum(trades);
  const concave = -row.reduce((total, value) => total + Math.min(0, value), 0);
  const fees = sum(links.map((link) => 2 * reach * costs.tradeLinear[link]));
  return over * Math.max(0, penalty.weight - penalty.centre - saving) + over * over * concave + fees;
}

/** Under any limits, by the most that a unit can change each cost and each penalty. */
function gainUnderLimits(problem: TrajectoryProblem, t: number, n: number, penalty: Penalty, reach: number): number {
  const { costs, lower, upper, limits } = problem;
  const links = linksOf(problem, t, n);
  const risk = riskRow(problem, t, n).reduce(
    (total, value, m) => total + Math.abs(value) * (2 * Math.max(upper[m], -lower[m]) + reach),
    0,
  );
  const trades = sum(links.map((link) => 2 * reach * Math.abs(costs.tradeSquare[link]) + costs.tradeLinear[link]));
  const own = Math.abs(costs.linear[links[0]] + penalty.centre) + Math.abs(costs.absolute[links[0]]);
  const mending = penalty.weight * (coversWholePeriod(problem) ? 1 : limits.length * reach);
  return reach * (own + risk + tradeSwing(problem, t, n) + trades) + mending;
}

/** Each period's weight, given its penalty on the limits. It is never less than that. */
export function validityWeights(problem: TrajectoryProblem, penalties: Penalty[]): number[] {
  const { lower, upper } = problem;
  const reach = largestMagnitude(upper.map((top, n) => top - lower[n]));
  const hasBudget = fixedBudget(problem) !== undefined && lower.every((least) => least >= 0);
  const gain = hasBudget ? gainUnderBudget : gainUnderLimits;
  return penalties.map((penalty, t) =>
    Math.max(
      penalty.weight,
      MARGIN * largestMagnitude(range(lower.length).map((n) => gain(problem, t, n, penalty, reach))),
    ),
  );
}

/**
 * The least and the most of those weights. In such an encoding no single flip leads from one holding to another, so they are
 * the barriers that a search must cross. Undefined in any other encoding.
 */
export function validityBarriers(problem: TrajectoryProblem): [least: number, most: number] | undefined {
  if (!encodingOf(problem).canCheat) return undefined;
  const weights = Float64Array.from(validityWeights(problem, derivePenalties(problem))).sort();
  return [weights[0], weights.at(-1)!];
}
