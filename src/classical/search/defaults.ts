// The tuning of the pooled search, the myopic baseline and the bulk search.
//
// The values were set by trial and are measured together: the tabu walks on QOBLIB's rows of 50 to 400 assets
// (`npm run bench -- qoblib`), and the transfers and supports on mandates over 64 and 400 shares (`npm run bench -- mandate`).
// A pair is a range from which each walk draws its own value, since the best one depends on the weight of risk.
import type { Random } from '../../core/random.js';

/** A number from a range, with each ratio as likely as any other. */
export const drawBetween = ([low, high]: readonly [number, number], random: Random): number =>
  low * (high / low) ** random.uniform();

/** Portfolios kept for each period. Joining the pools costs the square of this. */
export const POOL = 24;

/** The most entries in the tabu kernel's cost table, which has one for each asset and each value of its holding. */
export const MOST_TABLE_ENTRIES = 200_000;

/** The rounds of the search by tabu walks. */
export const ROUNDS = {
  /** Passes over the periods in a round, and so the most threads that it can use. */
  sweeps: 8,
  /** The first round's walks are this much shorter, for an early answer. */
  firstShorterBy: 8,
  /** One-unit steps may not connect the portfolios within an irregular limit, so each round adds this many random ones. */
  freshStarts: 64,
  /** Without a time limit there are as many rounds as keep their `roundWork` near `work`, within these bounds. */
  work: 4e7,
  fewest: 20,
  most: 48,
  /** Of that work, what one thread does in a second, roughly. */
  workASecond: 5e6,
};

/** The steps of a long tabu walk: about one for each pair of assets, up to a few milliseconds' worth. */
export const tabuSteps = (assets: number): number => Math.min(1200, 20 + Math.ceil(assets ** 2 / 2));

/** A step costs one unit for each asset, and 30 besides. */
export const roundWork = (periods: number, assets: number, steps: number): number => periods * steps * (assets + 30);

/** Without a time limit, the search ends at this round if the one given, counted from 0, was the last to improve. */
export const lastRound = (improved: number): number => 8 + 5 * improved;

/** How each tabu walk is drawn. */
export const WALKS = {
  /** The chance of a short walk, and how much shorter it is. */
  short: { chance: 0.25, by: 12 },
  /** The chance of random steps before the search, and the most of them. */
  kicks: { chance: 0.2, most: 6 },
  /** The chance of a greedy start, the share of the steps that it lasts, and the most that return then counts. */
  greed: { chance: 0.75, share: 0.8, most: 4 },
  tenure: [2, 8],
  /** A walk starts from the first feasible portfolio with this chance, or up to the next from the neighbouring period's. */
  fromOrigin: 0.1,
  fromNeighbour: 0.3,
  /** How much the trades to a pool's member count: in a period that the pass has yet to reach, and in any. */
  weightsAhead: [1, 0.5, 0],
  weights: [1, 1, 0.5, 0],
  /** The share of walks that keep to a core. The others see every asset, and can change two at once in any direction. */
  coreShare: 0.9,
} as const;

/** Walks on the core of assets that a period's fractional optimum reveals. */
export const CORES = {
  /** With fewer assets a walk among all of them is as quick, and with more the fractional optimum takes too long. */
  assets: [20, 1000],
  /** Steps on a core that take about as long as one among all the assets. */
  stepsForOne: 8,
  /** The most slots that join those held, and the share of that which a walk takes. */
  largest: 240,
  size: [0.4, 1],
  /** The portfolios that a walk gives. */
  kept: 4,
  /** The matrices are in single precision. A shift of this share of the mean variance covers their rounding. */
  roundingShift: 1e-5,
  /** How many times the reduced costs count. */
  greed: (assets: number) => [3, Math.max(4, 1.6 * Math.sqrt(assets))] as const,
  /** Steps for which an asset may not gain, or lose, a unit again; and the assets that there must be for each such step. */
  gainTenure: { steps: [8, 30], assetsPerStep: 2 },
  lossTenure: { steps: [3, 8], assetsPerStep: 6 },
} as const;

/** Above this many values of a holding, transfers do better than steps of one unit. */
export const FINE_LEVELS = 32;

/** The curvature that sets a walk's last temperature is this quantile of the variances, but at least this share of a unit's gain. */
export const TRANSFER_MODEL = { varianceQuantile: 0.25, leastCurvature: 1e-6 };

/** The rounds of the search by transfers. */
export const TRANSFER_ROUNDS = {
  /** Without a time limit. */
  rounds: 4,
  /** One long walk does better than many short ones, so each round's are this much longer than the last. */
  growth: 3,
  /** Steps of a walk that one thread takes in a second, roughly. */
  stepsASecond: 4e6,
  /** Up to this many periods, a small problem's pools share all that is found. */
  sharingPeriods: 8,
  /** The share of the time left that the walks plan for. */
  plannedShare: 0.95,
  /** Even a hurried walk takes time to descend, so the first round's time is kept in reserve, up to this share of a limit. */
  mostReserve: 0.1,
};

/** The steps of a walk in the last default round. With only a budget, the problem is nearly convex and needs few. */
export function transferSteps(periods: number, assets: number, hasOnlyBudget: boolean): number {
  return Math.min(8e6, periods * (3000 + (hasOnlyBudget ? 200 * assets : 10 * assets ** 2)));
}

/**
 * The walks of a round, and the highest first temperature among them, over the gain from moving a typical holding whole.
 * Where walks are short there are many, and some so hot that they forget their start. With only a budget there is no need.
 */
export function transferWalksFor(
  steps: number,
  hasOnlyBudget: boolean,
): { walks: number; hottest: number; isSmall: boolean } {
  if (steps >= 30_000) return { walks: 2, hottest: 0.3, isSmall: false };
  return hasOnlyBudget ? { walks: 8, hottest: 0.3, isSmall: false } : { walks: 24, hottest: 10, isSmall: true };
}

/** One walk by transfers. */
export const TRANSFER_WALK = {
  /** The lowest first temperature, in the terms of `hottest`, and the least ratio of the first to the last. */
  coolest: 0.01,
  leastFall: 10,
  /** The last temperature, over the curvature of the objective. */
  cold: 0.02,
  /** The first pull towards the limits, over the larger of that curvature and a unit's gain for each unit held. */
  spring: 0.1,
  /** The temperature falls in this many stages, of which the last share presses the plan into its limits. */
  stages: 400,
  firmShare: 0.15,
};

/** The descent that ends a walk by transfers, and that mends a rounded plan. */
export const DESCENT = {
  /** The fine for a miss, over the gain from moving a typical holding whole. No gain is worth that. */
  fine: 1e9,
  /** The least gain that counts, over a walk's last temperature. */
  noise: 1e-6,
  mostPasses: 30,
  /** The seconds for which it may go on when the time is up, since it is what brings a plan within the limits. */
  overtime: 0.05,
};

/** The problems that the search over supports takes. */
export const SUPPORTS = {
  /** With a smaller budget, rounding loses more than exact weights gain. */
  leastBudget: 1000,
  /** The kernel keeps the periods of a change in the bits of one number. */
  mostPeriods: 30,
  /** A step costs the square of the free weights and the rows at an end. These keep it under a millisecond. */
  mostFree: 600,
  mostRows: 600,
};

/** The convex programme of one support. Costs are over a unit's typical gain. */
export const SUPPORT_WEIGHTS = {
  /** A limit is then missed by about a thousandth of a unit. A stiffer spring would cost the inverse its accuracy. */
  spring: 1e3,
  /** Over the budget too. It shifts the cost by less than rounding does. */
  ridge: 1e-4,
  noise: 1e-3,
  /** The gains in sight overlap, so a trial goes on only while this share of their sum would make it good enough. */
  hope: 0.6,
  /** Steps between two looks at the clock, and the most in all for each holding. */
  stepsAtOnce: 50,
  mostStepsPerCell: 20,
};

/** One walk over supports. */
export const SUPPORT_WALK = {
  /** The rises and the falls that are paired, and the best-ranked moves that are solved before a descent ends. */
  changes: 64,
  tries: 96,
  /** How many times the curvature counts in that ranking. Hedging makes the truth lower, and binding limits higher. */
  resistance: [0.8, 1.6],
  /** The least gain from a move, over a unit's typical gain. */
  leastGain: 0.1,
  /** The work of the trials between two looks at the clock. */
  workAtOnce: 2e7,
  /** The chances that a kick lasts through all periods, that it lowers a holding, and else that it takes a promising asset. */
  throughout: 0.7,
  lowers: 0.7,
  promising: 0.7,
  /** The chance that a leap begins with soft springs, their choices over a unit's gain for each unit of a typical holding, and how they stiffen. */
  soft: { chance: 0.5, springs: [1, 3, 10], rise: 20, stages: 2 },
  /** The most assets that one kick changes. */
  mostKicked: 2,
  /** A fresh walk first kicks this share of the number of assets held, up to the most. */
  scattered: { share: 0.5, most: 10 },
} as const;

/** The rounds of the search over supports. Work is counted roughly in multiplications. */
export const SUPPORT_ROUNDS = {
  walks: 4,
  /** The first rounds have one walk each, with this much work, for an early answer. */
  shortRounds: 2,
  shortWork: 5e7,
  /** A walk ends after this many kicks in a row without gain. Each round has more than the last, up to the most. */
  patience: 2,
  growth: 2,
  mostPatience: 1000,
  /** Without a time limit, the search ends once this many fresh walks have reached the best cost, or after this much work. */
  agreeing: 4,
  work: 6e9,
  workASecond: 2e9,
  /** Costs agree within this share of the gain from moving the whole budget. */
  tolerance: 1e-4,
};

/** From a support's best weights to whole units. Costs are over a unit's typical gain. */
export const ROUNDING = {
  /** Far below DESCENT.fine, so that a unit of turnover is never mended by holding one asset too many. */
  convexFine: 1e5,
  noise: 1e-2,
  /** An anneal so cold that it moves only a few units. */
  polish: { stages: 200, firmShare: 0.25, stepsPerHolding: 400, mostSteps: 4e5, spring: 0.5, hot: 0.5, cold: 0.05 },
  /** The units by which the caps on turnover are lowered in turn, for as long as the rounded plan misses a limit. */
  margins: [2, 4, 8, 16, 48],
  /** In seconds. */
  overtime: 0.15,
};

/** Without a time limit, the search for a first plan gives up after this many rounds, or about this many seconds' work. */
export const FIRST_PLAN = { rounds: 12, seconds: 10 };

/** The tabu walks by which `myopic` searches a period that it cannot list, each greedier than the last. */
export const MYOPIC_WALKS = [0, 1, 2, 3].map((k) => ({
  steps: 1000,
  kicks: k,
  greed: 1 + k,
  greedySteps: 500,
  tenure: 8,
}));

/** The bulk search. Its chances follow Nakano et al. (Diverse Adaptive Bulk Search); it is measured with the annealers. */
export const BULK = {
  pools: 2,
  poolSize: 12,
  /** The chance of drawing a search or an operation uniformly. Otherwise it is copied from a member of the pool. */
  exploring: 0.05,
  /** A mutation changes one bit in this many. */
  mutatesOneIn: 8,
  /** A parent's place in its pool is a uniform draw to this power, which favours the front, where the best are. */
  elitism: 3,
  /** Local searches in a batch. */
  searches: 10,
  /** A penalty below the derived one doubles after this many batches, if the lowest string breaks a limit. */
  patience: 60,
  /** For each of the many sub-problems of `hybrid`. */
  onSubproblems: { batches: 24, pools: 1, poolSize: 4 },
};

/** The flips of a batch. Each flip scans every bit, so a large QUBO gets fewer. */
export const batchFlips = (bits: number): number => Math.max(20, Math.min(bits, Math.ceil(2e6 / bits)));

/** Batches without a time limit: about a second of scans, where the walk to a target flips an eighth of the bits. */
export const defaultBatches = (bits: number): number =>
  Math.ceil(Math.min(20 * bits + 100, 7e8 / bits / (batchFlips(bits) + bits / 8)));
