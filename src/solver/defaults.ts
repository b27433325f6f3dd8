// The constants that every run shares.

/** How long a solver may hold the event loop, which must turn for an abort to arrive. A turn costs microseconds. */
export const SECONDS_BETWEEN_TURNS = 0.01;

/** Work shorter than this stays on one thread. Starting another and loading its modules takes 0.1 to 0.2 s. */
export const SECONDS_WORTH_THREADS = 0.5;

/** The most steps kept for a result; past it, every second one is dropped. A chart can show no more. */
export const KEPT_STEPS = 1000;

/**
 * A bound may pass a feasible objective by this share of the objective's largest possible size before it counts as a
 * fault. Sums of a million doubles differ by about 1e-13 of that size when their order changes.
 */
export const ROUNDING = 1e-11;
