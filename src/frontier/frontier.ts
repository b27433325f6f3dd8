import { z } from 'zod';
import { checkPrices, refuseUnknownKeys } from '../core/arguments.js';
import { dot, quadraticForm, range } from '../core/arrays.js';
import { host } from '../core/host.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { Random } from '../core/random.js';
import { validate } from '../core/validate.js';
import { counted } from '../core/wording.js';
import type { Moments } from '../market/moments.js';
import type { PriceTable } from '../market/prices.js';
import { sourceNotes } from '../problems/notes.js';
import { annealMarkowitz, INTENSIFICATIONS } from './annealing.js';
import { BoxQp } from './box-qp.js';
import { annealLeastRisk, highestReturn } from './ends.js';
import { searchExactly, type Found } from './exact-search.js';
import { markowitzKeys, markowitzModel } from './input.js';
import { allowedWeights, extremes, isConvex, meetsLimits, outerBox, type Markowitz } from './markowitz.js';

export const frontierOptions = z.strictObject({
  points: z.int().min(1).max(100_000).default(50),
  /** Target returns, in place of evenly spaced ones. */
  targets: z.array(z.number()).min(1).optional(),
  /** `auto` is exact where the problem is convex, and annealing elsewhere. */
  method: z.enum(['auto', 'exact', 'annealing']).default('auto'),
  intensification: z.enum(INTENSIFICATIONS).default('promising'),
  cycles: z.int().min(1).max(10_000).optional(),
  seed: z.int().min(0).default(1),
  ...markowitzKeys,
});

/** The target returns, the method, the estimates and the limits of {@link frontier}. Weights are fractions of capital. */
export interface FrontierOptions extends z.input<typeof frontierOptions> {
  signal?: AbortSignal;
  onProgress?: Progress;
}

interface FrontierPoint {
  return: number;
  variance: number;
  weights: number[];
  status: 'optimal' | 'feasible';
  /** The least variance without the limits that are not convex. */
  bound: number;
}

/** How far a point's variance may be above the optimum, as a share of that variance. */
export function pointGap({ variance, bound, status }: FrontierPoint): number {
  return status === 'optimal' || variance === bound ? 0 : 1 - bound / variance;
}

/** The least variance found at each target return, with its weights and a lower bound. */
export interface Frontier {
  format: 'tensorfolio.frontier';
  version: 1;
  data: { source: string; synthetic: boolean };
  method: 'exact' | 'annealing';
  assets: string[];
  /** Ascending in return, unless targets were given. */
  points: FrontierPoint[];
  /** Targets without a portfolio. `return` is null when the limits allow none at all. */
  unreached: { return: number | null; reason: string }[];
  seconds: number;
  notes: string[];
}

const MOST_NODES = 200_000;
const NODES_TO_EXPLAIN = 2000;

/** The model with its limits added one by one. The first that rules a target out is the one at fault. */
function stages(model: Markowitz): [limit: string, model: Markowitz][] {
  const loose = {
    floor: model.floor.map((least) => Math.min(least, 0)),
    ceiling: model.ceiling.map((most) => Math.max(most, 1)),
  };
  const added: [string, Partial<Markowitz>][] = [
    [
      "the assets' own returns",
      { ...loose, maxBuy: Infinity, maxSell: Infinity, buyIn: 0, minBuy: 0, minSell: 0, maxAssets: Infinity },
    ],
    ['the floors', { floor: model.floor }],
    ['the ceilings', { ceiling: model.ceiling }],
    ['the turnover limits', { maxBuy: model.maxBuy, maxSell: model.maxSell }],
    ['the buy-in', { buyIn: model.buyIn }],
    ['the minimum trade sizes', { minBuy: model.minBuy, minSell: model.minSell }],
    ['the maximum number of assets', { maxAssets: model.maxAssets }],
  ];
  let current = model;
  return added.map(([limit, change]) => [limit, (current = { ...current, ...change })]);
}

async function explain(model: Markowitz, qp: BoxQp, target: number | undefined): Promise<string> {
  for (const [limit, stage] of stages(model)) {
    const ends = extremes(model.returns, outerBox(allowedWeights(stage)))?.map((portfolio) =>
      Number(dot(model.returns, portfolio).toPrecision(6)),
    );
    if (!ends) return `impossible: under ${limit} the weights cannot add up to 1`;
    if (target === undefined) continue;
    const { weights, complete } = await searchExactly(stage, qp, target, NODES_TO_EXPLAIN, async () => false);
    if (!weights && complete)
      return `impossible under ${limit}${target < ends[0] || target > ends[1] ? `, which allow returns from ${ends[0]} to ${ends[1]}` : ''}`;
  }
  return 'no portfolio was found, though one may exist';
}

/** `points` returns, evenly spaced from `low` to `high`. */
function evenTargets(low: number, high: number, points: number): number[] {
  return range(points).map((k) => (k === 0 ? Math.min(low, high) : low + ((high - low) * k) / (points - 1)));
}

function estimateNotes({ dates, assets }: PriceTable, options: z.infer<typeof frontierOptions>): string[] {
  const { window = dates.length - 1, estimator, covariance } = options;
  const singular = window <= assets.length && estimator !== 'ledoit-wolf' && !covariance;
  const caution = `With ${counted(window, 'return')} for ${counted(assets.length, 'asset')}, some portfolios only seem free of risk. Try --estimator ledoit-wolf.`;
  return ['Returns and variances are yearly, and in-sample.', ...(singular ? [caution] : [])];
}

/** The mean-variance frontier under the limits of Crama and Schyns, from prices or from given moments. */
export async function frontier(source: PriceTable | Moments, settings: FrontierOptions = {}): Promise<Frontier> {
  if (!Object(source).covariance) checkPrices(source);
  const keys = [...Object.keys(frontierOptions.shape), 'signal', 'onProgress'];
  const { signal, onProgress, ...given } = refuseUnknownKeys(settings, keys);
  const began = performance.now();
  const options = validate(frontierOptions, given);
  const model = markowitzModel(source, options);
  const [qp, box] = [new BoxQp(model), outerBox(allowedWeights(model))];
  const method = options.method === 'auto' ? (isConvex(model) ? 'exact' : 'annealing') : options.method;
  const shouldStop = (): Promise<boolean> =>
    host()
      .nextTurn()
      .then(() => signal?.aborted ?? false);
  /** The least variance at a target, or else at any return. `relaxed` has it under the convex limits alone. */
  const search = async (target: number | undefined, relaxed: Float64Array | undefined, k: number): Promise<Found> => {
    if (method === 'exact' || !relaxed) return searchExactly(model, qp, target, MOST_NODES, shouldStop);
    const [bound, random] = [quadraticForm(model.covariance, relaxed), new Random(options.seed, k)];
    const weights =
      target === undefined
        ? annealLeastRisk(model, bound, options, random)
        : annealMarkowitz(model, target, bound, options, random);
    return { weights, complete: false };
  };

  let { targets = [] } = options;
  /** The first point, where limits that are not convex decide its return. */
  let safest: Found | undefined;
  const loosest = options.targets ? undefined : qp.solve(box);
  if (loosest) {
    const { weights, complete }: Found = isConvex(model) ? { complete: true } : await search(undefined, loosest, 0);
    if (weights && meetsLimits(model, dot(model.returns, weights), weights)) safest = { weights, complete };
    const low = dot(model.returns, safest?.weights ?? loosest);
    targets = evenTargets(low, (await highestReturn(model, shouldStop))!, options.points);
  }
  const points: FrontierPoint[] = [];
  const unreached: Frontier['unreached'] =
    targets.length > 0 ? [] : [{ return: null, reason: await explain(model, qp, undefined) }];

  for (const [k, target] of targets.entries()) {
    const known = k === 0 ? safest : undefined;
    if (!known && (await shouldStop())) break;
    onProgress?.(k, targets.length, `return ${target.toPrecision(4)}`);
    const relaxed = qp.solve(box, target);
    const { weights, complete } = known ?? (await search(target, relaxed, k));
    if (!relaxed || !weights || !meetsLimits(model, target, weights)) {
      unreached.push({ return: target, reason: await explain(model, qp, target) });
      continue;
    }
    const [variance, least] = [weights, relaxed].map((each) => Math.max(0, quadraticForm(model.covariance, each)));
    const bound = Math.min(variance, least);
    points.push({
      return: dot(model.returns, weights),
      variance,
      weights: [...weights],
      status: complete ? 'optimal' : 'feasible',
      bound,
    });
  }
  const data = { source: source.source, synthetic: 'prices' in source && source.synthetic };
  const notes = [
    ...sourceNotes(data),
    ...('prices' in source ? estimateNotes(source, options) : []),
    ...(signal?.aborted ? [INTERRUPTED] : []),
  ];
  return {
    format: 'tensorfolio.frontier',
    version: 1,
    data,
    method,
    assets: model.assets,
    points,
    unreached,
    seconds: (performance.now() - began) / 1000,
    notes,
  };
}
