/** Each kind of limit as a · u + b · |u|. */
const SHAPES = { net: [1, 0], gross: [0, 1], long: [0.5, 0.5], short: [-0.5, 0.5] } as const;

/** A limit that holds in every period: min ≤ Σ_n usage(n, u[n]) ≤ max. */
export interface Limit {
  name: string;
  /** `net` counts u, `gross` |u|, `long` max(u, 0) and `short` max(−u, 0). */
  kind: keyof typeof SHAPES;
  min: number;
  max: number;
}

/** How much of a limit `units` of one asset take up. */
export function usage(limit: Limit, _asset: number, units: number): number {
  if (limit.kind === 'net') return units;
  const shape = SHAPES[limit.kind];
  return shape[0] * units + shape[1] * Math.abs(units);
}

export function totalUsage(limit: Limit, portfolio: ArrayLike<number>): number {
  let total = 0;
  for (let n = 0; n < portfolio.length; n++) total += usage(limit, n, portfolio[n]);
  return total;
}

/** How far a total lies outside a limit; 0 inside it. */
export function excess(limit: Pick<Limit, 'min' | 'max'>, total: number): number {
  return Math.max(0, limit.min - total, total - limit.max);
}

/** A convex relaxation of a limit: min ≤ Σ_n (slope · u + atZero · |u| + atInitial · |u − initial|) ≤ max. */
export interface ConvexUsage {
  slope: Float64Array;
  atZero: Float64Array;
  atInitial: Float64Array;
  min: number;
  max: number;
}

export function convexUsage({ kind, min, max }: Limit, assets: number): ConvexUsage {
  const all = (value: number): Float64Array => new Float64Array(assets).fill(value);
  return {
    slope: all(SHAPES[kind][0]),
    atZero: all(SHAPES[kind][1]),
    atInitial: all(0),
    min: kind === 'net' ? min : -Infinity,
    max,
  };
}
