// Everything here follows from counts: no QUBO, MPO or table of links is built.
import { range, sum } from '../core/arrays.js';
import { grouped } from '../core/wording.js';
import { pricesOf } from '../model/limits/usage.js';
import { levelCount, type TrajectoryProblem } from '../model/trajectory.js';
import { declinesQubo, type Problem } from '../problems/problem.js';
import { holdingBits } from '../qubo/holding-bits.js';
import { couplingCount } from '../qubo/qubo.js';
import { turnoverRegisters } from '../qubo/turnover-bits.js';
import { leastBytes, MOST_KERNEL_BYTES } from '../tensor/dmrg-engine.js';
import { leastChannels, sitesOf } from '../tensor/qubo-mpo.js';
import { linkCount, periodLayout } from './charges.js';
import { MOST_COUPLINGS, MOST_LEVELS, MOST_LINKS, MOST_TERMS } from './defaults.js';
import { formOf, type MpsOptions } from './options.js';
import { siteOrder } from './site-order.js';

function tooMuchMemory(sites: number, channels: number, why: string): string | undefined {
  const bytes = leastBytes(sites, channels);
  if (bytes <= MOST_KERNEL_BYTES) return undefined;
  const [needed, most] = [bytes, MOST_KERNEL_BYTES].map((each) => (each / 1e9).toFixed(2));
  return `its ${grouped(sites)} sites and ${grouped(channels)} MPO channels need ${needed} GB even at bond dimension 1, over the limit of ${most} GB; ${why}`;
}

/** The terms of the budget form's MPO for one holding: its own, and those for each level under linear fees. */
const [OWN_TERMS, FEE_TERMS] = [8, 6];

function declinesCharges(problem: TrajectoryProblem, order?: number[]): string | undefined {
  const { limits, costs, periods, lower, upper } = problem;
  const assets = lower.length;
  const inMoney = limits.find(pricesOf);
  if (inMoney) return `its limit on ${inMoney.name} is in money, and only whole numbers can be conserved`;
  if (costs.tradeFixed.subarray(assets).some(Boolean)) return 'fixed fees between periods have no MPO here';
  const levels = levelCount(problem);
  if (levels > MOST_LEVELS) return `a holding takes ${grouped(levels)} values, over the limit of ${MOST_LEVELS}`;
  const terms =
    periods.length *
    assets *
    (assets / 2 + OWN_TERMS + (problem.turnover || costs.tradeLinear.some(Boolean) ? FEE_TERMS * levels : 0));
  if (terms > MOST_TERMS)
    return `its MPO would have ${grouped(terms)} entries, over the limit of ${grouped(MOST_TERMS)}`;
  // Without linear fees an asset has one channel, and the limit on the terms is reached long before that on memory.
  const feeChannels = sum(
    costs.tradeLinear.subarray(assets, 2 * assets).map((fee, n) => (fee || problem.turnover ? upper[n] - lower[n] : 0)),
  );
  const tooLarge = tooMuchMemory(
    periods.length * assets,
    feeChannels,
    'linear fees and a cap on turnover take a channel for each unit of each asset',
  );
  if (tooLarge) return tooLarge;
  const links = linkCount(periodLayout(problem, order));
  return links > MOST_LINKS
    ? `conserving its limits takes up to ${grouped(links)} links between their running totals, over the limit of ${grouped(MOST_LINKS)}; form=qubit has penalties instead`
    : undefined;
}

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/**
 * No more than the couplings of a portfolio problem's QUBO, and seldom under half of them. In each period, the penalty on
 * the net position couples every two bits of the holdings, and that on turnover every two bits of the units traded.
 */
export function leastCouplings(problem: TrajectoryProblem): number {
  const periods = problem.periods.length;
  const widths = holdingBits(problem).map(({ up, down }) => up.length + down.length);
  // Of each asset's three registers for turnover, the first may not count towards the cap.
  const [first, later] = [0, 1].map((t) =>
    pairsAmong(sum(turnoverRegisters(problem, t).map((weights, k) => (k % 3 === 0 ? 0 : weights.length)))),
  );
  // A quadratic fee couples every bit of a holding to every bit of that holding a period before.
  const { tradeSquare } = problem.costs;
  const between = sum(
    range(tradeSquare.length - widths.length).map((at) =>
      tradeSquare[widths.length + at] ? widths[at % widths.length] ** 2 : 0,
    ),
  );
  return periods * pairsAmong(sum(widths)) + first + (periods - 1) * later + between;
}

function declinesQubits(problem: Problem, order?: number[]): string | undefined {
  const couplings = problem.kind === 'qubo' ? couplingCount(problem.qubo) : leastCouplings(problem);
  if (couplings > MOST_COUPLINGS)
    return `its QUBO couples ${problem.kind === 'qubo' ? '' : 'at least '}${grouped(couplings)} pairs of bits, over the limit of ${grouped(MOST_COUPLINGS)} for an MPO`;
  // A portfolio problem couples only neighbouring periods, so within that limit its channels are few.
  if (problem.kind !== 'qubo') return undefined;
  return tooMuchMemory(
    problem.qubo.size,
    leastChannels(problem.qubo, order && sitesOf(order)),
    'bits that are coupled must stand close together',
  );
}

/** Why DMRG cannot take a problem, if it cannot. */
export function declinesDmrg(problem: Problem, options: MpsOptions): string | undefined {
  if (formOf(problem, options) === 'qubit')
    return declinesQubo(problem) ?? declinesQubits(problem, siteOrder(problem, options));
  return problem.kind === 'qubo'
    ? 'the budget form conserves a fixed budget or other limits, and a bare QUBO has none'
    : declinesCharges(problem, siteOrder(problem, options));
}
