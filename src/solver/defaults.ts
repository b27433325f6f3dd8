// The constants that every run shares.

/** Work shorter than this stays on one thread. Starting another and loading its modules takes 0.1 to 0.2 s. */
export const SECONDS_WORTH_THREADS = 0.5;

/** The most steps kept for a result; past it, every second one is dropped. A chart can show no more. */
export const KEPT_STEPS = 1000;

/**
 * A bound may pass a feasible objective by this share of the size of its terms before it counts as a fault. That is some
 * 50,000 roundings of a double, and far less than one unit of QOBLIB's whole objectives.
 */
export const ROUNDING = 1e-11;

/** A QUBO that takes no longer than this is built even after a stop, so that a solver of a small problem has an answer. */
export const SECONDS_TO_ENCODE_ANYWAY = 0.1;

/** The most samples that a result lists, and the most bits among them, which is 10 MB of JSON. */
export const [KEPT_SAMPLES, KEPT_BITS] = [1000, 5_000_000];

/** The samples that each cell of a comparison or a grid lists. A study may have thousands of cells. */
export const STUDY_SAMPLES = 20;
