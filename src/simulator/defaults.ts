// The thresholds by which an engine is chosen and run. A state is the same on every exact engine, so they decide speed
// and memory, and what is refused.
import type { Qubo } from '../qubo/qubo.js';

// The choice of engine

/**
 * Qubits up to which a circuit runs whole on a statevector without being planned. At 4,096 amplitudes a gate costs about
 * as much as the JavaScript around it, so no engine is much quicker. On two synthetic markets at 10, 12, 14 and 16
 * qubits, vqe found every optimum both whole and annealed on a chain. They took equally long at 10, and at 16 the chain a quarter.
 */
export const FEW_QUBITS = 12;

/** Unless a bond dimension is given, an exact chain may have up to this one. Each doubling costs up to eight times the work. */
export const MOST_EXACT_BOND = 32;

/** The largest bond dimension that may be asked for. One cut of a truncated chain then takes seconds. */
export const MOST_BOND = 256;

/** Up to this bond dimension a chain costs about a microsecond a qubit (bench/circuit-mps), and no other engine is considered. */
export const SMALL_BOND = 2;

/** The channels of a usual cost, for judging a chain's work before the cost is known. Eight assets in a period need about that many. */
export const USUAL_CHANNELS = 12;

/**
 * Another order of a part's qubits must save this many halvings of the work to replace their own, in which the cost has
 * the fewest channels. A judgement.
 */
export const REORDERING_BITS = 1.5;

/** Differently shaped parts that may each have a vector. Each reserves gigabytes of addresses, of which a process has only so many. */
export const MOST_SHAPES = 32;

// Memory

/** Couplings × cost layers that may be written out as gates: as many as a circuit may have of its own. */
export const MOST_COST_GATES = 200_000;

/** Bytes of each large array of a chain. Its tensors, grams and environments must fit WebAssembly's 4 GiB together. */
export const MOST_CHAIN_BYTES = 2 ** 30;

/** Couplings within a chain. While its MPO is built each takes about a kilobyte, as on the frictions model with 400 assets. */
export const MOST_CHAIN_COUPLINGS = 2_000_000;

/** Basis states of a subspace, which then takes about 150 MiB, and pairs of them that its gates may link, at 8 bytes each. */
export const MOST_SUBSPACE_STATES = 2 ** 21;
export const MOST_SUBSPACE_PAIRS = 2 ** 28;

/** Qubits of the TensorFlow.js engine. In pure JavaScript one gate then takes tens of milliseconds. */
export const TFJS_MOST_QUBITS = 18;

/** Bytes of the states that the TensorFlow.js engine keeps for a gradient. */
export const TFJS_MOST_BYTES = 2 ** 32;

/** Shots of a product of parts that are drawn at once, so that their bits never take much memory. */
export const PRODUCT_SHOTS_AT_ONCE = 1024;

/** Engines that users' states and compiled circuits keep open. Each reserves gigabytes of addresses, as `MOST_SHAPES` says. */
export const MOST_OPEN_ENGINES = 64;

/** The largest matrix of amplitudes whose entropy is worked out. With this many rows that takes about a minute, and 256 MiB. */
export const MOST_SCHMIDT = { rows: 1024, entries: 2 ** 24 };

/** Radians between the states from which the metric is found. The errors of the difference and of rounding then match. */
export const METRIC_STEP = 1e-5;

// The states that have any amplitude

export const SUPPORT = {
  /** In a vector, a chance below this is rounding: the square of a thousand times a double's precision. */
  leastChance: 1e-26,
  /** On a chain, a sum that is smaller than its terms by this factor is 0. Rounding adds up along the sites. */
  cancelled: 1e-9,
  /** Classes of prefixes on a bond. Further ones are merged, which only means that more draws are rejected. */
  mostClasses: 128,
  /** Draws that must all lie in the support for it to count as every string, and draws after which one is taken anyway. */
  probes: 16,
  mostTries: 100,
  /** The work at a site, which is in JavaScript, in grams of the kernel. */
  gramsOfWork: 30,
};

// The statevector

/** Bytes in a block. Passes go block by block, sized so that a block of ψ and one of λ fit a core's own cache. */
export const BLOCK_BYTES = 2 ** 17;

/** Amplitudes from which a pass, of half a millisecond or more, is long enough to share among threads. */
export const SHARED_AMPLITUDES = 2 ** 19;

/** A layer on a complex state is quicker in factors if it has this many gates, and the state this many qubits. */
export const FACTORED_GATES = 4;
export const FACTORED_QUBITS = 11;

/** A run of at least this many CNOTs is quicker as one permutation. */
export const SHORTEST_CNOT_RUN = 3;

/** Bytes of the largest state that is permuted. That takes a second buffer, so a larger state has its CNOTs applied in place. */
export const MOST_PERMUTED_BYTES = 2 ** 29;

// Noise

/** The most qubits of a noisy circuit that may be alive at once. A thousand gates then take some 40 ms a shot. */
export const MOST_ALIVE = 16;

/** Up to this many, shots without gate noise are taken that way too, since it is quicker than any engine's. */
export const FEW_ALIVE = 6;

/** The qubits among which the first to be measured is sought. More than any device has. */
export const STARTS_TRIED = 200;

/** The most estimated seconds for which a simulated device may work on one run. */
export const MOST_DEVICE_SIMULATION_SECONDS = 1800;

/** Error patterns that one evaluation's shots share on a statevector, since each is a run of the whole circuit. A judgement. */
export const TRAJECTORIES = 32;

/** How many times rarer an error is after a gate on one qubit than after a CNOT. Superconducting devices are of that order. */
export const ONE_QUBIT_RARITY = 10;

// Estimates of time, in nanoseconds on one core. They are worked out from counts of operations, and are good to a factor of
// about three. No clock enters them, so the choices that rest on them are the same on every machine.

/** The most work of one pass over a statevector for each thread's turn, which is a slice. Shorter passes use the cache less well. */
export const MOST_CHUNK_NANOSECONDS = 1e8;

/** The work of the gates that TensorFlow.js runs without a pause. A gradient keeps one state for each such segment. */
export const TFJS_SEGMENT_NANOSECONDS = 4e7;

export const NANOSECONDS = {
  /** The JavaScript that makes, plans or queues one gate. */
  gate: 3000,
  /** One amplitude in a kernel's loop. */
  amplitude: 2,
  /** One amplitude in a loop that waits for fresh memory or for a sine. Clearing a new state of 26 qubits takes about a second. */
  slowAmplitude: 16,
  /** One entry of an array that is reached out of order, or by a loop in JavaScript. */
  lookup: 10,
  /** One qubit of one shot, as it is drawn, packed or unpacked. */
  bit: 30,
  /** One coupling as it is written out, and one term as it is put into a chain's MPO. Both were timed with 400 assets. */
  coupling: 300,
  mpoTerm: 300,
  /** One amplitude under one gate in TensorFlow.js without its native back end, and the fixed cost of that gate. */
  tfjsAmplitude: 200,
  tfjsGate: 300_000,
};

/** A gradient on a vector of amplitudes. */
export const vectorWork = (states: number, gates: number, complex: boolean): number =>
  gates * (NANOSECONDS.gate + states * (complex ? 3 : 1)) + 30 * states;

/** A gradient on one site of a chain, with this bond dimension and these channels of the cost. */
export const siteWork = (bond: number, complex: boolean, channels: number): number =>
  500 + channels * bond ** 2 * (complex ? 2 : 1) * (10 + 2 * bond * (complex ? 2 : 1));

/** A gradient's terms between parts, for each stored entry of the cost's couplings. */
export const meanFieldWork = (entries: number): number => 3 * entries;

/** Taking one shot through a site, and working out a site's gram. */
export const shotWork = (bond: number): number => NANOSECONDS.bit + 6 * bond ** 2;
export const gramWork = (bond: number): number => 50 + 5 * bond ** 3;

/** Taking one noisy shot through one step, with this many qubits alive. */
export const trajectoryWork = (alive: number): number => 0.5 + 0.4 * 2 ** alive;

/** Cutting one bond of a truncated chain, under a gate with this many terms. */
export const cutWork = (bond: number, rank: number): number => 500 + (60 + 10 * rank ** 2) * bond ** 3;

/** Unpacking one shot, and working out its energy. */
export const energyWork = ({ size, pairs, blocks }: Qubo): number =>
  size * NANOSECONDS.bit + (pairs.value.length + blocks.value.length) * NANOSECONDS.amplitude;
