// Small problems with an asset count or a minimum weight, and their optima by dynamic programming over every portfolio.
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { linkCost, periodCost } from '../../src/model/costs.js';
import { assetCountLimit } from '../../src/model/limits/asset-count.js';
import { buyInLimit } from '../../src/model/limits/buy-in.js';
import { grossLimit } from '../../src/model/limits/gross.js';
import { groupLimit } from '../../src/model/limits/group.js';
import { netLimit } from '../../src/model/limits/net.js';
import { mayTrade } from '../../src/model/limits/turnover.js';
import { meetsLimits } from '../../src/model/limits/usage.js';
import { trajectoryProblem } from '../../src/model/trajectory.js';
import { dynamic } from './problems.js';

/** Every kind of cost and limit turns up, in any mixture. The limits are often met exactly by one portfolio. */
export function holdingCase(seed) {
  const random = new Random(seed, 9);
  const any = (...values) => values[random.below(values.length)];
  const [assets, budget] = any([3, 24], [4, 12], [5, 9], [6, 7]);
  const periods = any(1, 2, 3, 4);
  const spread = (step) => {
    const units = range(assets).map(() => 0);
    const some = range(3).map(() => random.below(assets));
    for (let given = 0; given < budget; given += step) units[any(...some)] += step;
    return units;
  };
  const [initial, witness] = [any(spread(1), spread(0.25), spread(0.5).reverse(), range(assets).fill(0)), spread(1)];
  const each = (size, chance = 1) =>
    new Float64Array(assets * periods).map(() => (random.uniform() < chance ? size * random.uniform() : 0));

  const [rank, ridge, riskless] = [any(0, 1, 2, assets + 2), any(0, 0, 1, 4, -1), any(-1, -1, 0)];
  const matrix = () => {
    const factors = range(assets).map(() => range(rank).map(() => random.normal()));
    const entry = (i, j) => sum(factors[i].map((x, k) => x * factors[j][k])) + (i === j ? ridge : 0);
    return Float64Array.from(
      range(assets).flatMap((i) =>
        range(assets).map((j) => (i === riskless || j === riskless ? 0 : entry(i, j) / budget)),
      ),
    );
  };
  const [first, varies, scale] = [matrix(), any(true, false), any(1, 1, 1e-9, 1e7)];
  const scaled = (values) => values.map((value) => scale * value);
  const term = {
    name: 'all',
    constant: scale * any(0, -3, 100),
    quadratic: range(periods).map(() => scaled(varies ? matrix() : first)),
    linear: scaled(each(any(0, -1, -4))),
    absolute: scaled(each(any(0, 0, 1))),
    tradeLinear: scaled(each(any(0, 0.2, 2), 0.8)),
    tradeSquare: scaled(each(any(0, 0, 0, 0.3, -0.05), 0.8)),
    tradeFixed: scaled(each(any(0, 0, 0, 0.3))),
  };

  const held = witness.filter(Boolean);
  const group = (name) => {
    const members = Uint8Array.from(range(assets), () => random.below(2));
    const total = sum(witness.map((units, n) => members[n] * units));
    return groupLimit(name, members, any(0, total, Math.max(0, total - 2)), any(budget, total, total + 1));
  };
  const [count, buyIn] = [
    assetCountLimit(any(held.length, 2, 3)),
    buyInLimit(any(Math.max(2, Math.min(...held)), 2, 3)),
  ];
  const concentration = { name: 'large', kind: 'concentration', threshold: 3, min: 0, max: budget - 2 };
  const traded = sum(witness.map((units, n) => Math.abs(units - initial[n])));
  const cap = any(undefined, traded, traded, 2.5, budget / 2, budget);
  return trajectoryProblem({
    ...dynamic({ assets, periods, budget, bits: 5 }),
    lower: Int32Array.from(witness, (units) => any(0, 0, 0, 0, 0, Math.min(1, units), units)),
    upper: Int32Array.from(witness, (units) => any(budget, budget, budget, units, units + 2)),
    initial: Float64Array.from(initial),
    terms: [term],
    limits: [
      netLimit('budget', any(budget, budget, budget - 1), budget),
      ...any([count], [buyIn], [count, buyIn], [count, buyIn]),
      ...range(any(0, 1, 2)).map((k) => group(`G${k}`)),
      ...any([], [], [], [], [grossLimit('gross', budget)], [concentration]),
    ],
    turnover: cap === undefined ? undefined : { max: cap, first: any(0, 0, 1) },
  });
}

/** The least objective of a feasible plan, or Infinity. No portfolio may hold more than the budget. */
export function optimumOf(problem) {
  const { lower, upper, limits, costs, initial } = problem;
  const fill = (n, left) =>
    n === lower.length
      ? [[]]
      : range(Math.max(0, Math.min(upper[n], left) - lower[n] + 1)).flatMap((step) =>
          fill(n + 1, left - lower[n] - step).map((rest) => [lower[n] + step, ...rest]),
        );
  const portfolios = fill(0, limits[0].max).filter(
    (units) => sum(units) >= limits[0].min && meetsLimits(limits, units),
  );
  let reached = [{ units: initial, cost: costs.constant }];
  for (const t of problem.periods.keys()) {
    const from = reached;
    reached = portfolios.map((units) => {
      let least = Infinity;
      for (const before of from)
        if (mayTrade(problem, t, before.units, units))
          least = Math.min(least, before.cost + linkCost(costs, t, before.units, units));
      return { units, cost: least + periodCost(costs, t, units) };
    });
  }
  return Math.min(...reached.map(({ cost }) => cost));
}
