import { z } from 'zod';
import type { Ansatz, AnsatzContext } from '../../circuit/ansatz.js';
import { Circuit } from '../../circuit/circuit.js';
import { readQasm } from '../../circuit/read-qasm.js';
import { sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { validate } from '../../core/validate.js';
import { suggest } from '../../core/wording.js';
import { countPortfolios } from '../../model/portfolios.js';
import { fixedBudget, planOf } from '../../model/trajectory.js';
import { qubitCount, toQubo, type Problem } from '../../problems/problem.js';
import { periodBits } from '../../qubo/encode.js';
import { MOST_SUBSPACE_QUBITS, MOST_SUBSPACE_STATES } from '../../simulator/subspace.js';
import { ANSATZE } from './ansatze.js';
import { allowsAnneal, trainingKeys, type TrainingOptions } from '../options.js';

/** A built-in name, a file, a function, or the text of an OpenQASM file. */
export type AnsatzChoice = string | Ansatz | { qasm: string };

export const NEEDS_BUDGET = 'a budget-preserving circuit needs a fixed budget as the only limit';

/** Whether the problem's only limit is a budget, which a circuit can then preserve. */
export const hasBudget = (problem: Problem): boolean =>
  problem.kind === 'trajectory' && fixedBudget(problem) !== undefined && problem.lower.every((least) => least >= 0);

function ansatzContext(problem: Problem, depth: number): AnsatzContext {
  const context: AnsatzContext = { qubits: qubitCount(problem), depth, periods: [], feasible: [], assets: [] };
  if (problem.kind === 'qubo') return context;
  const { lower, upper, periods } = problem;
  const { qubo, bitsOf } = toQubo(problem);
  const layout = periodBits(problem, qubo);
  context.assets = problem.assets.map((_, n) => layout.flatMap(({ assets }) => assets[n]));
  if (!hasBudget(problem)) return context;
  context.periods = layout.map(({ assets }) => ({
    assets: assets.map((qubits) => ({ qubits, weights: qubits.map((qubit) => qubo.weight[qubit]) })),
  }));
  // The start fills the assets in order, so that it carries no hint of the objective.
  const filled = lower.slice();
  for (let n = 0, left = fixedBudget(problem)! - sum(lower); left > 0; left -= filled[n] - lower[n++]) {
    filled[n] = Math.min(upper[n], lower[n] + left);
  }
  context.feasible = bitsOf(planOf(periods.map(() => filled))).flatMap((bit, qubit) => (bit ? [qubit] : []));
  return context;
}

/** The number of plans that meet the budget, if one subspace can hold them all; otherwise Infinity. */
export function subspaceStates(problem: Problem): number {
  if (problem.kind === 'qubo' || !hasBudget(problem) || qubitCount(problem) > MOST_SUBSPACE_QUBITS) return Infinity;
  const states = countPortfolios(problem) ** problem.periods.length;
  return states <= MOST_SUBSPACE_STATES ? states : Infinity;
}

/** Past this many feasible states, an annealed staircase is much quicker, and at least as good. */
const FEW_STATES = 100_000;

type Choices = TrainingOptions & { ansatz?: AnsatzChoice };

/** The ansatz and the depth, with the defaults for this problem filled in. */
export function chosenCircuit(
  problem: Problem,
  options: Choices,
  fewStates = FEW_STATES,
): { ansatz: AnsatzChoice; depth: number } {
  const most = allowsAnneal(options) ? fewStates : MOST_SUBSPACE_STATES;
  const keepsBudget = options.engine !== 'mps' && subspaceStates(problem) <= most;
  const { ansatz = keepsBudget ? 'budget-preserving' : 'staircase' } = options;
  const isSmall = qubitCount(problem) <= MOST_SUBSPACE_QUBITS;
  return { ansatz, depth: options.depth ?? (isSmall ? 2 : ansatz === 'budget-preserving' ? 4 : 1) };
}

/** Why a built-in ansatz cannot be built for a problem, if it cannot. */
export function misfit(problem: Problem, ansatz: AnsatzChoice): string | undefined {
  if (ansatz === 'budget-preserving' && !hasBudget(problem)) return NEEDS_BUDGET;
  return ansatz === 'through-time' && problem.kind === 'qubo' ? 'through-time needs assets and periods' : undefined;
}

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
  { ansatz, depth }: { ansatz?: AnsatzChoice; depth?: number } = {},
): Promise<Circuit> {
  const chosen = chosenCircuit(problem, { ...validate(z.object(trainingKeys), { depth }), ansatz });
  const cause = misfit(problem, chosen.ansatz);
  if (cause) throw new InputError({ cause, fix: 'Choose another ansatz' });
  return buildCircuit(problem, await resolveAnsatz(chosen.ansatz), chosen.depth);
}
