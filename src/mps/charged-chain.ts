import { holdingCost, tradeCost } from '../model/costs.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { portfolioUnit } from '../qubo/energy-unit.js';
import { buildMpo, type Carrier, type Mpo, type Placed } from '../tensor/mpo.js';
import { chargeLinks, periodLayout, type Place } from './charges.js';
import { driverEntries } from './moves.js';
import type { ProblemChain } from './problem-chain.js';
/** The objective over `unit` as an MPO, with the trading costs as the ramped part. */
function objectiveMpo({ costs, lower, initial, periods }: TrajectoryProblem, places: Place[], unit: number): Mpo {
  const assets = lower.length;
  const holdings = places.flatMap(({ asset, steps }, place) => {
    if (asset === undefined) return [];
    const held = steps.map((_, s) => lower[asset] + s);
    // With a_k = [u ≥ k] and b_k = [v ≥ k], |u − v| = Σ_k (a_k + b_k − 2 a_k b_k). Below zero, [u < k] serves as well,
    // and leaves the channel empty for an asset that is not held.
    const beyond = held.slice(1).map((k) => held.map((u) => Number(k > 0 ? u >= k : u < k)));
    return [{ n: asset, place, held, squared: held.map((u) => u * u), beyond }];
  });
  const onSite: Placed[] = [];
  const carriers: Carrier[] = [];
  periods.forEach((_, t) => {
    const quadratic = costs.quadratic[t];
    holdings.forEach(({ n, place, held, squared, beyond }, order) => {
      const [at, site, next] = [t * assets + n, t * places.length + place, (t + 1) * places.length + place];
      onSite.push([site, held.map((u) => quadratic[n * assets + n] * u * u + holdingCost(costs, at, u)), 1 / unit]);
      if (t === 0) onSite.push([site, held.map((u) => tradeCost(costs, at, u - initial[n])), 1 / unit, true]);

      // One channel carries the holding to the later assets of its period, and on to its own next period.
      const closes = holdings
        .slice(order + 1)
        .map((other): Placed => [site + other.place - place, other.held, (2 * quadratic[n * assets + other.n]) / unit]);
      carriers.push({ opens: [[site, held, 1]], closes });
      if (t + 1 === periods.length) return;
      const square = costs.tradeSquare[at + assets] / unit;
      closes.push([next, held, -2 * square, true]);
      for (const end of [site, next]) onSite.push([end, squared, square, true]);

      const fee = costs.tradeLinear[at + assets] / unit;
      for (const operator of fee === 0 ? [] : beyond) {
        for (const end of [site, next]) onSite.push([end, operator, fee, true]);
        carriers.push({ opens: [[site, operator, 1]], closes: [[next, operator, -2 * fee, true]] });
      }
    });
  });
  return buildMpo(periods.length * places.length, onSite, carriers);
}

/** The form that conserves the limits: one site for each period and asset. Undefined if no portfolio meets them. */
export function chargedChain(problem: TrajectoryProblem): ProblemChain | undefined {
  const { lower, periods, costs } = problem;
  const layout = periodLayout(problem);
  const { places } = layout;
  const drivers = driverEntries(places);
  const period = chargeLinks(layout)?.map((site, i) => ({ ...site, driver: drivers[i] }));
  if (!period) return undefined;
  const unit = portfolioUnit(problem);
  return {
    sites: periods.flatMap(() => period),
    objective: objectiveMpo(problem, places, unit),
    constant: costs.constant,
    unit,
    decode(levels) {
      const units = new Int32Array(periods.length * lower.length);
      levels.forEach((level, site) => {
        const { asset } = places[site % places.length];
        if (asset !== undefined) units[Math.floor(site / places.length) * lower.length + asset] = lower[asset] + level;
      });
      return units;
    },
  };
}
