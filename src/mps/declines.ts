import { grouped } from '../core/wording.js';
import { pricesOf } from '../model/limits/usage.js';
import { levelCount, type TrajectoryProblem } from '../model/trajectory.js';
import { declinesQubo, toQubo, type Problem } from '../problems/problem.js';
import { couplingCount } from '../qubo/qubo.js';
import { linkCount, periodLayout } from './charges.js';
import { formOf, type MpsOptions } from './options.js';

/** The most levels of a site, terms of the MPO, and entries in the tables that link one period's labels. */
const MOST_LEVELS = 256;
const MOST_TERMS = 4_000_000;
const MOST_LINKS = 30_000_000;

const tooManyTerms = (terms: number): string | undefined =>
  terms > MOST_TERMS
    ? `its MPO would have ${grouped(terms)} entries, over the limit of ${grouped(MOST_TERMS)}`
    : undefined;

function declinesCharges(problem: TrajectoryProblem): string | undefined {
  const { limits, costs, periods, assets } = problem;
  if (problem.turnover)
    return 'a cap on turnover links two periods, and cannot be conserved along the chain; form=qubit has penalties instead';
  const inMoney = limits.find(pricesOf);
  if (inMoney) return `its limit on ${inMoney.name} is in money, and only whole numbers can be conserved`;
  if (costs.tradeFixed.subarray(assets.length).some(Boolean)) return 'fixed fees between periods have no MPO here';
  const levels = levelCount(problem);
  if (levels > MOST_LEVELS) return `a holding takes ${grouped(levels)} values, over the limit of ${MOST_LEVELS}`;
  const termsPerHolding = assets.length / 2 + 8 + (costs.tradeLinear.some(Boolean) ? 6 * levels : 0);
  const tooLarge = tooManyTerms(periods.length * assets.length * termsPerHolding);
  if (tooLarge) return tooLarge;
  const links = linkCount(periodLayout(problem));
  return links > MOST_LINKS
    ? `conserving its limits takes up to ${grouped(links)} links between their running totals, over the limit of ${grouped(MOST_LINKS)}; form=qubit has penalties instead`
    : undefined;
}

/** Why DMRG cannot take a problem, if it cannot. */
export function declinesDmrg(problem: Problem, options: MpsOptions): string | undefined {
  if (formOf(problem, options) === 'qubit')
    return declinesQubo(problem) ?? tooManyTerms(3 * couplingCount(toQubo(problem).qubo));
  return problem.kind === 'qubo'
    ? 'the budget form conserves a fixed budget or other limits, and a bare QUBO has none'
    : declinesCharges(problem);
}
