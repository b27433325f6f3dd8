import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { dynamicSpec } from './problems.js';

// The model again, from the manual: in weights, and with nothing from the product.
const TINY = 1e-9;
const traded = (before, after) => sum(after.map((w, n) => Math.abs(w - before[n])));
const initialWeights = ({ initial, budget }) => initial?.map((units) => units / budget);

function allows({ assets, maxAssets = Infinity, minWeight = 0, groups = [] }, weights) {
  const held = weights.filter(Boolean);
  const within = ({ assets: names, min = 0, max = 1 }) => {
    const total = sum(names.map((name) => weights[assets.indexOf(name)]));
    return total > min - TINY && total < max + TINY;
  };
  return held.length <= maxAssets && held.every((w) => w > minWeight - TINY) && groups.every(within);
}

/** The cost of one period with the trades into it; Infinity if it breaks a limit. */
function stepCost(spec, t, before, weights) {
  if (!allows(spec, weights) || (before && traded(before, weights) > (spec.maxTurnover ?? Infinity) + TINY))
    return Infinity;
  const active = weights.map((w, n) => w - (spec.benchmark?.[n] ?? 0));
  const risk = sum(active.flatMap((a, i) => active.map((b, j) => a * b * spec.covariances[t][i][j])));
  const { linear = 0, quadratic = 0 } = spec.tradeCost;
  const fees = before
    ? linear * traded(before, weights) + quadratic * sum(weights.map((w, n) => (w - before[n]) ** 2))
    : 0;
  return (spec.riskAversion / 2) * risk - sum(weights.map((w, n) => w * spec.returns[t][n])) + fees;
}

export function planCost(spec, holdings) {
  const weights = holdings.map((row) => row.map((units) => units / spec.budget));
  return sum(weights.map((own, t) => stepCost(spec, t, t > 0 ? weights[t - 1] : initialWeights(spec), own)));
}

export function enumerated(spec) {
  const spread = (left, assets) =>
    assets === 0
      ? left === 0
        ? [[]]
        : []
      : range(Math.min(left, 2 ** spec.bits - 1) + 1).flatMap((u) =>
          spread(left - u, assets - 1).map((rest) => [u / spec.budget, ...rest]),
        );
  const portfolios = spread(spec.budget, spec.assets.length).filter((weights) => allows(spec, weights));
  let costs = portfolios.map((weights) => stepCost(spec, 0, initialWeights(spec), weights));
  for (let t = 1; t < spec.periods.length; t++)
    costs = portfolios.map((weights) =>
      Math.min(...portfolios.map((before, k) => costs[k] + stepCost(spec, t, before, weights))),
    );
  return Math.min(...costs);
}

/** A small problem with every limit at once. Some have no plan. */
export function mandateSpec(seed, { assets = 5, periods = 3, bits = 3, budget = 10, ...rest } = {}) {
  const random = new Random(seed, 5);
  const any = (values) => values[random.below(values.length)];
  const some = () =>
    random
      .shuffle(range(assets))
      .slice(0, 2)
      .map((n) => `A${n}`);
  const initial = range(assets).map(() => 0);
  for (let half = 0; half < 2 * budget; half++) initial[random.below(3)] += 0.5;
  return dynamicSpec({
    ...{ seed, assets, periods, bits, budget, riskAversion: any([2, 20]) },
    tradeCost: any([{ linear: 0.005 }, { quadratic: 0.02 }]),
    maxAssets: any([2, 3, 4]),
    minWeight: any([0.2, 0.3]),
    groups: [
      { name: 'one', assets: some(), max: any([0.5, 0.7]) },
      { name: 'two', assets: some(), min: any([0, 0.2]), max: 0.8 },
    ],
    maxTurnover: any([0.4, 0.6, 1]),
    benchmark: range(assets).map(() => 1 / assets),
    initial: any([initial, undefined]),
    ...rest,
  });
}
