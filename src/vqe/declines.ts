import type { Ansatz } from '../circuit/ansatz.js';
import { InputError } from '../core/errors.js';
import { grouped } from '../core/wording.js';
import { countPortfolios } from '../model/portfolios.js';
import { periodProblem } from '../model/trajectory.js';
import { declinesQubo, qubitCount, toQubo, type Problem } from '../problems/problem.js';
import { MOST_QUBITS } from '../simulator/statevector.js';
import { MOST_SUBSPACE_STATES } from '../simulator/subspace.js';
import { ANSATZE } from './circuits/ansatze.js';
import { buildCircuit, misfit, subspaceStates, type AnsatzChoice } from './circuits/choice.js';
import type { TrainingOptions } from './options.js';
import { planFor, tooManyQubits } from './training/simulation.js';

/** Why no engine can run one of the project's own circuits, if none can. */
export function declinesCircuit(
  problem: Problem,
  { ansatz, depth, keepsBudget }: { ansatz: Ansatz; depth: number; keepsBudget: boolean },
  options: TrainingOptions,
): string | undefined {
  const fitsWhole = qubitCount(problem) <= MOST_QUBITS || (keepsBudget && subspaceStates(problem) < Infinity);
  if (fitsWhole && options.engine !== 'mps' && !options.anneal) return undefined;
  try {
    const plan = planFor(buildCircuit(problem, ansatz, depth), toQubo(problem).qubo, options);
    if (typeof plan === 'string') return plan;
    if (problem.kind === 'qubo' || !plan.parts.some(({ engine }) => engine === 'subspace')) return undefined;
    const states = countPortfolios(periodProblem(problem, 0));
    return states <= MOST_SUBSPACE_STATES
      ? undefined
      : `a period's ${grouped(states)} feasible states are over the limit of ${grouped(MOST_SUBSPACE_STATES)}`;
  } catch (error) {
    if (error instanceof InputError) return error.fault.cause;
    throw error;
  }
}

/** Why no circuit at all can be trained on a problem with these options. */
export const declinesAnyCircuit = (problem: Problem, options: TrainingOptions): string | undefined =>
  declinesQubo(problem) ?? tooManyQubits(qubitCount(problem), options);

/** Why an ansatz cannot be trained on a problem. A user's own is judged only once it is loaded and built. */
export function declinesAnsatz(
  problem: Problem,
  { ansatz, depth }: { ansatz: AnsatzChoice; depth: number },
  options: TrainingOptions,
): string | undefined {
  const reason = declinesAnyCircuit(problem, options) ?? misfit(problem, ansatz);
  if (reason || typeof ansatz !== 'string' || !Object.hasOwn(ANSATZE, ansatz)) return reason;
  return declinesCircuit(
    problem,
    { ansatz: ANSATZE[ansatz], depth, keepsBudget: ansatz === 'budget-preserving' },
    options,
  );
}
