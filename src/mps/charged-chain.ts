import { range } from '../core/arrays.js';
import { holdingCost, tradeCost } from '../model/costs.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { portfolioUnit } from '../qubo/energy-unit.js';
import { buildMpo, type Diagonal, type DiagonalMpo } from '../tensor/diagonal-mpo.js';
import { chargeLinks, periodLayout, type Place } from './charges.js';
import { holdingsState } from './holdings-state.js';
import { driverEntries } from './moves.js';
import type { ProblemChain } from './problem-chain.js';
import { readWithinCap } from './read-within-cap.js';
import { firstPrices } from './turnover-prices.js';

/** The operators on the site of a holding u: u itself, u², and for each k above its least value whether it is beyond k. */
interface Operators {
  held: Diagonal;
  squared: Diagonal;
  beyond: Diagonal[];
}

function holdingOperators(least: number, levels: number): Operators {
  const held = range(levels).map((s) => least + s);
  // With a_k = [u ≥ k] and b_k = [v ≥ k], |u − v| = Σ_k (a_k + b_k − 2 a_k b_k). Below zero, [u < k] serves as well,
  // and leaves the channel empty for an asset that is not held.
  const beyond = held.slice(1).map((k) => held.map((u) => Number(k > 0 ? u >= k : u < k)));
  return { held, squared: held.map((u) => u * u), beyond };
}

/** The objective over `unit` as an MPO, with the trading costs as the ramped part. `prices` add a linear fee in each period. */
function objectiveMpo(
  { costs, lower, initial, periods }: TrajectoryProblem,
  places: Place[],
  unit: number,
  prices: number[],
): DiagonalMpo {
  const assets = lower.length;
  const byBounds = new Map<string, Operators>();
  const holdings = places.flatMap(({ asset, steps }, place) => {
    if (asset === undefined) return [];
    const bounds = `${lower[asset]} ${steps.length}`;
    if (!byBounds.has(bounds)) byBounds.set(bounds, holdingOperators(lower[asset], steps.length));
    return [{ n: asset, place, ...byBounds.get(bounds)! }];
  });
  return buildMpo(periods.length * places.length, (terms) => {
    let carriers = 0;
    periods.forEach((_, t) => {
      const quadratic = costs.quadratic[t];
      holdings.forEach(({ n, place, held, squared, beyond }, order) => {
        const [at, site, next] = [t * assets + n, t * places.length + place, (t + 1) * places.length + place];
        terms.onSite(
          site,
          held.map((u) => quadratic[n * assets + n] * u * u + holdingCost(costs, at, u)),
          1 / unit,
        );
        if (t === 0)
          terms.onSite(
            site,
            held.map((u) => tradeCost(costs, at, u - initial[n])),
            1 / unit,
            true,
          );
        if (t === 0)
          terms.onSite(
            site,
            held.map((u) => Math.abs(u - initial[n])),
            prices[0],
            true,
          );

        // One channel carries the holding to the later assets of its period, and on to its own next period.
        const holding = carriers++;
        terms.open(holding, site, held, 1);
        for (let later = order + 1; later < holdings.length; later++) {
          const other = holdings[later];
          terms.close(holding, site + other.place - place, other.held, (2 * quadratic[n * assets + other.n]) / unit);
        }
        if (t + 1 === periods.length) return;
        const square = costs.tradeSquare[at + assets] / unit;
        terms.close(holding, next, held, -2 * square, true);
        for (const end of [site, next]) terms.onSite(end, squared, square, true);

        const fee = costs.tradeLinear[at + assets] / unit + prices[t + 1];
        for (const operator of fee === 0 ? [] : beyond) {
          for (const end of [site, next]) terms.onSite(end, operator, fee, true);
          terms.open(carriers, site, operator, 1);
          terms.close(carriers++, next, operator, -2 * fee, true);
        }
      });
    });
  });
}

/** The form that conserves the limits: one site for each period and asset. Undefined if no portfolio meets them. */
export function chargedChain(problem: TrajectoryProblem, order?: number[]): ProblemChain | undefined {
  const { lower, periods, costs } = problem;
  const layout = periodLayout(problem, order);
  const { places, mayJump } = layout;
  const drivers = driverEntries(places, mayJump);
  const period = chargeLinks(layout)?.map((site, i) => ({ ...site, sparse: drivers[i] }));
  if (!period) return undefined;
  const unit = portfolioUnit(problem);
  const priced = (prices: number[]): DiagonalMpo => objectiveMpo(problem, places, unit, prices);
  return {
    sites: periods.flatMap(() => period),
    objective: priced(firstPrices(problem)),
    constant: costs.constant,
    unit,
    isDriver: true,
    ...(problem.turnover && {
      cap: { priced, read: (tensors, shouldStop) => readWithinCap(problem, places, tensors, shouldStop) },
    }),
    opened(tensors) {
      const state = holdingsState(tensors, places, lower);
      return { state, means: state.marginals() };
    },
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
