import { grouped } from '../core/wording.js';
import { countPortfolios } from '../model/portfolios.js';
import { declinesQubo, qubitCount, type Problem } from '../problems/problem.js';
import { MOST_QUBITS, statevectorBytes } from '../simulator/statevector.js';
import { MOST_SUBSPACE_QUBITS, MOST_SUBSPACE_STATES } from '../simulator/subspace.js';
import { hasBudget, NEEDS_BUDGET, type StateSpace } from './circuits.js';

export function tooManyQubits(qubits: number, complex: boolean): string | undefined {
  if (qubits <= MOST_QUBITS) return undefined;
  const size = qubits > 1000 ? 'over 1e+290' : grouped(statevectorBytes(qubits, complex) / 2 ** 30);
  return `a statevector of ${qubits} qubits would take ${size} GiB; the limit is ${MOST_QUBITS} qubits`;
}

/** Why an ansatz on this state space is too large to simulate, if it is. `full` rules out the subspace engine. */
export function declinesSimulation(problem: Problem, space: StateSpace, full: boolean): string | undefined {
  if (declinesQubo(problem)) return declinesQubo(problem);
  const qubits = qubitCount(problem);
  if (space === 'budget' && !hasBudget(problem)) return NEEDS_BUDGET;
  if (full || space === 'real' || space === 'complex' || qubits > MOST_SUBSPACE_QUBITS)
    return tooManyQubits(qubits, space !== 'real');
  if (space === 'unknown' || problem.kind === 'qubo') return undefined;
  const states = countPortfolios(problem) ** problem.periods.length;
  return states <= MOST_SUBSPACE_STATES
    ? undefined
    : `its ${grouped(states)} feasible states are over the limit of ${grouped(MOST_SUBSPACE_STATES)}`;
}
