// Chooses the engine for a circuit: one vector for the whole of a small one, and otherwise an engine for each part.
import { hasCostLayer, type Circuit } from '../../circuit/circuit.js';
import { expandCostLayers } from '../../circuit/decompose.js';
import { InputError } from '../../core/errors.js';
import { grouped } from '../../core/wording.js';
import { toIsing } from '../../qubo/ising.js';
import { couplingCount, type Qubo } from '../../qubo/qubo.js';
import type { Engine } from '../../simulator/engine.js';
import { isRealCircuit } from '../../simulator/fusion.js';
import { planParts, type Plan } from '../../simulator/parts/plan.js';
import { ProductEngine } from '../../simulator/parts/product-engine.js';
import { MOST_QUBITS, Statevector } from '../../simulator/statevector.js';
import { MOST_SUBSPACE_QUBITS, staysInSubspace, Subspace } from '../../simulator/subspace.js';
import { TFJS_MOST_QUBITS, tfjsEngine } from '../../simulator/tfjs/engine.js';
import { NEED_GRADIENTS } from './optimisers.js';
import { allowsAnneal, usesShots, type TrainingOptions } from '../options.js';
import { scaledCost } from './scaled-cost.js';
import type { Target } from './target.js';
import { settleTraining, type Presets, type Training } from './settings.js';

/** A circuit with its engine, and how it is to be trained there. Close the engine after use. */
export interface Simulation {
  circuit: Circuit;
  engine: Engine;
  training: Training;
}

/** No engine can run a circuit as the options ask. */
export class CannotSimulate extends InputError {}

/** Up to this size a whole statevector is as quick as any engine, and its exact CVaR trains well. */
const FEW_QUBITS = 12;
/** Couplings × cost layers that may be written out as gates. */
const MOST_COST_GATES = 200_000;

/** Why the options need a whole statevector that would be too large, if they do. */
export function tooManyQubits(qubits: number, { engine, depolarising }: TrainingOptions): string | undefined {
  if (engine === 'tfjs' && qubits > TFJS_MOST_QUBITS)
    return `${qubits} qubits are over the TensorFlow.js engine's limit of ${TFJS_MOST_QUBITS}`;
  if (qubits <= MOST_QUBITS || (depolarising === 0 && engine !== 'statevector')) return undefined;
  const needs = depolarising > 0 ? 'gate noise needs a statevector, and ' : '';
  return `${needs}${grouped(qubits)} qubits are over a statevector's limit of ${MOST_QUBITS}`;
}

/** The plan of a circuit's parts, or the reason why they cannot be simulated and trained as the options ask. */
export function planFor(circuit: Circuit, qubo: Qubo, options: TrainingOptions): Plan | string {
  const { engine, bondDimension, optimiser, anneal, alpha = 1 } = options;
  const costGates = couplingCount(qubo) * circuit.gates.filter(({ name }) => name === 'cost').length;
  if (costGates > MOST_COST_GATES)
    return `its cost layers have ${grouped(costGates)} rzz gates, over the limit of ${grouped(MOST_COST_GATES)}`;
  const plain = hasCostLayer(circuit) ? expandCostLayers(circuit, toIsing(scaledCost(qubo).cost)) : circuit;
  const plan = planParts(plain, {
    bondDimension,
    only: engine === 'mps' || engine === 'statevector' ? engine : undefined,
  });
  const follows = anneal ? 'an anneal' : NEED_GRADIENTS.find((name) => name === optimiser);
  if (typeof plan === 'string' || !follows) return plan;
  if (plan.parts.some((part) => part.engine === 'truncated mps'))
    return `${follows} needs exact gradients, which a state truncated to bond dimension ${bondDimension} does not give`;
  return alpha < 1 ? `${follows} needs exact gradients, which at this size only alpha=1 has` : plan;
}

/** The whole circuit on its reachable states, unless those are too many. */
function wholeSubspace(circuit: Circuit): Subspace | undefined {
  if (circuit.qubits > MOST_SUBSPACE_QUBITS || !staysInSubspace(circuit)) return undefined;
  try {
    return new Subspace(circuit);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function openEngine(circuit: Circuit, qubo: Qubo, options: TrainingOptions, threads: number): Promise<Engine> {
  const refuse = (cause: string): never => {
    throw new CannotSimulate({ cause, fix: 'Choose other options, a shallower circuit or a smaller problem' });
  };
  const tooLarge = tooManyQubits(circuit.qubits, options);
  if (tooLarge) refuse(tooLarge);
  if (options.engine === 'tfjs') return (await tfjsEngine({ loss: options.loss }))(circuit);
  const statevector = (): Engine =>
    new Statevector(circuit, threads, options.depolarising > 0 || !isRealCircuit(circuit));
  const mayBeWhole = !options.anneal && options.engine !== 'mps';
  if (mayBeWhole && (options.depolarising > 0 || options.engine === 'statevector')) return statevector();
  const subspace = mayBeWhole && wholeSubspace(circuit);
  if (subspace) return subspace;

  const fits = mayBeWhole && circuit.qubits <= MOST_QUBITS;
  const wantsCvar = !allowsAnneal(options) && !usesShots(options) && options.alpha !== 1;
  if (fits && (circuit.qubits <= FEW_QUBITS || wantsCvar || hasCostLayer(circuit))) return statevector();
  const plan = planFor(circuit, qubo, options);
  if (typeof plan === 'string') return fits ? statevector() : refuse(plan);
  return fits && plan.parts.length === 1 && plan.parts[0].shape ? statevector() : new ProductEngine(plan, threads);
}

/** A circuit that is too large is refused before its memory is allocated. */
export async function openSimulation(
  circuit: Circuit,
  { qubo }: Target,
  options: TrainingOptions,
  presets: Presets,
  threads: number,
): Promise<Simulation> {
  const engine = await openEngine(circuit, qubo, options, threads);
  if (engine instanceof ProductEngine) engine.setCost(qubo);
  return { circuit, engine, training: settleTraining(engine, options, presets) };
}
