// The tuning of `mps`. Its other files hold the method, and take every number from here.
//
// The schedules were tuned on FTSE and US prices of other dates than the benchmarks', on synthetic markets, and on a few
// QOBLIB rows, two of them with 50 assets. The single runs of that tuning were not recorded, so a constant gives its
// reason. `npm run bench -- mps-assets` measures the gaps on both sides of each threshold.
//
// An anneal is a series of sweeps from a random state, while the driver falls to zero. Driver strengths are multiples of
// the typical gain from moving one unit. The trading share is the mean cost of trading one unit, over that same gain.

// What the defaults of the budget form depend on

/**
 * The trading share above which trading counts as costly. A unit then moves only if it moves in many periods at once, so
 * the periods are strongly entangled.
 */
export const COSTLY_TRADING = 0.06;

/** The trading share above which an anneal and its control may be stuck on one plan, so that their agreeing shows nothing. */
export const VERY_COSTLY_TRADING = 0.15;

/** How much a linear fee counts in the trading share, beside a quadratic one that costs as much for one unit. A judgement. */
export const LINEAR_FEE_WEIGHT = 0.5;

/** Up to this many assets, with cheap trading and one limit, the short anneal is used. It only saves time. */
export const FEW_ASSETS = 8;

/**
 * The most MPO channels at which a default may go to twice the usual bond dimension. It caps the time, which grows with
 * the channels and with the bond dimension's square. An asset has one channel, or under linear fees one for each level.
 */
export const FEW_CHANNELS = 400;

// The schedule of one anneal

/** The numbers of a schedule that differ between problems. The options of the same names replace them. */
export interface Recipe {
  bondDimension: number;
  sweeps: number;
  driverStart: number;
  /** The first driver strength over the last. */
  driverFall: number;
  /** The share of the trading cost, or of the penalties, in the first sweep. */
  rampStart: number;
  /** Corrections of the eigensolver at each site. */
  davidsonSteps: number;
  /** The share of the subspace expansion that follows the objective, on a bond that the driver crosses too. */
  objectiveShare: number;
}

/** The qubit form. A bit has two levels, so a low bond dimension serves. Full penalties would freeze the first sweeps. */
export const QUBIT_FORM: Recipe = {
  bondDimension: 8,
  sweeps: 14,
  driverStart: 0.5,
  driverFall: 100,
  rampStart: 0.03,
  davidsonSteps: 2,
  objectiveShare: 1,
};

/**
 * The budget form, with cheap trading and one limit. The expansion follows the driver alone: with many assets the
 * objective's channels crowded the driver's out, and the state froze.
 */
export const BUDGET_FORM: Omit<Recipe, 'driverStart'> = {
  bondDimension: 16,
  sweeps: 24,
  driverFall: 40,
  rampStart: 1,
  davidsonSteps: 1,
  objectiveShare: 0,
};

/**
 * The budget form's first driver strength is `total` over the number of assets, counted as at least `fewestAssets`. A unit
 * can move to any other asset, so the driver's effect grows with their number.
 */
export const BUDGET_DRIVER = { total: 1.6, fewestAssets: 4 };

/** With few assets and cheap trading, this shorter anneal does as well as the usual one. */
export const WITH_FEW_ASSETS: Partial<Recipe> = { sweeps: 18 };

/**
 * Under costly trading a unit moves more easily before the cost is all there, and the expansion must also follow the
 * holdings that fluctuate most.
 */
export const WITH_COSTLY_TRADING: Partial<Recipe> = { rampStart: 0.05, objectiveShare: 1 };

/** A second limit leaves close choices that only a weak driver settles, and the longer fall needs more sweeps. */
export const WITH_SEVERAL_LIMITS: Partial<Recipe> = { sweeps: 32, driverFall: 400 };

/** A second limit also spreads a bond's states over more sectors. This applies up to `FEW_CHANNELS`. */
export const WITH_MANY_SECTORS: Partial<Recipe> = { bondDimension: 32 };

/** The last sweeps have no driver, so that the state settles on one plan: one sweep in each direction. */
export const SETTLING_SWEEPS = 2;

/** Sweeps that keep their driver however few there are in all, so that both its first and its last strength are used. */
export const LEAST_DRIVEN_SWEEPS = 2;

/** In the first of `parts` equal parts of the driven sweeps the state is smooth, and this share of the bond dimension holds it. */
export const EARLY_SWEEPS = { parts: 3, bondShare: 0.5 };

/** The share of the driven sweeps over which the ramp rises, which leaves the others to the true objective. */
export const RAMP_SHARE = 0.5;

/** The weight that a bond discards even when it has room: little more than rounding. */
export const CUTOFF = 1e-12;

/** The weight of the subspace expansion: enough to open new sectors, and too little to displace states that matter. */
export const NOISE = 1e-4;

/** The most sectors of a bond that the start spreads over. A judgement: the sweeps open any others that they need. */
export const STARTING_SECTORS = 16;

/** Where a limit's usage jumps, the driver may move a holding by fewer units than this: all of a holding of three bits. */
export const JUMP_LEVELS = 8;

// A cap on turnover

/** The prices need more sweeps to settle, and act as costly trading from the first. */
export const WITH_TURNOVER_CAP: Partial<Recipe> = { sweeps: 48, objectiveShare: 1, rampStart: 1 };

/**
 * The price of trading one unit, in typical gains from one move: at first, and at least. After a sweep it moves by a step
 * times the share by which `samples` draws miss the cap. The step falls over the anneal.
 */
export const TURNOVER_PRICE = { first: 0.1, least: 1e-6, firstStep: 0.4, lastStep: 0.1, samples: 64 };

/** Prices end in a different place each time, so up to `FEW_CHANNELS` the main anneal is repeated so often. */
export const REPEATS_UNDER_CAP = 2;

/** The partial plans that the read-out keeps at each site. */
export const READ_OUT_BEAM = 64;

// Samples

/** Plans drawn from the state, and the best distinct ones that are listed. A plan of probability 3% is seldom missed. */
export const [SAMPLES, ALTERNATIVES] = [100, 5];

/**
 * A state is worth sampling while the probability of its read-out is in this range. Before that the samples are poor, and
 * after it they are all one plan.
 */
export const WORTH_SAMPLING = { least: 1e-4, most: 0.9 };

/** Decimals of the entropies in a result, which has one for each bond. A chart shows no more. */
export const ENTROPY_DECIMALS = 4;

// Further anneals

/** The controls have bond dimension 1, and this share of the main anneal's, at which a sweep is several times quicker. */
export const CONTROL_BOND_SHARE = 0.25;

/** A product state's sweeps cost little, so that control gets this many for each of the main anneal's. */
export const PRODUCT_SWEEP_FACTOR = 4;

/** The most couplings of a QUBO that is built only for the control of bond dimension 1. It then takes about a second. */
export const MOST_CONTROL_COUPLINGS = 300_000;

/**
 * Under costly trading a second anneal follows, unless the control's objective comes within this share of the first's.
 * Without a second anneal, the coarse chains' patience is in step with that difference, and with how far the trading share
 * has come from costly to very costly. So quality does not jump at these thresholds.
 */
export const CONTROL_AGREES = 0.02;

/** That second anneal has this many times the bond dimension and the sweeps. */
export const SECOND_ANNEAL_FACTOR = 2;

/**
 * The coarse chains that follow under costly trading. Their runs have up to `longestRuns` periods, each in turn. They end
 * after `idle` in a row that gain nothing, or `most` from one start. A holding out of its bounds costs `outOfBounds` typical gains.
 */
export const SHIFTS = {
  effort: { bondDimension: 16, sweeps: 14 },
  samples: 20,
  longestRuns: [8, 5, 3, 2],
  /** Each in turn: the driver, as a share of the usual one, and the share of the trading cost in the first sweep. */
  schedules: [
    [0.5, 0.05],
    [1, 1],
    [0.5, 0.3],
  ],
  idle: 18,
  most: 100,
  /** A chain's work is about its holdings times its assets. All from one start share this much, which takes under a minute. */
  mostWork: 1e6,
  outOfBounds: 4,
  /** Up to this many holdings they start from both anneals' plans. Past it, that would take over ten seconds more. */
  fewHoldings: 300,
};

/** The truncation error above which a full bond has held a sweep back: a hundred times the default cutoff. */
export const HELD_BACK_ERROR = 1e-10;

/**
 * Under a time limit each larger anneal has `usual` times the bond dimension of the one before. The last is sized to fill
 * the time: its factor falls from `most` in steps of `step`, and at `least` it is not worth running. Judgements all.
 */
export const BOND_GROWTH = { usual: 2, most: 3, step: 0.97, least: 0.7 };

/** The factor on the sweeps for each doubling of the bond dimension. A judgement. */
export const SWEEP_GROWTH = 1.5;

// Time

/** The share of the time left that an anneal plans to use. The rest covers errors in its pace, and scoring its samples. */
export const PLANNED_SHARE = 0.95;

/** The main anneal's share of that, since the controls may have to follow it on the same thread. */
export const MAIN_SHARE = 0.9;

/** The bond dimension at which a sweep spends as long on its matrices as on visiting its sites. Fitted to timings of sweeps. */
export const BREAK_EVEN_BOND = 11;

/** The last sweep has no expansion and a nearly settled state, and takes as long as one at this share of its bond dimension. */
export const LAST_SWEEP_BOND_SHARE = 0.5;

/** The share of the first sweep's time that later ones are expected to take. It also builds the environments, on cold code. */
export const FIRST_SWEEP_SHARE = 0.5;

/** The weight of the newest sweep in the estimate of the pace. It is high, since sweeps get quicker as the state settles. */
export const NEWEST_PACE_WEIGHT = 0.5;

/** A schedule that is too long shrinks in steps of this factor, down to this share of itself. Finer steps would gain little. */
export const SHRINKING = { step: 0.95, least: 0.01 };

/** A schedule that is shrunk keeps this bond dimension. Below it little time is saved, and the state can hardly move. */
export const LEAST_BOND = 4;

/** The controls' time for each site and channel, in seconds. It is rough: it only decides whether they get a thread. */
export const CONTROL_SECONDS_PER_SITE_CHANNEL = 1 / 60_000;

/**
 * Seconds for which a run that is already stopped may still build its first state, so that it has an answer to give, and
 * score the samples that it has drawn. Both are chosen to end a run within a second of its stop.
 */
export const GRACE_SECONDS = { start: 0.7, samples: 0.2 };

// The largest sizes

/** The most states on a bond that may be asked for or grown to. Past it a run takes hours. */
export const MOST_BOND = 256;

/** Where charges are conserved, a bond's matrix has blocks only on its diagonal, which fill about this share of it. */
export const FILLED_UNDER_CHARGES = 0.25;

/** The most values of a holding: eight bits. A site's work grows with them, and the driver moves one unit at a time. */
export const MOST_LEVELS = 256;

/** The most terms of the MPO. Each takes 48 bytes, here and in the kernel, and every sweep reads them all. */
export const MOST_TERMS = 4_000_000;

/** The most couplings of a QUBO. Each may give three terms: the objective's, and two that ramp it up to the penalised QUBO. */
export const MOST_COUPLINGS = Math.floor(MOST_TERMS / 3);

/** The most entries in the tables that link one period's labels. Each takes 12 bytes, here and in the kernel. */
export const MOST_LINKS = 30_000_000;
