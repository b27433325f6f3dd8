// The tuning of the solvers that flip bits, and of the annealer for whole shares.
//
// Temperatures are in typical gains from one move, and penalties are multiples of the derived one. The values were set by
// trial and are measured together: on XS to XXL of the FTSE prices (`npm run bench -- annealers`), and on the Gset graphs
// and Palubeckis' p3000.1 (`npm run bench -- qubo`).

/** The work of a run without a time limit, over all its reads. Each comes to a second or two at XXL. */
export interface DefaultWork {
  /** The most tries of a bit. */
  attempts: number;
  /** The most sweeps, which is what limits a small problem. */
  sweeps: number;
  reads?: number;
  replicas?: number;
}

export const WORK = {
  metropolis: { attempts: 2e8, sweeps: 160_000 },
  /** A step tries every bit and flips one, so it needs more tries. */
  digital: { attempts: 8e8, sweeps: 600_000 },
  pathIntegral: { attempts: 1.2e8, sweeps: 16_000 },
  /** Four reads, to try each form and time step. */
  bifurcation: { attempts: 6e7, sweeps: 60_000, reads: 4 },
} satisfies Record<string, DefaultWork>;

/** Iterated annealing. A flip costs as much as the couplings that it touches, and 40 of them double the cost of a try. */
export const reheatWork = (bits: number, couplingsPerBit: number): DefaultWork => ({
  attempts: 3e8 / (1 + couplingsPerBit / 40),
  sweeps: Math.min(100_000, 300 * bits),
});

/** Less work for each of the many sub-problems of `hybrid`, which have at most 64 bits. */
export const ON_SUBPROBLEMS = {
  metropolis: { sweeps: 1000, reads: 4 },
  digital: { sweeps: 4000, reads: 2 },
  pathIntegral: { sweeps: 400, reads: 1 },
};

/** A small QUBO settles long before the default work is done, so that work is split into several reads. */
export const defaultReads = (bits: number): number => (bits <= 64 ? 8 : 1);

/** Tries of a bit that one thread makes in a second, roughly. */
export const ATTEMPTS_A_SECOND = 1e8;

/** The share of a time limit that the reads plan for. The rest is for their last steps and the result. */
export const PLANNED_SHARE = 0.95;

/** How a read is cut into chunks of sweeps, between which it looks at the clock and cools. */
export const CHUNKS = {
  /** The most tries of a bit in a chunk: a few milliseconds. */
  attempts: 400_000,
  /** Under a time limit: the most seconds of a chunk, and the fewest chunks in a read. */
  seconds: 0.005,
  fewest: 200,
  /** The bits that the bulk search scans between looks at the clock: some ten milliseconds. */
  scans: 4e6,
};

/** A read offers its bits this many times on the way, which is enough to draw its progress. */
export const OFFERS = 64;

/** With this many couplings, scoring takes as long as many sweeps, so only one offer in `every` is made. */
export const DENSE = { couplings: 1e6, every: 16 };

/** The first and last penalty. It starts low so that units can move, and ends high so that no miss is a local minimum. */
export const PENALTIES = {
  metropolis: { start: 0.1 },
  others: { start: 0.06, end: 10 },
  /** A higher penalty would need a shorter time step. */
  bifurcation: { start: 0.05, end: 2 },
};

/** The steps in which the penalty rises. Each builds the QUBO again, so one with millions of couplings gets fewer. */
export const penaltyStages = (couplings: number): number => Math.max(3, Math.min(12, Math.floor(4e6 / couplings)));

/** The first and last temperature on a portfolio. */
export const TEMPERATURES = {
  metropolis: { hot: 0.17, cold: 0.012 },
  others: { hot: 1, cold: 0.004 },
  /** Limits with slack bits and tables settle only while the temperature is near their penalty. */
  underMandate: { hot: 0.7, cold: 0.08 },
};

/**
 * Where each move crosses the barrier of an encoding's own penalty, as in one-hot: the temperatures in multiples of the
 * highest and the lowest barrier, and the first penalty. Holdings freeze while it is still warm, so the limits must hold from
 * the start. On four synthetic problems of 64 to 544 bits the usual schedule ended no read feasible, and this one some.
 */
export const OVER_BARRIERS = { hot: 1, cold: 0.1, penaltyStart: 1 };

/** A bare QUBO freezes this many times `below` its small coefficients, which are a low quantile of a sample of them. */
export const FREEZING = { quantile: 0.05, sample: 100_000, below: 10, lowest: 1e-7 };

/** A read that ends outside the limits is reheated up to `most` times. The heat doubles after every `toDouble` of them. */
export const RESCUES = { most: 24, toDouble: 4 };

/** The digital annealer's escape offset rises by this share of the temperature at each idle step. */
export const ESCAPE_OFFSET = 0.1;

/** Trotter slices of the path integral. More follow the quantum system better, and leave each slice fewer sweeps. */
export const SLICES = 8;

/** The temperature of one slice, which falls more slowly than the transverse field. */
export const sliceTemperature = (field: number, lastField: number): number =>
  4 * lastField * (field / lastField) ** 0.7;

export const BIFURCATION = {
  /**
   * The best form and time step depend on the problem, so reads take turns with these. Under a portfolio's stiff
   * penalties the discrete form tends to swing all the bits of a period together.
   */
  forms: {
    qubo: ['discrete', 'discrete', 'ballistic', 'discrete'],
    trajectory: ['ballistic', 'ballistic', 'ballistic', 'discrete'],
  },
  discreteSteps: [1, 0.5, 1.25, 0.25],
  /** The ballistic step times the highest frequency. The integrator is unstable from 2. */
  ballisticStep: 1.8,
  penaltyStages: 12,
  /** From this share of a read on, every new low of a bare QUBO is offered, since the bits may never come to rest. */
  late: 0.8,
  /** A rescue takes this many steps each way, under this multiple of the last penalty. */
  rescueSteps: 150,
  rescuePenalty: 4,
};

/** Iterated annealing. */
export const REHEATING = {
  /** The first temperature, and one below which only small couplings still matter. */
  hot: 0.42,
  cool: 0.055,
  /** The share of an anneal that lies above `cool`. */
  warmShare: 0.85,
  /** The share of the read that the first, long anneal takes. */
  longShare: 0.65,
  /** A reheat starts at one of these multiples of `hot`, and falls in `stages`, each of one of these numbers of sweeps. */
  heats: [1, 0.74, 0.55, 0.4, 0.28, 2.5],
  stages: 20,
  sweeps: [2, 12, 80],
  /** A kind of reheat that has just helped keeps this share of the cost that it has run up. */
  forgiven: 1 / 4,
};

/** The annealer for whole shares, measured on 400 shares of the S&P 500 (`npm run bench -- shares`). */
export const SHARES = {
  /** The spread of a warm start, in lots. */
  sigma: 0.7,
  /** The first and last inverse temperature, and the first and last penalty, in the terms of the options. */
  ramps: { c0: 1, cN: 8, d0: 0, dN: 1 },
  /** The relaxation that gives the start and the price of cash. */
  relaxation: { tolerance: 1e-10, iterations: 1500 },
  /** Steps of one run for each asset, and from a uniform start also for each lot that could be held. */
  stepsPerAsset: 100,
  stepsPerLot: 10,
  /** Steps over all runs without a time limit, about a second, and the most runs among which they are shared. */
  work: 8e6,
  mostRuns: 500,
  /** Steps between looks at the clock. */
  chunk: 200_000,
};
