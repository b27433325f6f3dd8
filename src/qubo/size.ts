// How large a problem's QUBO would be, counted without building it.
import { sum } from '../core/arrays.js';
import type { Limit } from '../model/limits/limit.js';
import { convexSlopes, pricesOf } from '../model/limits/usage.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { binaryWeights } from './builder.js';
import { encodingOf, holdingBits, inexpressible } from './holding-bits.js';
import { usageSteps } from './tabulated-limit.js';
import { turnoverParts, turnoverRegisters } from './turnover-bits.js';

export const slackWeights = ({ min, max }: Limit): number[] => binaryWeights(max - min);

/** Why a problem has no exact QUBO, if it has none. */
export function unencodable(problem: TrajectoryProblem): string | undefined {
  if (problem.limits.some(pricesOf)) return 'a cash limit in money has no exact QUBO form';
  return turnoverParts(problem, 0)
    ? inexpressible(problem)
    : 'a cap on turnover from initial holdings in awkward fractions of a unit has no exact QUBO form';
}

/** Adds up a count over the periods, given the weights of each one's registers. Only the first period can differ. */
function overPeriods(problem: TrajectoryProblem, count: (registers: number[][]) => number): number {
  const common = [...holdingBits(problem).flatMap(({ up, down }) => [up, down]), ...problem.limits.map(slackWeights)];
  const [first, later] = [0, 1].map((t) =>
    count(unencodable(problem) ? common : [...common, ...turnoverRegisters(problem, t)]),
  );
  return first + (problem.periods.length - 1) * later;
}

/** The number of bits in a problem's QUBO. */
export function encodedSize(problem: TrajectoryProblem): number {
  return overPeriods(problem, (registers) => sum(registers.map((weights) => weights.length)));
}

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/** The bits that change a limit's usage. Its penalty couples every two of them. */
function tabulatedBits(problem: TrajectoryProblem, limit: Limit): number {
  const encoding = encodingOf(problem);
  const steps = holdingBits(problem).map((holding, n) => usageSteps(encoding, limit, n, holding));
  return slackWeights(limit).length + sum(steps.map(({ up, down }) => [...up, ...down].filter(Boolean).length));
}

/** About how many coefficients the QUBO stores, each of which couples two registers or two bits. It sets the memory. */
export function storedCouplings(problem: TrajectoryProblem): number {
  const tabulated = problem.limits.filter((limit) => !convexSlopes(limit, problem.assets.length));
  const ofTables = sum(tabulated.map((limit) => pairsAmong(tabulatedBits(problem, limit))));
  const [encoding, hasFees] = [encodingOf(problem), problem.costs.tradeLinear.some(Boolean)];
  const own = holdingBits(problem).map(({ up, down }) => encoding.pairs(up.length + down.length));
  const ofEncoding = sum(own.map(({ valid, distance }) => valid + (hasFees ? distance : 0)));
  return overPeriods(
    problem,
    (registers) => ofTables + ofEncoding + pairsAmong(registers.filter(({ length }) => length > 0).length),
  );
}
