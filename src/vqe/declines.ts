// Why a circuit cannot be trained on a problem. Whatever could be large is judged by counts, and never built.
import type { AnsatzContext } from '../circuit/ansatz.js';
import { hasCostLayer, MOST_GATES } from '../circuit/circuit.js';
import { countGates } from '../circuit/count-gates.js';
import { largestMagnitude, sum } from '../core/arrays.js';
import { grouped } from '../core/wording.js';
import { periodProblem } from '../model/trajectory.js';
import { declinesQubo, qubitCount, toQubo, type Problem } from '../problems/problem.js';
import { encodingName } from '../qubo/holding-bits.js';
import { couplingCount } from '../qubo/qubo.js';
import { storedCouplings } from '../qubo/size.js';
import { environmentBytes, tooManyCouplings } from '../simulator/chain/chain-piece.js';
import { tooManyBytes } from '../simulator/chain/kernel.js';
import {
  mayBeWhole,
  noGradient,
  planFor,
  tooManyCostGates,
  tooManyQubits,
  type Needs,
} from '../simulator/choose-engine.js';
import { MOST_ALIVE, MOST_COST_GATES, MOST_EXACT_BOND, MOST_SUBSPACE_STATES } from '../simulator/defaults.js';
import { bondOverLimit } from '../simulator/parts/plan.js';
import { MOST_QUBITS } from '../simulator/statevector.js';
import { MOST_SUBSPACE_QUBITS } from '../simulator/subspace.js';
import { finish } from '../core/work.js';
import { leastChannels } from '../tensor/qubo-mpo.js';
import type { DeclaredAnsatz } from './circuits/ansatze.js';
import {
  budgetStates,
  buildCircuit,
  builtInAnsatz,
  misfit,
  subspaceStates,
  type ChosenCircuit,
} from './circuits/choice.js';
import { ansatzContext } from './circuits/context.js';
import { FEW_GATES } from './defaults.js';
import type { TrainingOptions } from './options.js';
import { needsOf } from './training/simulation.js';

/** The qubits of the widest part that an ansatz's layers join. */
function widestPart({ traits }: DeclaredAnsatz, { qubits, depth, periods, assets }: AnsatzContext): number {
  if (depth === 0) return 1;
  if (traits.joins === 'all') return qubits;
  return traits.joins === 'period' ? qubits / periods.length : largestMagnitude(assets.map(({ length }) => length));
}

/**
 * The rzz gates of some cost layers, closely enough to tell whether they are over their limit. A period's penalty couples
 * every two bits of its holdings, and no bit is coupled beyond the next period. Only if the limit lies between those two
 * counts is the QUBO built, which is then small.
 */
function costGateCount(problem: Problem, { qubits, assets }: AnsatzContext, layers: number): number {
  if (problem.kind === 'qubo') return layers * couplingCount(problem.qubo);
  const periods = problem.periods.length;
  const [held, width] = [sum(assets.map(({ length }) => length)) / periods, qubits / periods];
  const least = (layers * periods * held * (held - 1)) / 2;
  const most = layers * (periods / 2 + periods - 1) * width ** 2;
  return least > MOST_COST_GATES || most <= MOST_COST_GATES ? least : layers * couplingCount(toQubo(problem).qubo);
}

/** Why the cost would not fit in memory on one chain of all the qubits, with this bond dimension. */
function tooLargeChain(problem: Problem, { qubits, assets }: AnsatzContext, bond: number): string | undefined {
  // In a portfolio problem, each asset that has qubits holds a channel open to the end of its period.
  const [couplings, channels] =
    problem.kind === 'qubo'
      ? [couplingCount(problem.qubo), leastChannels(problem.qubo)]
      : [storedCouplings(problem), assets.filter(({ length }) => length > 0).length];
  return tooManyCouplings(couplings) ?? tooManyBytes(environmentBytes(qubits * bond ** 2, false, channels), bond);
}

function tooManyStates(problem: Problem): string | undefined {
  const states =
    problem.kind === 'qubo' ? 0 : budgetStates({ ...periodProblem(problem, 0), encoding: encodingName(problem) });
  return states > MOST_SUBSPACE_STATES
    ? `a period's ${grouped(states)} feasible states are over the limit of ${grouped(MOST_SUBSPACE_STATES)}`
    : undefined;
}

/** The simulator's own verdict on a small circuit, which names the gates at fault. */
function declinesPlan(problem: Problem, ansatz: DeclaredAnsatz, depth: number, needs: Needs): string | undefined {
  // A chain that may be truncated takes any circuit.
  if (needs.bondDimension && !needs.gradientsFor) return undefined;
  const circuit = buildCircuit(problem, ansatz, depth);
  const plan = finish(planFor(circuit, { ...needs, cost: hasCostLayer(circuit) ? toQubo(problem).qubo : undefined }));
  return typeof plan === 'string' ? plan : undefined;
}

/** Why no engine can run one of the project's own circuits, if none can. */
export function declinesCircuit(
  problem: Problem,
  { ansatz, depth }: { ansatz: DeclaredAnsatz; depth: number },
  options: TrainingOptions,
): string | undefined {
  const [needs, context] = [needsOf(options), ansatzContext(problem, depth)];
  const { keepsBudget, joins, bondGrowth } = ansatz.traits;
  const { gates, costLayers } = countGates(ansatz, context);
  if (gates > MOST_GATES) return `its circuit is over the limit of ${grouped(MOST_GATES)} gates`;
  const fitsWhole = context.qubits <= MOST_QUBITS || (keepsBudget && subspaceStates(problem) < Infinity);
  if (fitsWhole && mayBeWhole(needs)) return undefined;

  // Each layer keeps at least one more qubit alive, and a cost layer nearly all those of a period.
  if (options.depolarising > 0 && (costLayers > 0 || bondGrowth ** depth >= 2 ** MOST_ALIVE) && joins === 'all')
    return tooManyQubits(context.qubits, { gateNoise: true });
  const costGates = costLayers && costGateCount(problem, context, costLayers);
  const isSmall = gates + costGates <= FEW_GATES;
  const reason = tooManyCostGates(costGates) ?? (isSmall ? declinesPlan(problem, ansatz, depth, needs) : undefined);
  if (reason) return reason;
  const mostInVector = needs.engine === 'chain' ? 1 : keepsBudget ? MOST_SUBSPACE_QUBITS : MOST_QUBITS;
  const widest = widestPart(ansatz, context);
  if (widest <= mostInVector) return keepsBudget && widest > 1 ? tooManyStates(problem) : undefined;

  const [leastBond, mostBond] = [bondGrowth ** depth, needs.bondDimension ?? MOST_EXACT_BOND];
  if (!isSmall && leastBond > mostBond) {
    if (!needs.bondDimension) return bondOverLimit(`bond dimension ${bondGrowth}^${depth} or more`, mostBond);
    if (needs.gradientsFor) return noGradient(needs);
  }
  return joins === 'all' ? tooLargeChain(problem, context, Math.min(leastBond, mostBond)) : undefined;
}

/** Why no circuit at all can be trained on a problem with these options. */
export const declinesAnyCircuit = (problem: Problem, options: TrainingOptions): string | undefined =>
  declinesQubo(problem) ?? tooManyQubits(qubitCount(problem), needsOf(options));

/** Why an ansatz cannot be trained on a problem. A user's own is judged only once it is loaded and built. */
export function declinesAnsatz(
  problem: Problem,
  { ansatz, depth }: ChosenCircuit,
  options: TrainingOptions,
): string | undefined {
  const builtIn = builtInAnsatz(ansatz);
  return builtIn && (misfit(problem, ansatz) ?? declinesCircuit(problem, { ansatz: builtIn, depth }, options));
}
