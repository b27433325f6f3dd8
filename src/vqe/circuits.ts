import { z } from 'zod';
import type { Ansatz, AnsatzContext } from '../circuit/ansatz.js';
import { Circuit } from '../circuit/circuit.js';
import { loadAnsatz } from '../circuit/load-ansatz.js';
import { readQasm } from '../circuit/read-qasm.js';
import { range, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { grouped } from '../core/limits.js';
import { suggest, validate } from '../core/validate.js';
import { countPortfolios } from '../model/portfolios.js';
import { fixedBudget, planOf } from '../model/trajectory.js';
import { holdingBits } from '../qubo/holding-bits.js';
import { toIsing } from '../qubo/ising.js';
import { flatQubo, expand, type Qubo } from '../qubo/qubo.js';
import { declinesQubo, qubitCount, toQubo, type Problem } from '../solver/problem.js';
import { ANSATZE } from './ansatze.js';
import { MOST_QUBITS, statevectorBytes } from './statevector.js';
import { MOST_SUBSPACE_QUBITS, MOST_SUBSPACE_STATES } from './subspace.js';

/** A built-in name, a file, a function, or the text of an OpenQASM file. */
export type AnsatzChoice = string | Ansatz | { qasm: string };

const NEEDS_BUDGET = 'a budget-preserving circuit needs a fixed budget as the only limit';

/** Whether the problem's only limit is a budget, which a circuit can then preserve. */
export const hasBudget = (problem: Problem): boolean =>
  problem.kind === 'trajectory' && fixedBudget(problem) !== undefined && problem.lower.every((least) => least >= 0);

export function ansatzContext(problem: Problem, depth: number): AnsatzContext {
  const context: AnsatzContext = { qubits: qubitCount(problem), depth, periods: [], feasible: [] };
  if (problem.kind === 'qubo' || !hasBudget(problem)) return context;
  const { lower, upper, periods } = problem;
  let next = 0;
  context.periods = periods.map(() => ({
    assets: holdingBits(problem).map(({ up: weights }) => {
      return { qubits: weights.map(() => next++), weights };
    }),
  }));
  // The assets filled in order: a start that knows nothing of the objective.
  const filled = lower.slice();
  for (let n = 0, left = fixedBudget(problem)! - sum(lower); left > 0; left -= filled[n] - lower[n++]) {
    filled[n] = Math.min(upper[n], lower[n] + left);
  }
  context.feasible = toQubo(problem)
    .bitsOf(planOf(periods.map(() => filled)))
    .flatMap((bit, qubit) => (bit ? [qubit] : []));
  return context;
}

export const chosenAnsatz = (problem: Problem, ansatz?: AnsatzChoice): AnsatzChoice =>
  ansatz ?? (hasBudget(problem) ? 'budget-preserving' : 'real-amplitudes');

/** A built-in ansatz by its name, the one in a file, or the function itself. */
export async function resolveAnsatz(ansatz: AnsatzChoice): Promise<Ansatz> {
  if (typeof ansatz === 'function') return ansatz;
  if (typeof ansatz === 'object') return readQasm(ansatz.qasm);
  if (Object.hasOwn(ANSATZE, ansatz)) return ANSATZE[ansatz];
  if (/\.\w+$/.test(ansatz)) return loadAnsatz(ansatz);
  throw new InputError({
    cause: `"${ansatz}" is neither a built-in ansatz nor a file name`,
    fix: suggest(ansatz, Object.keys(ANSATZE)),
  });
}

export function buildCircuit(problem: Problem, ansatz: Ansatz, depth: number): Circuit {
  const context = ansatzContext(problem, depth);
  const circuit = new Circuit(context.qubits);
  ansatz(circuit, context);
  return circuit;
}

/** The circuit that `vqe` would train on a problem. */
export async function ansatzCircuit(
  problem: Problem,
  { ansatz, depth = 2 }: { ansatz?: AnsatzChoice; depth?: number } = {},
): Promise<Circuit> {
  const chosen = chosenAnsatz(problem, ansatz);
  if (reachOf(chosen) === 'budget' && !hasBudget(problem))
    throw new InputError({ cause: NEEDS_BUDGET, fix: 'Choose another ansatz' });
  return buildCircuit(
    problem,
    await resolveAnsatz(chosen),
    validate(z.int().min(0).max(1000), depth, { path: 'depth' }),
  );
}

/** What is known of a circuit before it is built: that it preserves the budget, that it does not, or nothing. */
export type Reach = 'budget' | 'real' | 'complex' | 'unknown';

export function reachOf(ansatz: AnsatzChoice): Reach {
  if (typeof ansatz !== 'string' || !Object.hasOwn(ANSATZE, ansatz)) return 'unknown';
  return ansatz === 'budget-preserving' ? 'budget' : ansatz === 'real-amplitudes' ? 'real' : 'complex';
}

export function tooManyQubits(qubits: number, complex: boolean): string | undefined {
  if (qubits <= MOST_QUBITS) return undefined;
  const size = qubits > 1000 ? 'over 1e+290' : grouped(statevectorBytes(qubits, complex) / 2 ** 30);
  return `a statevector of ${qubits} qubits would take ${size} GiB; the limit is ${MOST_QUBITS} qubits`;
}

/** Why such a circuit cannot be simulated for this problem. `full` rules out the subspace. */
export function simulationLimit(problem: Problem, reach: Reach, full: boolean): string | undefined {
  if (declinesQubo(problem)) return declinesQubo(problem);
  const qubits = qubitCount(problem);
  if (reach === 'budget' && !hasBudget(problem)) return NEEDS_BUDGET;
  if (full || reach === 'real' || reach === 'complex' || qubits > MOST_SUBSPACE_QUBITS)
    return tooManyQubits(qubits, reach !== 'real');
  if (reach === 'unknown' || problem.kind === 'qubo') return undefined;
  const states = countPortfolios(problem) ** problem.periods.length;
  return states <= MOST_SUBSPACE_STATES
    ? undefined
    : `its ${grouped(states)} feasible states are over the limit of ${grouped(MOST_SUBSPACE_STATES)}`;
}

/** The energy that circuits see: the QUBO with mean 0 over all bit strings, and a variance of 1 for each qubit. */
export function scaledCost(qubo: Qubo): { cost: Qubo; unscale: (energy: number) => number } {
  const { offset, fields, couplings } = toIsing(qubo);
  const scale = Math.sqrt((sum(fields.map((h) => h * h)) + sum(couplings.map(([, , J]) => J * J))) / qubo.size) || 1;
  const { linear, pairs } = expand(qubo);
  const cost = flatQubo(
    (qubo.offset - offset) / scale,
    linear.map((value) => value / scale),
    { ...pairs, value: pairs.value.map((value) => value / scale) },
  );
  return { cost, unscale: (energy) => offset + scale * energy };
}

export function bitsOfState(state: number, qubits: number): number[] {
  const [low, high] = [state % 2 ** 30, Math.floor(state / 2 ** 30)];
  return range(qubits).map((qubit) => (qubit < 30 ? low >> qubit : high >> (qubit - 30)) & 1);
}

export const stateOfBits = (bits: ArrayLike<number>): number => sum(Array.from(bits, (bit, qubit) => bit * 2 ** qubit));
