// How much `ansatze` measures. Work is the simulator's estimate, in nanoseconds, so no clock decides what is left out.

/** The work that one diagnostic may take at one width. */
export const AFFORDABLE = 1e9;

/** Random points at which the gradient is taken. Its variance is also averaged over the angles, so few are needed. */
export const GRADIENT_PROBES = 12;

/** Random states behind the entangling capability, which is then known to about 0.01. */
export const ENTANGLEMENT_PROBES = 48;

/**
 * The bins are those of Sim et al. Every pair of the states gives a fidelity, which makes four times their 5,000 pairs. Past
 * these qubits nearly all fidelities of any spread-out circuit fall in the first bin, and the figure tells nothing apart.
 */
export const EXPRESSIBILITY = { bins: 75, states: 200, mostQubits: 10 };

/** The metric's eigenvalues are known to about 1e-10, so those above `floor` are real. The work grows as the parameters' cube. */
export const FISHER = { floor: 1e-8, mostParameters: 300 };

/** Points along each side of a slice, and the radians by which every angle has moved at its edge. */
export const SLICE = { points: 15, reach: 1.4 };

/** The narrower problems have these shares of the periods. With too few periods, they are the first so many bits of the QUBO. */
export const NARROWER = { shares: [0, 1 / 6, 1 / 3, 1 / 2, 3 / 4], leastPeriods: 3, bits: [4, 6, 8, 10, 16, 32, 64] };

/** Chances of the optimum are ranked to this step, about their error from shots. The energy settles ties. */
export const CHANCE_STEP = 0.01;

/** Seconds for the optimum of each window. */
export const REFERENCE_SECONDS = 30;
