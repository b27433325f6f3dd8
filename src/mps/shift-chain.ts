// A coarse chain about a plan. Neighbouring periods are merged into runs, and a site says whether one asset holds one unit
// fewer, the same, or one more throughout a run. The trades inside a run stay as they are, so a unit moves through many
// periods in one step, and pays the fee only at the two ends.
import { dot, range, sum } from '../core/arrays.js';
import { holdingCost, tradeCost } from '../model/costs.js';
import { portfolioOf, type TrajectoryProblem } from '../model/trajectory.js';
import { buildMpo, type DiagonalMpo } from '../tensor/diagonal-mpo.js';
import { chargeLinks, type Place } from './charges.js';
import { SHIFTS } from './defaults.js';
import { driverEntries } from './moves.js';
import type { SweptChain } from './problem-chain.js';

const SHIFT = [-1, 0, 1];
const IS_SHIFT = SHIFT.map((shift) => SHIFT.map((other) => Number(other === shift)));

/** What the shifts add to the plan's objective, over `unit`. The trading costs are the ramped part. */
function shiftMpo(problem: TrajectoryProblem, plan: Int32Array, runs: number[][], unit: number): DiagonalMpo {
  const { costs, lower, upper, initial } = problem;
  const assets = lower.length;
  const ownCost = (t: number, n: number, shift: number): number => {
    const [at, row] = [t * assets + n, costs.quadratic[t].subarray(n * assets, (n + 1) * assets)];
    if (plan[at] + shift < lower[n] || plan[at] + shift > upper[n]) return SHIFTS.outOfBounds * unit;
    const risk = 2 * shift * dot(row, portfolioOf(problem, plan, t)) + shift ** 2 * row[n];
    return risk + holdingCost(costs, at, plan[at] + shift) - holdingCost(costs, at, plan[at]);
  };
  return buildMpo(runs.length * assets, (terms) => {
    let carriers = 0;
    runs.forEach((run, k) => {
      for (const n of range(assets)) {
        const [site, at, risk] = [k * assets + n, run[0] * assets + n, carriers++];
        terms.onSite(
          site,
          SHIFT.map((shift) => sum(run.map((t) => ownCost(t, n, shift)))),
          1 / unit,
        );
        terms.open(risk, site, SHIFT, 1);
        for (let m = n + 1; m < assets; m++)
          terms.close(risk, site + m - n, SHIFT, (2 * sum(run.map((t) => costs.quadratic[t][n * assets + m]))) / unit);

        // The fee into the run: as if the run before had no shift, and then what each of its two shifts changes.
        const trade = plan[at] - (k > 0 ? plan[at - assets] : initial[n]);
        const feesAfter = (before: number): number[] =>
          SHIFT.map((shift) => tradeCost(costs, at, trade + shift - before));
        terms.onSite(site, feesAfter(0), 1 / unit, true);
        for (const before of k > 0 ? [-1, 1] : []) {
          terms.open(carriers, site - assets, IS_SHIFT[before + 1], 1);
          terms.close(
            carriers++,
            site,
            feesAfter(before).map((fee, s) => fee - feesAfter(0)[s]),
            1 / unit,
            true,
          );
        }
      }
    });
  });
}

/** The chain conserves each run's total. The model judges the other limits, when it scores a plan. */
export function shiftChain(problem: TrajectoryProblem, plan: Int32Array, runs: number[][], unit: number): SweptChain {
  const assets = problem.assets.length;
  const places = range(assets).map((asset): Place => ({ asset, steps: SHIFT.map((shift) => [shift]) }));
  const drivers = driverEntries(places, false);
  const sites = chargeLinks({ places, ends: [0], mayJump: false })!.map((site, i) => ({ ...site, sparse: drivers[i] }));
  const runOf = runs.flatMap((run, k) => run.map(() => k));
  return {
    sites: runs.flatMap(() => sites),
    objective: shiftMpo(problem, plan, runs, unit),
    constant: 0,
    unit,
    isDriver: true,
    decode: (levels) =>
      plan.map((units, at) => units + SHIFT[levels[runOf[Math.floor(at / assets)] * assets + (at % assets)]]),
  };
}
