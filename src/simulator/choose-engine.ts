// Chooses the engine for a circuit: one vector for the whole of a small one, and otherwise an engine for each part.
import { hasCostLayer, type Circuit } from '../circuit/circuit.js';
import { expandCostLayers } from '../circuit/decompose.js';
import { changing } from '../core/errors.js';
import { grouped } from '../core/wording.js';
import { toIsing } from '../qubo/ising.js';
import { couplingCount, type Qubo } from '../qubo/qubo.js';
import type { BuiltInEngine } from './built-in-engine.js';
import { FEW_QUBITS, MOST_ALIVE, MOST_COST_GATES, NANOSECONDS, TFJS_MOST_QUBITS } from './defaults.js';
import { CannotSimulate, type Engine } from './engine.js';
import { isRealCircuit } from './fusion.js';
import { planParts, type Plan } from './parts/plan.js';
import { ProductEngine } from './parts/product-engine.js';
import { MOST_QUBITS, Statevector, type ThreadRule } from './statevector.js';
import { MOST_SUBSPACE_QUBITS, staysInSubspace, Subspace } from './subspace.js';
import { tfjsEngine, type Loss } from './tfjs/engine.js';
import { finish, type Work } from '../core/work.js';

/** What a caller needs of an engine. With nothing set, it gets the quickest one that is exact. */
export interface Needs {
  /** The kind of engine, if the caller insists on one. */
  engine?: 'statevector' | 'chain' | 'tfjs';
  /** The largest bond dimension. A part that needs more, and fits no other engine, is truncated to it. */
  bondDimension?: number;
  /** Errors will be put among the gates, which only a `Statevector` takes. */
  gateNoise?: boolean;
  /** The loss will be a blend, which only a `ProductEngine` has. */
  blends?: boolean;
  /** Exact gradients will be taken. This names what takes them, for a refusal. */
  gradientsFor?: string;
  /** Only a whole vector has an exact CVaR. Where it is only `wanted`, a product of parts will do if no vector fits. */
  cvar?: 'wanted' | 'needed';
  /** The energy that the circuit's cost layers apply, if it has any. */
  cost?: Qubo;
  /** A loss for TensorFlow.js to differentiate. */
  loss?: Loss;
  /** The threads of a statevector. Default 1. */
  threadsFor?: ThreadRule;
}

/** The engine that each value of the users' option `engine` insists on. */
export const ENGINES = { builtin: undefined, statevector: 'statevector', mps: 'chain', tfjs: 'tfjs' } as const;

/** Why these needs call for a whole vector that would be too large, if they do. */
export function tooManyQubits(qubits: number, { engine, gateNoise }: Needs): string | undefined {
  if (engine === 'tfjs' && qubits > TFJS_MOST_QUBITS)
    return `${qubits} qubits are over the TensorFlow.js engine's limit of ${TFJS_MOST_QUBITS}`;
  if (qubits <= MOST_QUBITS || (!gateNoise && engine !== 'statevector')) return undefined;
  const needs = gateNoise
    ? `the circuit joins over ${MOST_ALIVE} qubits at once, so its gate noise needs a statevector, and `
    : '';
  return `${needs}${grouped(qubits)} qubits are over a statevector's limit of ${MOST_QUBITS}`;
}

/** Why cost layers with this many couplings in all cannot be written out as gates, if they cannot. */
export const tooManyCostGates = (gates: number): string | undefined =>
  gates > MOST_COST_GATES
    ? `its cost layers have ${grouped(gates)} rzz gates or more, over the limit of ${grouped(MOST_COST_GATES)}`
    : undefined;

/** Whether one vector may hold the circuit whole, if it is small enough. */
export const mayBeWhole = ({ blends, engine }: Needs): boolean => !blends && engine !== 'chain';

/** The reason why a truncated state does not meet these needs. */
export const noGradient = ({ gradientsFor, bondDimension }: Needs): string =>
  `${gradientsFor} needs exact gradients, which a state truncated to bond dimension ${bondDimension} does not give`;

/** The plan of a circuit's parts, or the reason why they cannot be simulated as needed. */
export function* planFor(circuit: Circuit, needs: Needs): Work<Plan | string> {
  const { engine, bondDimension, gradientsFor, cvar, cost } = needs;
  const layers = circuit.gates.filter(({ name }) => name === 'cost').length;
  const costGates = layers && layers * couplingCount(cost!);
  const tooMany = tooManyCostGates(costGates);
  if (tooMany) return tooMany;
  yield (costGates * NANOSECONDS.gate) / 2;
  const plain = layers > 0 ? expandCostLayers(circuit, toIsing(cost!)) : circuit;
  const plan = yield* planParts(plain, { bondDimension, only: engine === 'tfjs' ? undefined : engine });
  if (typeof plan === 'string' || !gradientsFor) return plan;
  if (plan.parts.some((part) => part.engine === 'truncated chain')) return noGradient(needs);
  return cvar === 'needed'
    ? `${gradientsFor} needs exact gradients, which at this size only the plain mean, alpha=1, has`
    : plan;
}

/** The whole circuit on its reachable states, unless those are too many. */
function* wholeSubspace(circuit: Circuit): Work<Subspace | undefined> {
  if (circuit.qubits > MOST_SUBSPACE_QUBITS || !staysInSubspace(circuit)) return undefined;
  try {
    return yield* Subspace.opening(circuit);
  } catch (error) {
    if (error instanceof CannotSimulate) return undefined;
    throw error;
  }
}

function refuse(cause: string): never {
  throw new CannotSimulate({
    cause,
    fix: 'Choose other options, a shallower circuit or a smaller problem',
    remedies: changing('depth', 'bondDimension', 'size'),
  });
}

function checkWidth({ qubits }: Circuit, needs: Needs): void {
  const tooLarge = tooManyQubits(qubits, needs);
  if (tooLarge) refuse(tooLarge);
}

/** Opens the WebAssembly engine that suits a circuit. */
export function* openingBuiltIn(circuit: Circuit, needs: Needs): Work<BuiltInEngine> {
  const { engine, gateNoise, cvar, threadsFor = () => 1 } = needs;
  checkWidth(circuit, needs);
  const statevector = (): BuiltInEngine => Statevector.open(circuit, threadsFor, gateNoise || !isRealCircuit(circuit));
  if (mayBeWhole(needs) && (gateNoise || engine === 'statevector')) return statevector();
  const subspace = mayBeWhole(needs) && (yield* wholeSubspace(circuit));
  if (subspace) return subspace;

  const fits = mayBeWhole(needs) && circuit.qubits <= MOST_QUBITS;
  if (fits && (circuit.qubits <= FEW_QUBITS || cvar || hasCostLayer(circuit))) return statevector();
  const plan = yield* planFor(circuit, needs);
  if (typeof plan === 'string') return fits ? statevector() : refuse(plan);
  if (fits && plan.parts.length === 1 && plan.parts[0].shape) return statevector();
  return yield* ProductEngine.opening(plan, threadsFor);
}

/**
 * Opens the engine that suits a circuit; close it after use. One that is too large is refused before its memory is
 * allocated. `perform` drives the work of planning, and may give it up by throwing.
 */
export async function openEngine(
  circuit: Circuit,
  needs: Needs = {},
  perform: (work: Work<Engine>) => Engine | Promise<Engine> = finish,
): Promise<Engine> {
  if (needs.engine !== 'tfjs') return perform(openingBuiltIn(circuit, needs));
  checkWidth(circuit, needs);
  return (await tfjsEngine({ loss: needs.loss }))(circuit);
}
