import fc from 'fast-check';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { objective } from '../../src/model/score.js';
import { parseProblem } from '../../src/problems/parse.js';
import { flatQubo } from '../../src/qubo/qubo.js';
import { SparseBuilder } from '../../src/qubo/sparse.js';

export const header = { format: 'tensorfolio.problem', version: 1 };

export function randomCovariance(random, assets, scale = 1e-2) {
  const factors = range(assets).map(() => range(assets).map(() => random.normal()));
  return factors.map((a) => factors.map((b) => (scale / assets) * a.reduce((total, x, k) => total + x * b[k], 0)));
}

/** The content of a dynamic problem file with random returns and covariances. */
export function dynamicSpec({
  seed = 1,
  assets = 3,
  periods = 2,
  bits = 1,
  budget = 2,
  fee = 0.02,
  ...rest
}: Record<string, unknown> = {}) {
  const random = new Random(seed);
  return {
    ...header,
    model: 'dynamic',
    assets: range(assets).map((n) => `A${n}`),
    periods: range(periods).map((t) => `P${t}`),
    budget,
    bits,
    riskAversion: 5,
    tradeCost: { quadratic: fee },
    returns: range(periods).map(() => range(assets).map(() => 0.05 * random.normal())),
    covariances: range(periods).map(() => randomCovariance(random, assets)),
    ...rest,
  };
}

export const dynamic = (shape?) => parseProblem(dynamicSpec(shape));

/** Dynamic problems of at most `mostBits` bits, from free trading to very dear, with and without initial holdings. */
export const smallDynamic = (mostBits = 12) =>
  fc
    .record({
      seed: fc.nat(),
      assets: fc.integer({ min: 1, max: 4 }),
      periods: fc.integer({ min: 1, max: 4 }),
      bits: fc.integer({ min: 1, max: 3 }),
      fill: fc.integer({ min: 1, max: 100 }),
      fee: fc.constantFrom(0, 0.003, 0.05, 1),
      riskAversion: fc.constantFrom(0, 1, 200),
      held: fc.boolean(),
    })
    .filter(({ assets, periods, bits }) => assets * periods * bits <= mostBits)
    .map(({ fill, held, ...shape }) =>
      dynamicSpec({
        ...shape,
        budget: Math.ceil((fill / 100) * shape.assets * (2 ** shape.bits - 1)),
        ...(held && { initial: range(shape.assets).map((n) => ((shape.seed + n) % 5) / 2) }),
      }),
    );

/** The content of a frictions problem file with random prices and covariances. Any other key of the file may be given. */
export function frictionsSpec({
  seed = 1,
  assets = 3,
  periods = 3,
  form = 'paper',
  ...rest
}: Record<string, unknown> = {}) {
  const random = new Random(seed);
  let prices = range(assets).map(() => 20 + 100 * random.uniform());
  const nextDay = () => (prices = prices.map((price) => price * Math.exp(0.02 * random.normal())));
  return {
    ...header,
    model: 'frictions',
    form,
    assets: range(assets).map((n) => `A${n}`),
    periods: range(periods).map((t) => `P${t}`),
    riskWeight: 1e-4,
    maxUnits: 4,
    prices: range(periods + Number(form === 'paper')).map(nextDay),
    covariances: range(periods).map(() => randomCovariance(random, assets, 4e-4)),
    ...rest,
  };
}

export const frictions = (shape?) => parseProblem(frictionsSpec(shape));

export function randomQubo(size, seed = 1, density = 0.6) {
  const random = new Random(seed);
  const pairs = new SparseBuilder();
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++) if (random.uniform() < density) pairs.add(i, j, random.normal());
  const linear = Float64Array.from({ length: size }, () => random.normal());
  return { kind: 'qubo' as const, qubo: flatQubo(random.normal(), linear, pairs.build(size)) };
}

export const bitsOf = (index, size) => range(size).map((i) => Math.floor(index / 2 ** i) % 2);

/** Every plan within the bounds, feasible or not. The array is reused. */
export function* everyPlan(problem) {
  const assets = problem.assets.length;
  const units = Int32Array.from({ length: assets * problem.periods.length }, (_, i) => problem.lower[i % assets]);
  for (let i = 0; i < units.length;) {
    yield units;
    for (i = 0; i < units.length && ++units[i] > problem.upper[i % assets]; i++) units[i] = problem.lower[i % assets];
  }
}

/** Each kind of limit's usage, written again here so that the tests do not take the product's word for it. */
const USAGES = {
  net: (_limit, _n, u) => u,
  gross: (_limit, _n, u) => Math.abs(u),
  concentration: ({ threshold }, _n, u) => Number(u > threshold) * u,
  spend({ prices, initial, fee, fixedFee }, n, u) {
    const amount = (u - initial[n]) * prices[n];
    return amount + fee * Math.abs(amount) + (u === initial[n] ? 0 : fixedFee);
  },
};

/** Whether a plan keeps every bound and limit. `usages` adds kinds of limit. */
export function isFeasible({ assets, periods, lower, upper, limits }, units, usages = USAGES) {
  for (let t = 0; t < periods.length; t++) {
    const held = (n) => units[t * assets.length + n];
    if (assets.some((_, n) => held(n) < lower[n] || held(n) > upper[n])) return false;
    for (const limit of limits) {
      const usage = usages[limit.kind] ?? USAGES[limit.kind];
      const total = assets.reduce((sum, _, n) => sum + usage(limit, n, held(n)), 0);
      if (total < limit.min || total > limit.max) return false;
    }
  }
  return true;
}

/** The optimum by enumeration; Infinity if nothing is feasible. */
export function bruteForce(problem, usages = USAGES) {
  let best = Infinity;
  for (const units of everyPlan(problem))
    if (isFeasible(problem, units, usages)) best = Math.min(best, objective(problem, units));
  return best;
}

/** Frictions problems small enough to enumerate, in both forms. */
export const smallFrictions = fc
  .record({
    seed: fc.nat(),
    assets: fc.integer({ min: 1, max: 3 }),
    periods: fc.integer({ min: 1, max: 2 }),
    maxPerAsset: fc.integer({ min: 1, max: 2 }),
    maxUnits: fc.integer({ min: 1, max: 5 }),
    capital: fc.integer({ min: 0, max: 3 }),
    minNet: fc.integer({ min: -2, max: 0 }),
    riskWeight: fc.constantFrom(0, 1e-5, 1e-3),
    form: fc.constantFrom('paper', 'qoblib'),
  })
  .map(frictions);

/** Dynamic and frictions problems small enough to enumerate. */
export const smallProblems = fc.oneof(
  smallDynamic().map((spec) => parseProblem(spec)),
  smallFrictions,
);
