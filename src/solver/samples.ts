// The bit strings that a solver drew, as it drew them.
import { sum } from '../core/arrays.js';
import { isBetter, type Verdict } from '../problems/problem.js';
import { KEPT_BITS, KEPT_SAMPLES, STUDY_SAMPLES } from './defaults.js';
import { withOptimumChances } from './final-state.js';

/** One distinct bit string that a solver drew. */
export interface Sample {
  bits: number[];
  /** Its energy in the QUBO, penalties included, and the objective of the plan that it spells. */
  energy: number;
  objective: number;
  feasible: boolean;
  /** How often it was drawn. */
  count: number;
}

/** All the samples of a run, kept or not. */
export interface Drawn {
  count: number;
  feasibleShare: number;
  /** The best feasible sample's objective, or null if there is none, and the share of the samples that have it. */
  objective: number | null;
  bestShare: number;
  /** The share that are optimal. Null unless the optimum is proven. */
  optimumShare: number | null;
  /** Where `solve` proved the best 100 plans, or all of fewer: how many were drawn, and the objective of the last. */
  ofBest?: { plans: number; found: number; objective: number };
}

/**
 * What a solver that samples adds to a result. Both are absent if it was stopped before its first sample. One sample is:
 *
 * - for the annealers and `simulated-bifurcation`, the last string of a read, before any reheating;
 * - for `bulk-search`, the best string of a batch;
 * - for `mps`, a draw from the state near the end of the anneal;
 * - for `vqe` and `qaoa`, any shot, and for `vqe-constrained`, one of the last shots of each period, joined;
 * - for `dwave` and a program, a string that it returned.
 */
export type SampleDetails = {
  /** The distinct samples: the feasible ones by objective, and then the others by how far they miss. At most 1,000. */
  samples?: Sample[];
  drawn?: Drawn;
};

type Counted = Verdict & { count: number };

const bestFirst = (a: Verdict, b: Verdict): number => (isBetter(a, b) ? -1 : Number(isBetter(b, a)));

/** Objectives this close, relatively, are one: equal plans may be added up in different orders. */
export const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-12 * Math.abs(b);

/** The details of some distinct samples. Those that `spell` gives no bits for count, but are not listed. */
export function sampleDetails<Entry extends Counted>(
  distinct: Entry[],
  spell: (entry: Entry) => { bits: ArrayLike<number>; energy: number } | undefined,
): SampleDetails {
  if (distinct.length === 0) return {};
  const ranked = distinct.toSorted(bestFirst);
  const countOf = (test: (entry: Entry) => boolean): number =>
    sum(ranked.map((entry) => (test(entry) ? entry.count : 0)));
  const [count, best] = [countOf(() => true), ranked[0]];
  const samples: Sample[] = [];
  for (const entry of ranked) {
    if (samples.length === KEPT_SAMPLES || samples.length * (samples[0]?.bits.length ?? 0) >= KEPT_BITS) break;
    const { bits, energy } = spell(entry) ?? {};
    const { objective, excess } = entry;
    if (bits)
      samples.push({ bits: Array.from(bits), energy: energy!, objective, feasible: excess === 0, count: entry.count });
  }
  const drawn = {
    count,
    feasibleShare: countOf(({ excess }) => excess === 0) / count,
    objective: best.excess === 0 ? best.objective : null,
    bestShare: countOf(({ excess, objective }) => excess === 0 && isSame(objective, best.objective)) / count,
    optimumShare: null,
  };
  return { samples, drawn };
}

const bytesAsText = new TextDecoder();

/** Gathers samples one by one. However many there are, only the best keep their bits. */
export class Samples {
  private kept = new Map<string, Counted & { bits?: Uint8Array; energy: number }>();
  private readonly dropped: (Counted & { bits?: undefined; energy: number })[] = [];

  /** `energyOf` is asked only for a string that is new. */
  add(bits: Uint8Array, { objective, excess }: Verdict, energyOf: (bits: Uint8Array) => number): void {
    const key = bytesAsText.decode(bits);
    if (!this.kept.has(key)) this.kept.set(key, { objective, excess, bits, energy: energyOf(bits), count: 0 });
    this.kept.get(key)!.count++;
    const most = Math.min(KEPT_SAMPLES, Math.ceil(KEPT_BITS / bits.length));
    if (this.kept.size < 4 * most) return;
    const ranked = [...this.kept].sort(([, a], [, b]) => bestFirst(a, b));
    this.kept = new Map(ranked.slice(0, most));
    for (const [, entry] of ranked.slice(most)) this.dropped.push({ ...entry, bits: undefined });
  }

  get details(): SampleDetails {
    return sampleDetails([...this.kept.values(), ...this.dropped], ({ bits, energy }) => bits && { bits, energy });
  }
}

/** Fills in the share of a result's samples that are optimal, and a circuit's chance of that, once its bound is settled. */
export function withOptimumShare<
  Result extends {
    details: Record<string, unknown>;
    bound: number | null;
    boundBy: { optimum: boolean; claimed?: true } | null;
  },
>(result: Result): Result {
  const { details, bound, boundBy } = result;
  const drawn = details.drawn as Drawn | undefined;
  if (drawn?.bestShare === undefined) return result;
  const isProven = boundBy?.optimum && !boundBy.claimed;
  const isOptimal = (objective: number | null): boolean => objective !== null && isSame(objective, bound!);
  const optimumShare = isProven ? (isOptimal(drawn.objective) ? drawn.bestShare : 0) : null;
  const judged = withOptimumChances(details, isProven ? isOptimal : undefined);
  return { ...result, details: { ...judged, drawn: { ...drawn, optimumShare } } };
}

/** A result with only its best few samples and no drawing, for a study that keeps many results. */
export function withFewSamples<Result extends { details: Record<string, unknown> }>(result: Result): Result {
  const { samples } = result.details;
  if (!Array.isArray(samples)) return result;
  const details: Record<string, unknown> = { ...result.details, samples: samples.slice(0, STUDY_SAMPLES) };
  delete details.diagram;
  return { ...result, details };
}
