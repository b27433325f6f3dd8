/** A trading rule, fitted on the first days of the prices. */
export interface Strategy {
  name: string;
  kind: 'pair' | 'trend';
  /** What was fitted, and the statistics that let it through. */
  figures: Record<string, number>;
  /** Entry d is its return from day d to day d + 1, after costs, over all the days. */
  returns: Float64Array;
}

/**
 * The returns of positions −1, 0 or 1, each taken at the close that signalled it. `move(d)` is the return of a long
 * position from day d to day d + 1, and each unit of position traded costs `fee`.
 */
export function tradedReturns(positions: Int8Array, move: (day: number) => number, fee: number): Float64Array {
  return new Float64Array(positions.length).map(
    (_, day) => positions[day] * move(day) - fee * Math.abs(positions[day] - (positions[day - 1] ?? 0)),
  );
}
