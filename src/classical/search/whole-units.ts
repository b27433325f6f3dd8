// From a plan in fractions to one in whole units, within the same limits.
import { argmin, geometric, sum } from '../../core/arrays.js';
import { planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { isBetter, judge } from '../../problems/problem.js';
import { Clock } from '../../core/clock.js';
import { DESCENT, ROUNDING } from './defaults.js';
import { loadSupportKernel, solveWeights, type SupportModel } from './supports.js';
import { Transfers, unitsMissing } from './transfers.js';

/** A smaller trade, or distance from a whole number, is rounding. */
const TINY = 1e-6;

/** Rounds each period to the budget and within the bounds. A holding that is not traded stays as it was, where it can. */
function rounded({ lower, upper, initial, budget }: SupportModel, fractions: Float64Array): Int32Array {
  const assets = lower.length;
  const portfolios: Int32Array[] = [];
  for (let at = 0; at < fractions.length; at += assets) {
    const wanted = fractions.subarray(at, at + assets);
    const before = at === 0 ? initial : fractions.subarray(at - assets, at);
    const isTraded = (n: number): boolean => Math.abs(wanted[n] - before[n]) > TINY;
    const portfolio = Int32Array.from(wanted, (units, n) =>
      at > 0 && !isTraded(n) ? portfolios.at(-1)![n] : Math.max(lower[n], Math.min(upper[n], Math.round(units) || 0)),
    );
    for (let missing = unitsMissing(budget, sum(portfolio)); missing !== 0;) {
      const step = Math.sign(missing);
      const harms = wanted.map((units, n) => {
        const next = portfolio[n] + step;
        if (next < lower[n] || next > upper[n]) return Infinity;
        // Past the whole numbers on either side, a holding may leave its piece.
        const distance = Math.abs(next - units);
        return distance + Number(!isTraded(n)) + (distance > 1 - TINY ? 2 : 0);
      });
      portfolio[argmin(harms)] += step;
      missing -= step;
    }
    portfolios.push(portfolio);
  }
  return planOf(portfolios);
}

/**
 * Gives a function that rounds a plan, and then mends by transfers the few units by which that misses the limits. Caps on
 * turnover that all bind may leave no room for mending, so it then solves the same support under ever lower ones.
 */
export function rounder(
  problem: TrajectoryProblem,
  model: SupportModel,
  clock: Clock,
): (fractions: Float64Array) => Promise<Int32Array> {
  const transfers = new Transfers(model);
  const { margins, convexFine, noise, polish } = ROUNDING;
  const prices = { fine: DESCENT.fine * model.unit, convexFine: convexFine * model.unit, noise: noise * model.unit };
  // A plan that misses a limit by a unit is worth nothing, so mending may go on a little when the time is up.
  const longer = Clock.until(clock.deadline + ROUNDING.overtime, clock.signal);
  let supports: ReturnType<typeof loadSupportKernel> | undefined;

  const mended = async (fractions: Float64Array): Promise<Int32Array> => {
    const start = rounded(model, fractions);
    transfers.begin(start, 0, prices.fine);
    const plain = await transfers.descend(prices, longer);
    // A descent cannot move along limits that bind, which takes several transfers at once. A cold anneal can.
    const steps = Math.ceil(
      Math.min(polish.mostSteps, polish.stepsPerHolding * start.filter(Boolean).length) / polish.stages,
    );
    transfers.call.seed(1, 1);
    transfers.begin(start, polish.spring * model.unit, prices.fine);
    for (let stage = 0; stage < polish.stages; stage++) {
      if (await clock.shouldStop()) return plain;
      const temperature = model.unit * geometric(polish.hot, polish.cold, stage, polish.stages);
      transfers.call.stage(steps, temperature, Number(stage >= (1 - polish.firmShare) * polish.stages));
    }
    const polished = await transfers.descend(prices, clock);
    return isBetter(judge(problem, polished), judge(problem, plain)) ? polished : plain;
  };
  const withMargin = async (fractions: Float64Array, margin: number): Promise<Float64Array> => {
    const { kernel, units: own } = (supports ??= loadSupportKernel(model));
    model.turnoverCaps.forEach((cap, t) => kernel.call.capTurnover(t, cap - margin));
    kernel.put(fractions, own);
    kernel.call.begin();
    await solveWeights(kernel.call, model, longer);
    return kernel.doubles(own, fractions.length).slice();
  };
  return async (fractions) => {
    let plan = await mended(fractions);
    for (const margin of problem.turnover ? margins : []) {
      if (judge(problem, plan).excess === 0 || (await longer.shouldStop())) break;
      plan = await mended(await withMargin(fractions, margin));
    }
    return plan;
  };
}
