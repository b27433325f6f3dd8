import type { TrajectoryProblem } from '../../model/trajectory.js';

/** Whether every plan's objective is a whole number, so that a bound may be rounded up. */
export function hasWholeObjective({ costs, initial }: TrajectoryProblem): boolean {
  const whole = (values: Float64Array): boolean => values.every(Number.isInteger);
  const eitherSide = [1, -1].map((sign) => costs.linear.map((slope, at) => slope + sign * costs.absolute[at]));
  return (
    Number.isInteger(costs.constant) &&
    [initial, costs.tradeSquare, costs.tradeLinear, costs.tradeFixed, ...eitherSide, ...costs.quadratic].every(whole)
  );
}

/** The least whole number that a bound allows, with a margin for its rounding. */
export const roundedUp = (bound: number): number => Math.ceil(bound - 1e-6 - 1e-12 * Math.abs(bound));
