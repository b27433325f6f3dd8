// What the variational solvers do unless told otherwise, and why. bench/vqe and bench/vqe-constrained check the whole on
// markets, dates and fees on which nothing here was chosen. "A judgement" marks a value that has no measurement of its own.

// The circuit

/** The ansatz where few plans meet the budget, where many do or there are other limits, and for an anneal on counts. */
export const ANSATZ = { fewStates: 'budget-preserving', manyStates: 'staircase', onCounts: 'lines' };

/**
 * Feasible states up to which the first of those is chosen, for a whole problem and for one period. A subspace's work grows
 * with its states, and an annealed staircase's only with the qubits. A period's circuit is trained again in every period
 * and round, so it changes over sooner. These are where the two take equally long. On two synthetic markets at each of 12
 * sizes (4 to 16 assets), that was between 43,000 and 85,000 states, and between 500 and 1,000 for a period. Both found every
 * optimum on either side, except a staircase on one period problem of 161 states.
 */
export const FEW_STATES = { whole: 100_000, period: 500 };

/** Layers of a circuit of up to 52 qubits, which is cheap at any small depth. */
export const SMALL_DEPTH = 2;

/** An ansatz's layers on a wider problem, and on one period in vqe-constrained. */
export interface Depths {
  /** In place of `SMALL_DEPTH`. */
  small?: number;
  wide: number;
  period: number;
}

export const DEPTHS = {
  /** Each layer at least doubles a wide circuit's bond dimension. A period is narrow, and can afford more. */
  usual: { wide: 1, period: 3 },
  /** One layer of a staircase already gives any Markov chain of bits. */
  staircase: { wide: 1, period: 1 },
  /** It is made for devices, where each layer adds errors and widens the light cones. */
  lines: { small: 1, wide: 1, period: 1 },
  /** Units must travel from the first assets to all the others. Four layers reach all 143,088 portfolios of an XXL period. */
  exchanges: { wide: 4, period: 3 },
} satisfies Record<string, Depths>;

/** Gates up to which `declines` builds a circuit and plans it, in some hundredths of a second. It judges a larger one by counts. */
export const FEW_GATES = 10_000;

export const ADAPT = {
  /** Its pool has a string for every two couplings that share a qubit, and each is measured for each gate. */
  mostQubits: 64,
  /** On a cost of unit variance a qubit, a gate with a smaller slope gains nothing that a shot would show. */
  leastSlope: 1e-4,
  /** After each gate. On stiff S of eight synthetic markets, 8 steps left more gates to mend the rest, and 2 far more. */
  training: { iterations: 20, learningRate: 0.3 },
  /** A gate is passed over if a gradient would then take more nanoseconds than this, and growth ends after so many such. */
  mostWork: 5e6,
  mostTries: 32,
};

// How much training each solver does

/** For training on one fixed loss. `alpha` is that of the CVaR, and `learningRate` is in radians. */
export interface Preset {
  iterations: number;
  restarts: number;
  shots: number;
  alpha: number;
  learningRate: number;
}

/** For an anneal. It takes as many gradients as `nanoseconds` of the engine's estimated work allow, within these limits. */
export interface AnnealPreset {
  nanoseconds: number;
  iterations: [fewest: number, most: number];
  mostRestarts: number;
  /** For each measurement. */
  shots: number;
  /** The progress, from 0 to 1, at which measurements begin. */
  measuredFrom: number;
}

/** For an anneal on counts. A round is one job, of `pairs` pairs of circuits. Each gets `shotsPerQubit`, within `shots`. */
export interface CountsPreset {
  rounds: number;
  pairs: number;
  shotsPerQubit: number;
  shots: [fewest: number, most: number];
}

export interface Presets {
  fixed: Preset;
  annealed: AnnealPreset;
  onCounts: CountsPreset;
}

/**
 * vqe needs one good shot. So a fixed loss looks only at the lowest fifth of the energies, and an anneal, of about two
 * seconds, is measured only in its second half. Restarts get the work that the longest anneal leaves over. On counts, a wide
 * circuit takes just under a million shots.
 */
export const VQE: Presets = {
  fixed: { iterations: 40, restarts: 3, shots: 32, alpha: 0.2, learningRate: 0.3 },
  annealed: { nanoseconds: 2e9, iterations: [200, 1000], mostRestarts: 3, shots: 64, measuredFrom: 0.5 },
  onCounts: { rounds: 150, pairs: 16, shotsPerQubit: 2, shots: [16, 192] },
};

/**
 * vqe-constrained needs many good portfolios of each period, and not only the best. So its training is short, looks at a
 * thin tail of the energies, and is measured early, while the state is still spread.
 */
export const PERIOD: Presets = {
  fixed: { iterations: 14, restarts: 1, shots: 192, alpha: 0.02, learningRate: 0.3 },
  annealed: { nanoseconds: 0, iterations: [120, 120], mostRestarts: 1, shots: 32, measuredFrom: 0.1 },
  onCounts: { rounds: 40, pairs: 8, shotsPerQubit: 1, shots: [16, 32] },
};

/** qaoa has few angles, which start on a ramp that is already good: it takes fewer and smaller steps than vqe. */
export const TRAINED_QAOA: Preset = { iterations: 25, restarts: 2, shots: 64, alpha: 0.2, learningRate: 0.1 };

/** An untrained ramp is run once, and takes all its shots then. */
export const UNTRAINED_QAOA: Preset = { ...TRAINED_QAOA, iterations: 1, restarts: 1, shots: 1024 };

// qaoa

/** Layers where a vector holds the state, and where it must be truncated, so that each layer loses more of it. */
export const QAOA_DEPTH = { small: 3, wide: 1 };

/** Cost layers join nearly every qubit, so past the size of a vector the state is truncated to this. The work grows as its cube. */
export const QAOA_BOND_DIMENSION = 4;

/** Radians, on a cost of unit variance a qubit. A judgement: a lower ramp moves the state little, and a higher one is no anneal. */
export const RAMP_HEIGHT = 0.75;

/** A warm start's shots differ from its answer in about `flips` bits at any size, but no bit is doubted more than `most`. */
export const WARM_DOUBT = { flips: 2, most: 0.25 };

/** The most of the time that a warm start's solver may take, so that the circuit has as much. */
export const WARM_START_SHARE = 0.5;

// vqe-constrained

/** Each round carries the cost of trading one period further along the plan. A judgement. On a device, where each is a job, there is one. */
export const ROUNDS = 4;

/** Portfolios kept for each period. Joining takes time in proportion to the square of it. */
export const POOL = 400;

/** The share of the time left that a round's training gets. The rest is for joining, and for the uniform control. */
export const TRAINING_SHARE = 0.8;

/** A fee that is not quadratic counts, within a period's circuit, as the parabola that agrees with it at this many units. A judgement. */
export const MATCHED_UNITS = 2;

// The anneal. Energies are in units of the objective's typical change from one move, so that no value depends on the problem's scale.

export const ANNEAL = {
  /** Radians of a step. A judgement. */
  learningRate: 0.2,
  /** The first field and the first weight of the entropy: strong enough to outweigh one move. */
  field: 1,
  temperature: 1,
  /** The shares of those that are left when the angles begin to settle, by when they no longer move any bit. Judgements. */
  lastField: 0.0003,
  lastTemperature: 0.003,
  /** The first penalty is at most this multiple of the derived one, and at most this energy, so that the objective leads. */
  mostFirstPenalty: 0.0003,
  mostFirstPenaltyEnergy: 0.01,
  /**
   * The first penalty in one-hot bits, where the field starts as high as their barrier. Under a weak one the objective leads
   * into invalid strings: on a synthetic problem of 64 bits, 0.01 and 0.1 ended infeasible, and 0.3 and 1 did not.
   */
  firstPenaltyOverBarriers: 0.3,
  /** The multiple of the derived penalty that it rises to. From 1 on, the lowest state is feasible. */
  penaltyEnd: 2,
  /** From this progress on there is no field, and the steps are this many times shorter, so that the angles come to rest. */
  settling: 0.9,
  settlingSlowdown: 10,
  /** The penalty rises by this factor more, over this share of the settling. */
  lastRise: 2,
  lastRiseShare: 0.5,
  /** How fast the limits' prices move. At four times this they oscillate. */
  priceStep: 0.05,
  /** The size of a later restart's random bias on each unit that a bit is worth, as a share of the field. A judgement. */
  tilt: 0.2,
  /** Times that it is measured. They are evenly spaced, as the best shot often comes before the state has frozen. */
  measurements: 16,
  /** Adam's β₂. An anneal is long, and its gradients change size slowly. */
  squareDecay: 0.99,
};

/**
 * Under a cap on turnover the derived penalty covers all periods, and freezes the state before it is feasible. So it ends
 * at `penaltyEnd` over the number of periods, and quicker prices keep the cap. Measured at L on six stretches of FTSE prices.
 */
export const ANNEAL_UNDER_CAP = { penaltyEnd: 0.15, priceStep: 0.25 };

/**
 * An anneal on counts. Chosen under ibm_fez's calibration with a million shots, on up to ten stretches of FTSE prices that start in
 * July: 112 qubits at both presets, 140 stiff ones, and 56 qubits of a problem like IBM's published one.
 */
export const ON_COUNTS = {
  /**
   * Noisy slopes need a longer stay where the penalty is weak, and a longer settling. With the exact anneal's values the
   * median gap at the stiff preset was 0.56%, and with these 0.2%. Ending lower leaves some states off the budget.
   */
  schedule: { ...ANNEAL, penaltyEnd: 1, lastRise: 4, lastField: 0.003, settling: 0.85, settlingSlowdown: 20 },
  /** While the angles settle, their steps are at first this many times shorter, and at last `settlingSlowdown` times. */
  firstSlowdown: 1.5,
  /** Adam's β₁. */
  meanDecay: 0.6,
  /**
   * Radians by which each angle is moved, in the first round and in the last. More gives more signal, and flips more bits.
   * Where more than `angles` reach a qubit their flips add up, so the last is smaller by the root of that ratio.
   */
  probe: { first: 0.2, last: 0.15, angles: 4 },
  /** By the last round, a mean this near 0 or 1 counts as that. It rises from 0: starting at 0.03 tripled the gaps. */
  blur: 0.05,
  /** The least √(m (1 − m)) that the field's slope is divided by. */
  leastSpread: 0.01,
  /** An angle is credited with at most this many qubits, and the first `correlated` of them count as pairs. */
  mostInCone: 64,
  correlated: 3,
  /**
   * Each calibration circuit gets this share of all shots, and `fewest` at least, since an error of 1% shows no sooner. If
   * that is over `mostShare`, the readout is not corrected. Judgements.
   */
  calibration: { share: 0.005, fewest: 200, mostShare: 0.1 },
  /** The most of a budget that the trained circuit gets, unless `deviceShots` is set. */
  mostReadOutShare: 0.25,
  /** A readout that tells 0 from 1 by less than this is not undone in full, since that would only magnify its noise. */
  leastContrast: 0.2,
  /** A small budget halves the pairs of a round down to this many, since rounds matter more: 100 did worse than 150. */
  fewestPairs: 4,
};

// Starting angles, in radians. All are judgements: enough noise to break the symmetry between qubits and between restarts.

export const START = {
  /** The width of the range about ±π/2. */
  quarterTurnWidth: 0.8,
  /** The standard deviation about a parameter's own start in a later restart, and about the even state in an anneal. */
  restartNoise: 0.5,
  evenNoise: 0.1,
};

// Optimisers

/** β₁ and β₂ are far below the usual 0.9 and 0.999, since a run has only tens of steps. `floor` guards the division. */
export const ADAM = { meanDecay: 0.7, squareDecay: 0.9, floor: 1e-9 };

export const LBFGS = {
  /** Steps remembered, and Armijo's share of the predicted fall. Both are the usual values. */
  history: 10,
  sufficientFall: 1e-4,
  /** A step that fails is divided by this, until it is shorter than this share of the first. Each try runs the circuit. */
  backtrack: 3,
  shortestStep: 1e-4,
  /** Below these, a gradient and a step's curvature are rounding. */
  flatGradient: 1e-9,
  flatCurvature: 1e-12,
};

export const NATURAL_GRADIENT = {
  /** Added to the metric, whose entry for a lone rotation is 1/4, so that angles that do nothing get no endless step. */
  ridge: 0.01,
  /** Each product with the metric costs a gradient, and a rough direction does as well as an exact one. Judgements. */
  mostProducts: 8,
  residualShare: 0.05,
  /** A step's length, as a distance between states: its factors after a fall and a rise of the loss, and its range. */
  growth: 1.5,
  backtrack: 3,
  longestStep: 1,
  shortestStep: 1e-6,
};

/** Radians of a first step from angles that are already good. A judgement. */
export const GENTLE_LEARNING_RATE = 0.05;

/** Radians of a central difference, for a user's loss that gives no slopes. Its error and that of rounding then match. */
export const DIFFERENCE_STEP = 1e-5;

export const SPSA = {
  /** Spall's exponents, by which the probes and the steps shrink. */
  probeDecay: 0.101,
  gainDecay: 0.602,
  /** Radians of the first probe, which must show above the noise of a few dozen shots. */
  firstProbe: 0.2,
  /** The first step, as a share of the learning rate: it moves every angle at once. */
  firstGain: 0.5,
  /** Steps stay near their first size for one part in this many of the run, as Spall advises. */
  steadyParts: 10,
  /** Iterations over which the size of the differences is averaged. A judgement. */
  memory: 50,
};

/** The first simplex's edge, in learning rates. A simplex shrinks more readily than it grows. */
export const SIMPLEX_EDGE = 3;

export const EVOLUTION = {
  /** Each member is a run of the circuit in every generation, so there are far fewer than angles. */
  population: 24,
  /** The chance that a trial takes each angle from the mutant. A judgement. */
  crossover: 0.4,
  /** The range of a generation's factor. Larger ones spread a small population faster than selection gathers it. */
  leastFactor: 0.25,
  factorRange: 0.5,
};

// Measurement

/** Shots of each circuit on a device. A share is then known to about one per cent. */
export const DEVICE_SHOTS = 2048;

/** The distinct shots that a tally keeps. Further ones are still scored and counted, and kept if none is better. */
export const MOST_KEPT_SHOTS = 100_000;

/** Shots that a control draws at once, so that a million never take much memory. */
export const SHOTS_AT_ONCE = 4096;

/** A job only reads back the simulator's answer if one string has this share of so many simulated shots. */
export const READ_BACK = { share: 0.5, shots: 64 };

export const FINAL_STATE = {
  /** Fresh shots, which give a share to about 1.5%. Under noise no chance is known exactly, so there are more. */
  shots: 1024,
  noisyShots: 4096,
  /** The most strings of a vector that are scored one by one, in about a tenth of a second. That is all of M's plans. */
  mostKnown: 2 ** 15,
  /** The most strings that tie for the best shot whose chances are looked up. */
  mostBest: 64,
  /** Known chances that add up to within this of 1 are all that there are. */
  rounding: 1e-9,
};

/** Shots that are taken as one evaluation under gate noise on a statevector, when a state is judged. They share 32 draws of the errors. */
export const SHOTS_OF_ONE_NOISE = 512;

// Time

/** Work is not hurried within this share of its time, since the first steps run before the code is compiled. */
export const GRACE = 0.2;

/** The share of an anneal's time that is kept for the last shots and the result. */
export const RESERVE = 0.15;

/** Seconds after a stop in which a first answer may still be found, and the result's figures. Small problems need far less. */
export const OVERTIME_SECONDS = 0.25;

/**
 * Work whose estimate is within this share of the overtime is done however long it takes, so that a busy machine does not
 * cost a small problem its answer. That covers the shots of qaoa on 144 qubits.
 */
export const ASSURED_SHARE = 0.4;

/** Estimated work between looks at the clock, which take about a microsecond. An estimate may be tens of times too low. */
export const NANOSECONDS_BETWEEN_LOOKS = 3e5;

/** Shots of an evaluation that was given up half way that are still scored, which cannot be interrupted. */
export const LAST_SHOTS = 32;

/** Roughly the seconds that one round of vqe-constrained takes for each qubit of each period. */
export const ROUND_SECONDS_PER_QUBIT = 5e-4;

/** The shots of each period that vqe-constrained joins into samples of the whole plan. More only lengthen its result. */
export const JOINT_SHOTS = 128;
