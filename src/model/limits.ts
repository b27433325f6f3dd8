/** The limits that are a · u + b · |u|: u itself, |u|, max(u, 0) and max(−u, 0). */
const SHAPES = { net: [1, 0], gross: [0, 1], long: [0.5, 0.5], short: [-0.5, 0.5] } as const;

/** A limit that holds in every period: min ≤ Σ_n usage(n, u[n]) ≤ max. */
export type Limit = { name: string; min: number; max: number } & (
  | { kind: keyof typeof SHAPES }
  /** Counts a holding in full once it is above the threshold. */
  | { kind: 'concentration'; threshold: number }
  /** Counts the money that the trades from `initial` take, fees included. */
  | { kind: 'spend'; prices: Float64Array; initial: Float64Array; fee: number; fixedFee: number }
);

/** How much of a limit `units` of one asset take up. */
export function usage(limit: Limit, asset: number, units: number): number {
  if (limit.kind === 'net') return units;
  if (limit.kind === 'concentration') return units > limit.threshold ? units : 0;
  if (limit.kind !== 'spend') return SHAPES[limit.kind][0] * units + SHAPES[limit.kind][1] * Math.abs(units);
  const amount = limit.prices[asset] * (units - limit.initial[asset]);
  return amount === 0 ? 0 : amount + limit.fee * Math.abs(amount) + limit.fixedFee;
}

/** Where an asset's usage bends or jumps. Between these it is linear. */
export function usageKink(limit: Limit, asset: number): number {
  return limit.kind === 'concentration' ? limit.threshold : limit.kind === 'spend' ? limit.initial[asset] : 0;
}

/** The least and the most usage over the holdings low … high. */
export function usageRange(limit: Limit, asset: number, low: number, high: number): [least: number, most: number] {
  const kink = usageKink(limit, asset);
  const values = [low, high, kink - 1, kink, kink + 1].map((units) =>
    usage(limit, asset, Math.max(low, Math.min(high, units))),
  );
  return [Math.min(...values), Math.max(...values)];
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

/** The part of a limit that a continuous method can follow: Σ_n (offset + slope · u + atZero · |u| + atInitial · |u − initial|). */
export interface ConvexUsage {
  offset: number;
  slope: Float64Array;
  atZero: Float64Array;
  atInitial: Float64Array;
  min: number;
  max: number;
}

/** Fixed fees and concentration are left out. */
export function convexUsage(limit: Limit, assets: number): ConvexUsage {
  const all = (value: number): Float64Array => new Float64Array(assets).fill(value);
  const { min, max } = limit;
  if (limit.kind === 'spend') {
    const { prices, initial, fee } = limit;
    return {
      offset: -prices.reduce((total, price, n) => total + price * initial[n], 0),
      slope: prices,
      atZero: all(0),
      atInitial: prices.map((price) => fee * price),
      min,
      max,
    };
  }
  const [slope, atZero] = limit.kind === 'concentration' ? [0, 0] : SHAPES[limit.kind];
  return {
    offset: 0,
    slope: all(slope),
    atZero: all(atZero),
    atInitial: all(0),
    min: limit.kind === 'net' ? min : -Infinity,
    max,
  };
}
