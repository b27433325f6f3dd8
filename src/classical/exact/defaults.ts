// The tuning of the exact methods. None of it can make a proof wrong: it decides only how soon one closes.
//
// The values were set by trial and are measured together: the listing on XS to XXL (`npm run bench -- exact`), and the trees
// on QOBLIB's rows (`npm run bench -- bounds`). Work is counted in multiplications, so that a run without a time limit does
// the same on every machine.

/** The prices of trades rise by the volume algorithm. */
export const ASCENT = {
  steps: 120,
  /** The share of a new subgradient that enters the direction. */
  blend: 0.15,
  /** The multiple of Polyak's step: at first, at most, and its change after a step that helps and one that does not. */
  pace: { first: 0.1, most: 2, up: 1.3, down: 0.85 },
};

/** The proof by listing each period's portfolios. */
export const LISTING = {
  /** Portfolios that join each period's working set in a round of pricing, and the most rounds. */
  batch: 24,
  mostRounds: 30,
  /** Pricing ends when a round gains, and promises, less than this share of the gap. */
  leastGain: 0.2,
  /** Each sweep joins this many of each period's most promising portfolios into a plan, to lower the cutoff. */
  pool: 16,
  mostSweeps: 200,
  /** Sweeps go on while each removes this many pairs for each portfolio that it visits, and this many pairs a period are left. */
  pairsWorthAVisit: 20,
  fewPairs: 10_000,
};

/**
 * The margin over the optimum in which the best plans are sought, in typical gains from one move. The first is divided by
 * the periods, since a longer plan has more near ties. Past `most` for each period, no plan is ruled out.
 */
export const MARGIN = { first: 0.5, growth: 2, most: 100 };

/** The most plans that may be asked for, and the most holdings in all of them, which take 8 bytes each. */
export const MOST_ALTERNATIVES = { plans: 10_000, holdings: 20_000_000 };

/** The proof by a tree for each period. */
export const TREES = {
  /** The work of a run without a time limit: a minute or two on one thread. */
  work: 1e11,
  workASecond: 8e8,
  /** Work between looks at the clock. */
  workBetweenLooks: 2e7,
  /** With more values of a holding than this, near ties are so many that the trees seldom close. */
  coarseLevels: 32,
  /** The relaxation, whose prices are the first. */
  relaxation: { work: 3e9, steps: 3000, tolerance: 1e-6 },
  /** Portfolios that join each period's working set in a round of pricing. */
  batch: 6,
  /** Pricing ends after `mostRounds`, or after `idleRounds` in a row that each close under one part in `idleParts` of the gap. */
  mostRounds: 40,
  idleRounds: 4,
  idleParts: 30,
  /** The work that one tree may take at first. */
  firstAllowance: 2e8,
  /** The most portfolios in one period's list, and how many of the cheapest are tried for a better plan. */
  longestList: 50_000,
  pool: 64,
  /** A list is sorted and cut when it has grown to this multiple of what is wanted. */
  overfill: 1.25,
  /** A floor rises by at most this multiple of what the proof still lacks. */
  overshoot: 1.01,
};

/** The first rise of a period's floor: a tenth of its height over the root, or of its share of what the proof lacks. */
export const firstRise = (height: number, missing: number, openPeriods: number): number =>
  Math.max(0.1 * height, missing / (10 * openPeriods));

/** The next rise. Each tree starts afresh, so a rise should multiply its work two to four times, and no more. */
export function nextRise(
  rise: number,
  { finished, work }: { finished: boolean; work: number },
  workBefore: number,
): number {
  if (!finished) return rise / 3;
  const growth = work / workBefore;
  return rise * (work < 1e7 || growth < 2 ? 1.5 : growth > 4 ? 0.7 : 1);
}

/** The work that a period's next tree may take, over that of its last. */
export const allowanceGrowth = (finished: boolean): number => (finished ? 8 : 1.5);

export const BRANCHING = {
  /** A node is closed when its bound is this close to the best plan, relatively. */
  tolerance: 1e-9,
  /** An objective nearer to 0 than this share of the largest linear cost counts as that large, for `tolerance`. */
  leastScale: 1e-3,
  /** The relaxation's most steps and its tolerance. Nodes start from their parent's point, and need few. */
  root: { steps: 4000, residual: 1e-9 },
  node: { steps: 300, residual: 1e-6 },
  /** The work of a run without a time limit, a second or two, and the most for its root. */
  work: 1.5e9,
  rootWork: 6e9,
};

/** The proof under an asset count or a minimum weight. It is measured by `npm run bench -- asset-count`. */
export const HOLDINGS = {
  /** The work of a run without a time limit, a second or two, and the most for one solution of the root. */
  work: 1.2e9,
  rootWork: 1e9,
  workASecond: 7e8,
  /** A gap under this share of a usual holding's cost hardly matters, and such a run then ends at `closeWork`. */
  closeGap: 1e-3,
  closeWork: 2e8,
  /** The plain relaxation, where that may be the better one. */
  relaxation: { work: 1e9, steps: 3000, tolerance: 1e-6 },
  /** The diagonal is fitted at most so many times, until the proof has done so much work. Old worth fades by `memory`. */
  diagonal: { fits: 8, work: 8e8, memory: 0.7 },
  /** The trees that grow side by side without a time limit, and the open nodes that each needs. */
  trees: 2,
  nodesForATree: 16,
  /** The work of each tree before they pool their nodes again. It grows with the work so far. */
  turnWork: { least: 2e7, most: 1.5e8 },
  /** The memory for open nodes. */
  mostBytes: 5e8,
  /** A holding whose paths agree but for this weight is decided. */
  decided: 1e-5,
  /** The most splits that are tried at a node, and the splits of a holding after which its pseudo-costs are trusted. */
  trials: 6,
  reliable: 4,
  /** A share counts as at least this in a pseudo-cost, since the rises are only roughly known. */
  leastShare: 0.05,
  /** The share of the work that dives may take, and the most for one. */
  divingShare: 0.1,
  divingWork: 3e8,
  /** Rounding takes at most so many steps a period, seeks pairs among so many, and costs about so much for each holding. */
  repairs: 40,
  pairedSteps: 80,
  roundingWork: 1000,
  /** The work for each holding of a node, beside its relaxation. */
  nodeWork: 500,
};
