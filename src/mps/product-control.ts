// The control without entanglement. A product state that conserves the limits is a single plan, and no sweep can move it.
// So in the budget form this control runs on qubits, where a product state can.
import type { Annealing } from './anneal.js';
import { declinesDmrg, leastCouplings } from './declines.js';
import { MOST_CONTROL_COUPLINGS } from './defaults.js';
import { mpsOptions } from './options.js';
import { prepareAnnealing } from './prepare-annealing.js';

const ON_QUBITS = mpsOptions.parse({ form: 'qubit' });

export const hasProductControl = ({ problem, chain }: Annealing): boolean =>
  problem.kind === 'qubo' ||
  chain.qubo !== undefined ||
  (leastCouplings(problem) <= MOST_CONTROL_COUPLINGS && declinesDmrg(problem, ON_QUBITS) === undefined);

export const asProductControl = (annealing: Annealing): Annealing =>
  annealing.chain.qubo ? annealing : prepareAnnealing(annealing.problem, ON_QUBITS, annealing.run)!;
