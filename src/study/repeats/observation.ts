// What the statistics need of one run of a solver.
import { inSense } from '../../qubo/origin.js';
import { gapInOwnSense } from '../../solver/own-sense.js';
import type { Result } from '../../solver/result.js';
import type { SampleDetails } from '../../solver/samples.js';
import { median } from '../../statistics/median.js';

/** The gap within which a run counts as having got there, unless another is asked for. */
export const TARGET_GAP = 0.01;

/**
 * What counts as one independent value. Runs on one window share their problem, so with several windows each gives one
 * value, the median over its seeds. With a single window each seed gives one, which speaks of that problem alone.
 */
export type Unit = 'window' | 'seed';

export const unitOf = (windows: number): Unit => (windows > 1 ? 'window' : 'seed');

export interface Observation {
  window: number;
  seed: number;
  /** The objective as it is minimised. Infinity if the run failed, or found no feasible answer. */
  objective: number;
  /** Its figures by name. Null is a figure that it lacks. */
  figures: Record<string, number | null>;
}

export const minimised = ({ status, input, objective }: Pick<Result, 'status' | 'input' | 'objective'>): number =>
  status === 'infeasible' ? Infinity : inSense(input, objective!);

/** When a run first came within a gap of its proven bound. Null if it never did, or if there is no such bound. */
export function secondsToGap({ input, trace, bound, boundBy }: Result, gap: number): number | null {
  if (bound === null || boundBy?.claimed) return null;
  return trace.find(({ objective }) => gapInOwnSense(input, objective, bound) <= gap)?.seconds ?? null;
}

/** The shares of a run's samples that are feasible and optimal, if it has samples. */
export function sampleFigures({ details }: Result): Record<string, number | null> {
  const { drawn } = details as SampleDetails;
  return drawn?.bestShare === undefined ? {} : { feasibleShare: drawn.feasibleShare, optimumShare: drawn.optimumShare };
}

export function groupedBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** One value for each unit, by its number. Runs without a value are left out. */
export function unitValues(
  runs: Observation[],
  unit: Unit,
  valueOf: (run: Observation) => number | null,
): Map<number, number> {
  const valued = runs.filter((run) => valueOf(run) !== null);
  const groups = [...groupedBy(valued, (run) => run[unit])];
  return new Map(groups.map(([key, own]) => [key, median(own.map((run) => valueOf(run)!))]));
}
