// What the variational solvers add to a result. A run that was stopped early has only the figures that it had reached.
import type { Diagram } from '../../circuit/diagram.js';
import type { Penalty } from '../../qubo/penalties.js';
import type { FinalState } from '../../solver/final-state.js';
import type { SampleDetails } from '../../solver/samples.js';
import { meanReadoutError } from '../counts/readout.js';
import type { DeviceDetails } from '../device/device-run.js';
import { optimiserName } from '../options.js';
import type { Training } from '../training/settings.js';
import type { Simulation } from '../training/simulation.js';
import type { Trained } from '../training/train.js';
import type { Sampling } from './tally.js';

/** How a circuit was simulated and trained. All are absent if the run stopped before its engine was ready. */
export type EngineDetails = {
  /** `statevector`, `subspace`, `mps`, `truncated mps` or `tfjs`; for parts on several engines, their names joined by +. */
  engine?: string;
  /** With the engine `tfjs`: `tensorflow` for the native back end, or `cpu` for the one in plain JavaScript. */
  tfjsBackend?: string;
  /** The unconnected parts, if the circuit was simulated in parts. */
  parts?: number;
  /** The largest bond dimension, if some part is a matrix product state. */
  bondDimension?: number;
  /** For a truncated state: the share of its weight that was cut away. */
  discardedWeight?: number;
  /** The optimiser, `annealed adam`, `annealed adam on light cones`, `own`, or `none`. */
  training?: string;
  /** What it minimised: `mean`, `annealed mean`, `CVaR 0.2` or `own`, followed by `of shots` if it saw only those. */
  loss?: string;
  /** The steps that each restart was to take. A stop may have left some out. */
  iterations?: number;
  /** The runs from new starting angles that were to be made. */
  restarts?: number;
  /** With the option `backend`. */
  device?: DeviceDetails;
  /** If training undid the readout errors: the shots that calibrated them, and the mean chance of one that those showed. */
  readoutCorrection?: { shots: number; error: number };
};

/** The shots of a circuit, beside those of its controls. A control that did not fit in the time is absent. */
export type ShotDetails = SampleDetails & {
  /** What is amiss with the circuit itself. These are the first notes too. */
  warnings?: string[];
  /** The circuit's own shots. Absent if the run stopped before the first. */
  sampling?: Sampling;
  /** As many shots, drawn uniformly from the states that the circuit can reach. */
  uniform?: Sampling;
  /** The same training, without any gate on several qubits. */
  unentangled?: Sampling;
};

/** The figures of one circuit on the whole problem. */
export type WholeDetails = EngineDetails &
  ShotDetails & {
    /** The trained state alone. Absent if a stop left no time to judge it. */
    trained?: FinalState;
    /** One for each bit of the QUBO, and any ancillas. */
    qubits: number;
    ancillas?: number;
    /** The basis states that the engine tracks; null if they are too many to count exactly. */
    states?: number | null;
    /** The basis states that the circuit can reach, from which `uniform` draws; null likewise. */
    reachable?: number | null;
    /** The angles that can be trained. */
    parameterCount?: number;
    /** The CNOTs of the circuit, when it is written in those and one-qubit gates. */
    twoQubitGates?: number;
    /** The trained angles, in the order of the circuit's parameters. */
    parameters?: number[];
    /** The penalty on each period's limits; empty for a bare QUBO. */
    penalties?: Penalty[];
    /** The same circuit at its starting angles, with as many shots. */
    untrained?: Sampling;
    /** The circuit, or a corner of it, as a report draws it. */
    diagram?: Diagram;
    /** For a warm-started `qaoa`: the same circuit without its cost layers. */
    withoutCostLayer?: Sampling;
    /** With the option `repair`: the trained circuit's shots once their budgets are mended, and as many uniform ones likewise. */
    repaired?: Sampling;
    uniformRepaired?: Sampling;
  };

type AnsatzDetails = {
  /** The ansatz's name or file. Absent for a function, and for OpenQASM given as text. */
  ansatz?: string;
  /** The layers that it was asked for. */
  depth: number;
};

/** What `vqe` adds to a result. */
export type VqeDetails = AnsatzDetails & WholeDetails;

/** What `qaoa` adds to a result. */
export type QaoaDetails = WholeDetails & {
  /** The solver near whose answer the circuit began. */
  warmStart?: string;
  /** The objective of that answer; null if it was not feasible. */
  warmStartObjective?: number | null;
};

/** What `vqe-constrained` adds to a result. Shots are counted over all periods and rounds. */
export type VqeConstrainedDetails = AnsatzDetails &
  EngineDetails &
  ShotDetails & {
    /** Those of one period's circuit. */
    qubits: number;
    /** The rounds that gave shots. */
    rounds: number;
  };

function lossName({ loss, anneal, alpha, expectation }: Training): string {
  const name = loss ? 'own' : anneal ? 'annealed mean' : alpha === 1 ? 'mean' : `CVaR ${alpha}`;
  return expectation === 'shots' ? `${name} of shots` : name;
}

/** A truncated engine's discarded weight is that of the last state that it prepared. */
export function engineDetails({ engine, training }: Simulation, { readout }: Partial<Trained> = {}): EngineDetails {
  const { untrained, anneal, iterations, restarts, onCounts } = training;
  const optimiser = `${optimiserName(training)}${onCounts && training.optimiser === 'adam' ? ' on light cones' : ''}`;
  return {
    engine: engine.name,
    ...(engine.tfjsBackend && { tfjsBackend: engine.tfjsBackend }),
    ...engine.partFigures,
    ...(untrained
      ? { training: 'none' }
      : { training: anneal ? `annealed ${optimiser}` : optimiser, loss: lossName(training), iterations, restarts }),
    ...(readout && { readoutCorrection: { shots: 2 * onCounts!.calibrationShots, error: meanReadoutError(readout) } }),
  };
}
