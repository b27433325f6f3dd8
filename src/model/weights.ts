/** The whole units within a weight, forgiving the rounding of a product such as 0.29 · 100. */
export const unitsWithin = (weight: number, budget: number): number => Math.floor(weight * budget + 1e-9);
