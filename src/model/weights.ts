/** The whole units within a weight, forgiving the rounding of a product such as 0.29 · 100. */
export const unitsWithin = (weight: number, budget: number): number => Math.floor(weight * budget + 1e-9);

/** The fewest whole units that reach a weight. */
export const unitsReaching = (weight: number, budget: number): number => 0 - unitsWithin(-weight, budget);
