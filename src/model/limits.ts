/** A limit that holds in every period: min ≤ Σ_n usage(n, u[n]) ≤ max. */
export interface Limit {
  name: string;
  /** `net` counts u, and `gross` counts |u|. */
  kind: 'net' | 'gross';
  min: number;
  max: number;
}

/** How much of a limit `units` of one asset take up. */
export function usage(limit: Limit, _asset: number, units: number): number {
  return limit.kind === 'net' ? units : Math.abs(units);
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
