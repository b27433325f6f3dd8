// The simulator as users call it. It runs the engines that `vqe` runs, and chooses among them in the same way.
import { z } from 'zod';
import { checkAngles, Circuit, hasCostLayer, problemQubits, withGates } from '../circuit/circuit.js';
import { checkKeys } from '../core/arguments.js';
import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import { shown, validate } from '../core/validate.js';
import type { Qubo } from '../qubo/qubo.js';
import { splitObservable, type Observable, type SplitObservable } from '../state/observable.js';
import { ENGINES, type Needs } from './choose-engine.js';
import { circuitState, type CircuitState } from './circuit-state.js';
import { MOST_BOND } from './defaults.js';
import { Simulator } from './simulator.js';

/** How {@link simulate}, {@link gradient} and {@link compile} run a circuit. */
export interface SimulateOptions {
  /** By default the quickest exact engine is chosen, for each unconnected part of the circuit. */
  engine?: 'builtin' | 'statevector' | 'mps';
  /** The largest bond of a matrix product state. A circuit that needs more is truncated to it, and then has no gradient. */
  bondDimension?: number;
  /** The problem or QUBO that `circuit.cost` applies, scaled as in `qaoa`. Where there is an observable, that is the default. */
  cost?: Observable;
  /** The most threads of a large statevector, in `gradient` and `compile`. Default 1. */
  threads?: number;
}

/** A circuit and an observable, ready for a training loop. */
export interface Compiled {
  /** The observable's mean at these angles. */
  energy(angles: ArrayLike<number>): number;
  /** Its exact derivative by each angle. */
  gradient(angles: ArrayLike<number>): number[];
  /** The state at these angles. It stays valid after `close`. */
  state(angles: ArrayLike<number>): CircuitState;
  /** Frees the engine's memory and threads at once. */
  close(): void;
}

const optionsSchema = z.object({
  engine: z.enum(['builtin', 'statevector', 'mps']).default('builtin'),
  bondDimension: z.int().min(1).max(MOST_BOND).optional(),
  threads: z.int().min(1).max(256).default(1),
});

/** A copy, which gates that are added later do not reach. */
function copyOf(circuit: Circuit): Circuit {
  if (!(circuit instanceof Circuit) || circuit.qubits === 0)
    throw new InputError({
      cause: `${circuit instanceof Promise ? 'a promise' : shown(circuit)} is not a circuit with qubits`,
      fix: 'Make one with new Circuit(qubits), or await fromQasm or ansatzCircuit',
    });
  return withGates(circuit, circuit.gates);
}

function anglesFor(circuit: Circuit, angles: ArrayLike<number>): Float64Array {
  checkAngles(circuit, angles, 'angles');
  return Float64Array.from(angles);
}

function layerCostOf(circuit: Circuit, cost: SplitObservable | undefined): Qubo {
  if (cost?.qubo && cost.strings.length === 0 && cost.qubo.size === problemQubits(circuit)) return cost.qubo;
  throw new InputError({
    path: 'cost',
    cause: 'the circuit has a cost layer, which needs a QUBO with one bit for each qubit that is no ancilla',
    fix: 'Give the problem, as in { cost: problem }',
  });
}

function simulatorOf(name: string, circuit: Circuit, options: SimulateOptions, measured?: SplitObservable): Simulator {
  const { cost, ...known } = checkKeys(options, ['engine', 'bondDimension', 'cost', 'threads'], name).known;
  const { engine, bondDimension, threads } = validate(optionsSchema, known);
  const isLayered = hasCostLayer(circuit);
  if (cost && !isLayered) host().warn(`${name} has no use for "cost", as the circuit has no cost layer.`);
  if (threads > 1 && !measured) host().warn(`${name} has no use for "threads": a state is held on one.`);
  const needs: Needs = {
    engine: ENGINES[engine],
    bondDimension,
    ...(measured && { threadsFor: ({ tasks }) => Math.min(tasks, threads) }),
  };
  const layerCost = isLayered
    ? layerCostOf(circuit, cost ? splitObservable(cost, problemQubits(circuit)) : measured)
    : undefined;
  return new Simulator(circuit, needs, layerCost);
}

/**
 * Runs a circuit from |0…0⟩. `angles` follow the order of its parameters.
 *
 * @example
 * ```ts
 * const bell = simulate(new Circuit(2).h(0).cx(0, 1));
 * bell.expectation([['XX', [0, 1], 1]]); // 1
 * ```
 */
export function simulate(
  circuit: Circuit,
  angles: ArrayLike<number> = [],
  options: SimulateOptions = {},
): CircuitState {
  const own = copyOf(circuit);
  const point = anglesFor(own, angles);
  return circuitState(simulatorOf('simulate', own, options), point);
}

function compiled(name: string, given: Circuit, observable: Observable, options: SimulateOptions): Compiled {
  const circuit = copyOf(given);
  const measured = splitObservable(observable, circuit.qubits);
  const simulator = simulatorOf(name, circuit, options, measured);
  // A circuit that no engine takes is refused now.
  void simulator.engine;
  // States have an engine of their own, so that looking at one costs the training loop nothing.
  const forStates = new Simulator(circuit, { ...simulator.needs, threadsFor: undefined }, simulator.layerCost);
  let isClosed = false;
  const pointOf = (angles: ArrayLike<number>): Float64Array => {
    if (isClosed) throw new InputError({ cause: 'this compiled circuit is closed', fix: 'Compile it again' });
    return anglesFor(circuit, angles);
  };
  return {
    energy: (angles) => simulator.energy(pointOf(angles), measured),
    gradient: (angles) => Array.from(simulator.slope(pointOf(angles), measured).gradient),
    state: (angles) => circuitState(forStates, pointOf(angles)),
    close() {
      isClosed = true;
      simulator.close();
    },
  };
}

/** Plans a circuit and its observable once, for a loop that needs their energy or its gradient at many angles. */
export function compile(circuit: Circuit, observable: Observable, options: SimulateOptions = {}): Compiled {
  return compiled('compile', circuit, observable, options);
}

/** The exact derivative of an observable's mean by each angle. In a loop, {@link compile} is quicker. */
export function gradient(
  circuit: Circuit,
  angles: ArrayLike<number>,
  observable: Observable,
  options: SimulateOptions = {},
): number[] {
  const once = compiled('gradient', circuit, observable, options);
  try {
    return once.gradient(angles);
  } finally {
    once.close();
  }
}
