// The tuning and the limits of `dmrg`, `Mpo` and `toCircuit`. The schedule was tuned on Ising, Heisenberg and XYZ chains
// (`npm run bench -- dmrg`), and on random operators and cubic objectives of up to 16 sites.

/** The most states on a bond unless told otherwise, and the most that may be asked for. */
export const BOND = { usual: 64, most: 512 };

/**
 * From a random start: the bond dimensions of the first sweeps, as far as they are under the one asked for. Such sweeps
 * are nearly free, and move domain walls out of the chain, which takes many.
 */
export const FIRST_BONDS = [8, 8, 8, 16, 16, 16, 24, 24, 24, 32, 32, 40, 40, 64, 96, 128, 192, 256, 384];

/** A chain this short starts from a state of full rank, so that the site in its middle sees the whole space. */
export const SHORT_CHAIN = 12;

/** The weight that a bond discards even when it has room. */
export const CUTOFF = 1e-13;

/**
 * The weight of the subspace expansion: at first, its factor for each sweep once all else is steady, and at least. From the bond
 * dimension `dearFrom` on, one of the first sweeps that only repeats the bond of the one before goes without, and is quicker.
 */
export const NOISE = { first: 1e-7, fall: 0.3, least: 1e-9, dearFrom: 32 };

/**
 * The most corrections of the eigensolver at a site: fewer while the bonds still grow. It stops sooner once one gains little beside the weight that the last
 * sweep discarded, which truncation would take back. The work then goes to the sites that need it. A short chain's
 * first sweep sees the whole space, and must part close levels there: later sweeps cannot leave an excited eigenstate.
 */
export const DAVIDSON = { whileGrowing: 4, steps: 15, onWholeSpace: 600, gainOverDiscarded: 6 };

/** Without a number of sweeps, the run ends when one gains under this share of the energy, or after `mostSweeps`. */
export const SETTLED = { gain: 1e-10, mostSweeps: 60 };

/** The driver of a diagonal operator, in multiples of the typical gain from one flip. It falls geometrically. */
export const DRIVER = { first: 0.5, last: 0.005, sweeps: 16 };

/**
 * Couplings in Z and N are compressed only if that divides their channels by `gain`, and leaves at most `most`. Otherwise
 * they go to the sweep's diagonal part, where a channel costs about half as much. That part costs four channels at least,
 * so an operator that needs the sparse part anyway does without it, if its couplings take no more than `few`.
 */
export const COMPRESSED_QUADRATIC = { gain: 2, most: 32, few: 4 };

export const [MOST_SITES, MOST_CHANNELS, MOST_SWEEPS] = [100_000, 500, 10_000];

/** Bytes planned for the environments. The kernel rounds sizes up by as much as a half, and this keeps it under 2 GB. */
export const MOST_BYTES = 1.2e9;

/** What a site's own tensor and a driver's environments take, in full matrices on a bond: two of each. */
export const OTHER_MATRICES = 4;

/** The most entries of the variance's environment, (channels · bond dimension)². Seven such arrays are alive at once. */
export const MOST_VARIANCE_ENTRIES = 16_000_000;

/** The most layers of `toCircuit`, and doubles of its environments, of which each gate has 2^(layers + 1) for each bond state. */
export const [MOST_LAYERS, MOST_CIRCUIT_ENTRIES] = [8, 100_000_000];

/** After each new layer, all gates are fitted again, at most so often, until a round mends under this share of the error. */
export const FITTING = { rounds: 60, gain: 1e-3 };

/** The bond dimension of what is left to prepare after some layers. It only chooses where the next layer starts from. */
export const REMAINDER_BOND = 16;
