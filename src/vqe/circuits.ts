import { z } from 'zod';
import type { Ansatz, AnsatzContext } from '../circuit/ansatz.js';
import { Circuit } from '../circuit/circuit.js';
import { readQasm } from '../circuit/read-qasm.js';
import { sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import { validate } from '../core/validate.js';
import { suggest } from '../core/wording.js';
import { fixedBudget, planOf } from '../model/trajectory.js';
import { qubitCount, toQubo, type Problem } from '../problems/problem.js';
import { holdingBits } from '../qubo/holding-bits.js';
import { ANSATZE } from './ansatze.js';

/** A built-in name, a file, a function, or the text of an OpenQASM file. */
export type AnsatzChoice = string | Ansatz | { qasm: string };

export const NEEDS_BUDGET = 'a budget-preserving circuit needs a fixed budget as the only limit';

/** Whether the problem's only limit is a budget, which a circuit can then preserve. */
export const hasBudget = (problem: Problem): boolean =>
  problem.kind === 'trajectory' && fixedBudget(problem) !== undefined && problem.lower.every((least) => least >= 0);

function ansatzContext(problem: Problem, depth: number): AnsatzContext {
  const context: AnsatzContext = { qubits: qubitCount(problem), depth, periods: [], feasible: [] };
  if (problem.kind === 'qubo' || !hasBudget(problem)) return context;
  const { lower, upper, periods } = problem;
  let next = 0;
  context.periods = periods.map(() => ({
    assets: holdingBits(problem).map(({ up: weights }) => ({ qubits: weights.map(() => next++), weights })),
  }));
  // The start fills the assets in order, so that it carries no hint of the objective.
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
  if (/\.\w+$/.test(ansatz)) return (await host().loadAnsatz(ansatz)) as Ansatz;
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
  if (stateSpaceOf(chosen) === 'budget' && !hasBudget(problem))
    throw new InputError({ cause: NEEDS_BUDGET, fix: 'Choose another ansatz' });
  return buildCircuit(
    problem,
    await resolveAnsatz(chosen),
    validate(z.int().min(0).max(1000), depth, { path: 'depth' }),
  );
}

/**
 * The states that an ansatz can reach, as known before it is built: only those that meet the budget, any with real
 * amplitudes, or any at all. A user's ansatz is `unknown`.
 */
export type StateSpace = 'budget' | 'real' | 'complex' | 'unknown';

export function stateSpaceOf(ansatz: AnsatzChoice): StateSpace {
  if (typeof ansatz !== 'string' || !Object.hasOwn(ANSATZE, ansatz)) return 'unknown';
  return ansatz === 'budget-preserving' ? 'budget' : ansatz === 'real-amplitudes' ? 'real' : 'complex';
}
