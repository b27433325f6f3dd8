import { range, sum } from '../core/arrays.js';
import { holdingCost, tradeCost } from '../model/costs.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { portfolioUnit } from '../qubo/energy-unit.js';
import type { Chain } from '../tensor/chain.js';
import { buildMpo, diagonal, type Carrier, type Hamiltonian, type Operator, type Placed } from '../tensor/mpo.js';

/** The charges that can still reach the budget: the units above the lower bounds that the period has spent so far. */
function budgetSites({ lower, upper, periods }: TrajectoryProblem, budget: number): Chain['sites'] {
  const free = budget - sum(lower);
  const room = sum(upper) - sum(lower);
  let [before, least] = [0, 0];
  const period = range(lower.length).map((n) => {
    before += upper[n] - lower[n];
    const drop = Math.max(0, free - (room - before)) - least;
    least += drop;
    return { levels: upper[n] - lower[n] + 1, drop, sectors: Math.min(free, before) - least + 1 };
  });
  return periods.flatMap(() => period);
}

/** −Σ_{m≠n} raise_m lower_n over all pairs of assets in one period. */
function hopping(levels: number[], firstSite: number): Carrier[] {
  const move = (count: number, shift: number): Operator =>
    range(count - 1).map((s) => (shift > 0 ? [s + 1, s, 1] : [s, s + 1, 1]));
  return ([1, -1] as const).map((shift) => ({
    shift,
    opens: levels.map((count, n) => [firstSite + n, move(count, shift)]),
    closes: levels.map((count, n) => [firstSite + n, move(count, -shift), -1, 'driver']),
  }));
}

/** The objective over `unit`, with trading between periods as the ramped part. */
function budgetHamiltonian({ costs, lower, upper, initial, periods }: TrajectoryProblem, unit: number): Hamiltonian {
  const assets = lower.length;
  const levels = range(assets).map((n) => upper[n] - lower[n] + 1);
  const ofUnits = (n: number, value: (units: number) => number): Operator =>
    diagonal(levels[n], (s) => value(lower[n] + s));
  const held = range(assets).map((n) => ofUnits(n, (u) => u));
  const onSite: Placed[] = [];
  const carriers: Carrier[] = [];

  periods.forEach((_, t) => {
    const quadratic = costs.quadratic[t];
    carriers.push(...hopping(levels, t * assets));
    for (let n = 0; n < assets; n++) {
      const [site, next] = [t * assets + n, (t + 1) * assets + n];
      onSite.push([
        site,
        ofUnits(n, (u) => quadratic[n * assets + n] * u * u + holdingCost(costs, site, u)),
        1 / unit,
        'fixed',
      ]);
      if (t === 0) onSite.push([site, ofUnits(n, (u) => tradeCost(costs, site, u - initial[n])), 1 / unit, 'ramped']);

      // One channel carries the holding to the later assets of its period, and on to its own next period.
      const closes = range(assets)
        .slice(n + 1)
        .map((m): Placed => [t * assets + m, held[m], (2 * quadratic[n * assets + m]) / unit, 'fixed']);
      carriers.push({ shift: 0, opens: [[site, held[n]]], closes });
      if (t + 1 === periods.length) continue;
      const square = costs.tradeSquare[next] / unit;
      closes.push([next, held[n], -2 * square, 'ramped']);
      for (const end of [site, next]) onSite.push([end, ofUnits(n, (u) => u * u), square, 'ramped']);

      // |u − v| = Σ_k (a_k + b_k − 2 a_k b_k), with a_k = [u ≥ k] and b_k = [v ≥ k]: one more channel for each k.
      const fee = costs.tradeLinear[next] / unit;
      for (let k = 1; fee !== 0 && k < levels[n]; k++) {
        const reaches = diagonal(levels[n], (s) => Number(s >= k));
        for (const end of [site, next]) onSite.push([end, reaches, fee, 'ramped']);
        carriers.push({ shift: 0, opens: [[site, reaches]], closes: [[next, reaches, -2 * fee, 'ramped']] });
      }
    }
  });
  return { levels: periods.flatMap(() => levels), onSite, carriers };
}

/** The budget-conserving form: one site for each period and asset, whose level is the units held above the lower bound. */
export function budgetChain(problem: TrajectoryProblem, budget: number): Chain {
  const { lower } = problem;
  const unit = portfolioUnit(problem);
  return {
    charged: true,
    sites: budgetSites(problem, budget),
    mpo: buildMpo(budgetHamiltonian(problem, unit)),
    constant: problem.costs.constant,
    unit,
    decode: (levels) => levels.map((level, site) => level + lower[site % lower.length]),
  };
}
